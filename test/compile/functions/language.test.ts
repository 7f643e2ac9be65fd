// Each function is text here, so that no tool rewrites it. It runs as a kernel and on refs, and must give the same bits.
import { describe, expect, test } from "vitest";
import { compile, random } from "../../../src/compile.js";
import { Arena, handleOf, optional, vector } from "../../../src/index.js";

const SCHEMA = {
  a: "f64",
  b: "f64",
  n: "i32",
  out: "f64",
  single: "f32",
  byte: "u8",
  flag: "bool",
  friend: "handle",
  pos: "vec2",
  vel: "vec2",
  list: vector("i16", 3),
} as const;

const NUMBERS = [0, -0, 1, -1, 2, 3, 0.1, -2.5, 7, 2 ** 31, 2 ** 53, 1e300, Number.NaN, Number.POSITIVE_INFINITY];

function filled(numbers = NUMBERS) {
  const arena = new Arena(SCHEMA);
  for (const a of numbers) {
    for (const b of numbers) {
      const i = arena.size;
      const [pos, vel] = [i / 3, -i / 7].map((x) => ({ x, y: 1 - x }));
      arena.insert({ a, b, n: i % 9, single: i / 10, flag: i % 2 === 0, pos, vel, list: [i, -i, 5] });
    }
  }
  return arena;
}

const functionOf = (text) => new Function(`"use strict"; return ${text}`)();
const kernelOf = (body) => functionOf(`(e, p) => { ${body} }`);
const functionsOf = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, functionOf(text)]));
const rowsOf = (arena) => [...arena.refs()].map((ref) => ref.toJSON());

function outputs(body, numbers = NUMBERS, parameters = {}) {
  const arena = filled(numbers);
  compile(arena, parameters, kernelOf(body))();
  return rowsOf(arena);
}

function expectAsJavaScript(body, parameters = {}) {
  const [arena, source] = [filled(), kernelOf(body)];
  const before = [...arena.refs()].map((ref) => [ref, ref.toJSON()]);
  for (const ref of arena.refs()) source(ref, parameters);
  const expected = rowsOf(arena);
  for (const [ref, values] of before) Object.assign(ref, values);
  compile(arena, parameters, source)();
  expect(rowsOf(arena)).toEqual(expected);
}

describe("a function gives the bits that it gives on refs", () => {
  test.each(["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "&&", "||", "??"])("for %s", (operator) => {
    expectAsJavaScript(`e.out = e.a ${operator} e.b; e.single = e.n ${operator} e.single; e.a ${operator}= e.n;`);
  });

  test.each(["<", "<=", ">", ">=", "==", "!=", "===", "!=="])("for %s between all sorts of value", (operator) => {
    const sorts = (x) => `e.n < 3 ? ${x} : e.n < 6 ? ${x} > 0 : e.flag ? null : void 0`;
    expectAsJavaScript(
      `const x = ${sorts("e.a")}; e.n = (e.n * 5 + (e.b > 1)) % 9; e.flag = x ${operator} (${sorts("e.b")});`,
    );
  });

  test.each(["abs", "sign", "floor", "ceil", "trunc", "round", "sqrt", "fround", "clz32", "imul", "min", "max"])(
    "for Math.%s",
    (name) => expectAsJavaScript(`e.out = Math.${name}(e.a, e.b); e.a = Math.${name}(-2.5, 3); e.b = Math.${name}();`),
  );

  test.each([
    "e.single = e.a / 3; e.out = e.single * 3;",
    "e.out = e.n * 2 ** 31 * e.n + -e.n + ~e.a + +e.flag + !e.b;",
    "e.out = e.a ** 2 + e.n ** 3 + 2 ** -e.n + (e.n * e.n) ** 0.5 + Math.pow(10, e.n);",
    "e.out = Number.EPSILON * e.n + Math.PI + Number(e.flag) + Number.isInteger(e.a) + 2 * Number.isNaN(e.b);",
    "const { floor, max } = Math; e.out = (e.flag ? floor : max)(e.a, e.b);",
    "let x = e.a; e.out = x + (x = e.b) * x++ - --x;",
    "e.out = e.a; e.out += (e.out = 5); e.b = e.n++ + ++e.n;",
    "e.flag && (e.a = 1, e.n > 3) || (e.b = 2); e.n ? e.out = 3 : e.single = 4;",
    "e.out = e.flag && e.a || 0; const x = e.flag && e.b; if (x) e.a = x;",
    "if (e.flag) { var x = e.a; } e.out = x + 1; e.b = x ?? 9; e.flag = typeof x > 'u';",
    "let x = 1; { let x = e.a; x++; e.b = x; } e.out = x;",
    "var t = e.pos; t.x = 4; t = e.a > 0; e.flag = t; t = e.n; e.out = t;",
    "if (e.n === 0) e.out = 1; else if (e.n < 3) return; else if (e.a++ > 1) e.out = 3; else e.out = 4; e.b = 8;",
    "let x; if (e.flag) x = e.a * 2; else return; e.out = x;",
    "const { pos, pos: { x, y: z }, a = 4 } = e; pos.x += 1; e.out = x + z + a + e.pos.x; e.vel = pos;",
    "e.pos = { x: e.pos.y, y: e.pos.x }; e.vel = [e.a, e.b]; ({ x: e.a, z: e.b = 3 } = { x: e.n });",
    "const v = e.flag ? e.pos : e.vel; v.x *= 2; v[e.n & 1] += 1; e.out = v[e.n % 2];",
    "const v = e.flag ? { x: e.a, y: 1 } : e.n > 4 ? e.pos : null; e.out = v?.x ?? -1; if (v) e.vel = v;",
    "const old = e.list; e.list = [old[2], old[e.n % 3], old.length]; for (const x of old) e.out += x;",
    "for (const x of e.pos) { e.pos.y = 3; e.out += x; }",
    "let sum = 0; for (let i = 0; i < e.n; i++) { if (i === 2) continue; if (i > 5) break; sum += i * e.a; } e.out = sum;",
    "let sum = 0; for (let i = 0; i < e.n; i++) if (i & 1) sum -= e.a; e.out = sum;",
    "let x = 0, y = 1, i = e.n; while (i--) { const t = x; x = y; y += t; } e.out = x; e.a = i;",
    "var i = 0, last; do { if (last !== undefined) e.out += last; last = i * 2; } while (++i < e.n); e.a = last;",
    "let k = 0; a: for (let i = 0; i < 4; i++) for (let j = 0; ; j++) { k++; if (j > i) continue a; if (i * j > e.n) break a; } e.out = k;",
    "for (let i = 0; ; i++) { if (i === e.n) { e.out = i; return; } e.a++; }",
    "let best = null; for (let i = 0; i < e.n; i++) if (!best || i % 3 > best.x) best = { x: i % 3, y: i }; if (best) e.pos = best;",
    "let f; for (let i = 0; i < e.n; i++) { if (i) e.flag = f; f = i > 3; }",
    "if (e.flag) { if (e.n > 3) e.flag = false; e.out = e.flag ? 1 : 2; } else if (e.flag) e.out = 3;",
    "if (e.flag) for (let i = 0; i < e.n; i++) { e.out += e.flag ? 1 : 10; e.flag = !e.flag; }",
    "a: { e.out = 1; if (e.flag) break a; e.out = 2; }",
    "let x = 0; switch (e.n) { case 1: x += 1; case e.a++: x += 2; break; default: x += 4; case 5: { x += 8; break; } case 6: return; } e.out = x;",
    "for (let i = 0; i < 4; i++) { switch (i + e.n) { case 2: continue; case 3: break; default: e.a += 1; } e.out += i; }",
    "let k = e.n; e.out = ((x, y = x + k) => { k++; if (x > 1) return y; return -y; })(e.a) + k;",
  ])("for %s", (body) => expectAsJavaScript(body));

  test("with functions among the parameters, which may write, return early and take each other", () => {
    const functions = functionsOf({
      push: "function push({ pos }, by = 2) { if (pos.x > 20) return false; pos.x += by; return true; }",
      twice: "(f, e) => f(e) && f(e, e.n)",
      root: "(n) => { for (let i = 0; ; i++) if (i * i >= n) return { i, isExact: i * i === n }; }",
      shadow: "function (x) { var x, y; x += 1; return y; }",
    });
    const body = "e.flag = p.twice(p.push, e); const r = p.root(e.n); e.out = r.isExact ? r.i : p.shadow(e.a) ?? e.a;";
    expectAsJavaScript(body, functions);
  });

  test("where the result of a write to a record is dropped, however a minifier drops it", () => {
    const totals = { n: 0 };
    const body = "!function () { return p.totals.n++; }(); e.flag || void p.totals.n++; null ?? (p.totals.n += 10);";
    outputs(body, [1, 2], { totals });
    expect(totals.n).toBe(4 + 2 + 40);
  });

  test("for the greatest of another's optional member, once a test has found it", () => {
    const arena = new Arena({ heat: "f64", burning: optional({ seconds: "f64" }) });
    for (const heat of [1, 5, 3]) arena.insert({ heat, burning: heat === 3 ? null : { seconds: 2 } });
    const body = "for (const o of p.arena) if (o.burning) o.burning.seconds = Math.max(o.burning.seconds, e.heat);";
    compile(arena, { arena }, kernelOf(body))();
    expect(rowsOf(arena).map(({ burning }) => burning)).toEqual([{ seconds: 5 }, { seconds: 3 }, null]);
  });

  test("with handleOf and random", () => {
    const body = `let h = 0; for (let i = 0; i < e.n; i++) h = p.handleOf(e); e.friend = h;
      e.out = p.random(e, e.n) + p.random(e.friend, 2 ** 32 + 1, e.n); if (e.flag) e.friend = e;`;
    expectAsJavaScript(body, { handleOf, random });
  });
});

describe("where a kernel differs from JavaScript", () => {
  test("an integer field stores the nearest that it can, and a later read sees that", () => {
    const rows = outputs("e.byte = e.a; e.out = e.byte;", [-3, 2.6, 300, Number.NaN]);
    expect(rows.filter((_, i) => i % 4 === 0).map(({ out }) => out)).toEqual([0, 3, 255, 0]);
  });

  test("an array gives 0 outside it, and a property of null is 0 and takes no write", () => {
    const body =
      "const v = e.n > 9 ? e.pos : null; v.x = 7; e.out = 1 + v.y + e.list[e.n + 3] + e.list[0.5] + e.pos[2];";
    expect(outputs(body, [1])).toMatchObject([{ out: 1, pos: { x: 0, y: 1 } }]);
  });

  test("a number that is no handle is stored as the null handle", () => {
    expect(outputs("e.friend = e; e.friend = e.a;", [7, 1e300]).map(({ friend }) => friend)).toEqual([0, 0, 0, 0]);
  });

  test.each(["sinh", "cosh", "asinh", "acosh", "atanh", "expm1", "log1p", "log10"])(
    "Math.%s is good to 4e-6",
    (name) => {
      const numbers = [0, -0, 1e-9, -0.01, 0.24, 0.26, -0.9, 1, -1, 1.001, 3, -30, 80, Number.NaN, Infinity, -Infinity];
      for (const { a, out } of outputs(`e.out = Math.${name}(e.a);`, numbers)) {
        const exact = Math[name](a);
        if (exact === 0 || !Number.isFinite(exact)) expect([a, out]).toEqual([a, exact]);
        else expect(Math.abs(out - exact) / Math.max(1, Math.abs(exact)), `at ${a}`).toBeLessThan(4e-6);
      }
    },
  );

  test("Math.log10 is exact for a power of ten", () => {
    const powers = [0.001, 1, 10, 1000, 1e15];
    expect(
      outputs("e.out = Math.log10(e.b);", powers)
        .map(({ out }) => out)
        .slice(0, 5),
    ).toEqual([-3, 0, 1, 3, 15]);
  });

  test.each([2, -7, 0.5, 1.5, 3000])(
    "a power gives the same bits whether its exponent %d is a constant or not",
    (y) => {
      for (const row of outputs(`e.b = ${y}; e.out = e.a ** e.b; e.b = e.a ** (${y});`)) expect(row.out).toBe(row.b);
    },
  );
});

describe("a refusal says what to write", () => {
  const parameters = {
    gravity: 9,
    totals: { n: 0 },
    ...functionsOf({ fall: "(e) => e.a * drag", again: "(f) => f(f)", down: "function down(n) { return down(n); }" }),
  };

  test.each([
    ["e.a = speed;", "compile(arena, { speed }, (entity, { speed }) => …)"],
    ["e.a = speed;", 'For a number that changes, write { speed: "f64" }'],
    ["e.a = gravity;", "take it from the second argument: (entity, { gravity }) => …"],
    ["e.a = q;", "A minifier may have renamed it"],
    ["e.a = __vite_ssr_import_0__.SPEED;", "compile(arena, { SPEED }"],
    ["e.a = import_rules.SPEED;", "compile(arena, { SPEED }"],
    ["total += e.a;", "totals.total += 1"],
    ["p.fall(e);", "as in fall(…, drag)"],
    ["p.again(p.again);", "Write a loop"],
    ["p.down(1);", "Write a loop"],
    ["e.a = p.gravty;", 'Did you mean "gravity"?'],
    ["p.gravity = 1;", "pass a record"],
    ["p.gravity();", "p.gravity is a number, and cannot be called"],
    ["e.a = Math.random();", "call random(entity, frame)"],
    ["e.a = Math.flor(1);", 'Did you mean "floor"?'],
    ["console.log(e.a);", "log that after the run"],
    ["e.a = e.singel;", 'Did you mean "single"?'],
    ["e.a = e.pos.z;", "It has x, y"],
    ["e.a = e.pos * 2;", "not a vector"],
    ["e.a = 'x' + 1;", "no strings"],
    ["e.flag = e.n;", "takes a boolean, not a number"],
    ["e.a = e.flag;", "Write (b ? 1 : 0)"],
    ["let x; e.a = x;", "takes a number, not undefined"],
    ["e.friend = 5;", "not the number 5"],
    ["e.a = e.friend.a;", "enemies.get(handle)"],
    ["e.pos = { x: 1 };", "in component y"],
    ["e.list = [1, 2];", "an array of 3, not an array of 2"],
    ["e.list[0] = 1;", "Assign a whole new one"],
    ["const v = { x: 1 }; v.x++;", "Assign a whole new one"],
    ["e.flag = e.pos === e.vel;", "only entities compare"],
    ["const x = 1; x = 2;", "Declare it with let"],
    ["e.a = x; let x = 1;", "before its declaration"],
    ["for (const x of e.n);", "for…of takes"],
    ["let v = 0; for (let i = 0; i < e.n; i++) v = { v };", "one sort of value"],
    ["e.a = p.totals.n++;", "a statement of its own"],
  ])("for %s", (body, advice) => {
    const attempt = () => compile(new Arena(SCHEMA), parameters, kernelOf(body));
    expect(attempt).toThrow(SyntaxError);
    expect(attempt).toThrow(advice);
  });
});
