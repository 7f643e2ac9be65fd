// A ref in a record, and a ref's optional field, may be null at any run.
import { expect, test } from "vitest";
import { compile } from "../../../src/compile.js";
import { Arena, optional, vector } from "../../../src/index.js";

function scene() {
  const enemies = new Arena({ pos: "vec2", hp: "f64", ammo: vector("i16", 2), burning: optional({ damage: "f64" }) });
  const orc = enemies.ref(enemies.insert({ pos: { x: 3, y: 4 }, hp: 10, ammo: [5, 6], burning: { damage: 2 } }));
  const own = new Arena({ out: "f64", i: "u8" });
  const entity = own.ref(own.insert({ i: 1 }));
  return { own, entity, parameters: { orc, player: { target: orc }, squad: [orc, orc] } };
}

const CHANGES = [
  () => {},
  ({ orc }) => Object.assign(orc, { burning: null }),
  ({ player, squad }) => Object.assign(player, { target: null }) && squad.fill(null, 1),
  ({ orc, player }) => Object.assign(player, { target: Object.assign(orc, { burning: { damage: 7 } }) }),
];

test.each([
  "e.out = player.target ? player.target.pos.x : -1",
  "e.out = player.target?.ammo[e.i] ?? -1",
  "e.out = player.target?.burning?.damage ?? -1",
  "e.out = player.target?.pos ? 1 : -1",
  "e.out = orc.burning ? orc.burning.damage : -1",
  "e.out = orc.burning === null ? 1 : -1",
  "e.out = squad[e.i]?.hp ?? -1",
  "e.out = squad[e.i]?.burning?.damage ?? -1",
  "if (player.target) player.target.hp -= 1",
  "if (orc.burning) orc.burning.damage += 1",
])("%s does what it does on refs", (body) => {
  const source = new Function(`return (e, { orc, player, squad }) => { ${body} }`)();
  const [compiled, plain] = [scene(), scene()];
  const kernel = compile(compiled.own, compiled.parameters, source);
  const stateOf = ({ entity, parameters: { orc } }) => [entity.out, orc.hp, orc.burning?.damage];
  for (const change of CHANGES) {
    change(compiled.parameters);
    change(plain.parameters);
    kernel();
    source(plain.entity, plain.parameters);
    expect(stateOf(compiled)).toEqual(stateOf(plain));
  }
});

test.each([
  "e.out = orc.burning ? 1 : -1",
  "e.out = orc.burning?.damage ?? -1",
  "e.out = squad[1].burning?.hot ? squad[1].burning.wind.y + squad[1].burning.wind[0] : -1",
  "if (orc.burning) e.out = orc.burning.by === orc.self ? orc.burning.ticks[e.i] : -1",
  "if (orc.burning) { orc.burning.damage += 1; orc.burning.wind.x -= 1; orc.burning.hot = false }",
])("%s does what it does on refs, if the field was null when it was compiled", (body) => {
  const source = new Function(`return (e, { orc, squad }) => { ${body} }`)();
  const [withKernel, onRefs] = [true, false].map((isCompiled) => {
    const { own, entity } = scene();
    const members = { damage: "u8", hot: "bool", wind: "vec2", by: "handle", ticks: vector("i16", 2) };
    const enemies = new Arena({ self: "handle", burning: optional(members) }, { id: 7 });
    const orc = enemies.ref(enemies.insert());
    orc.self = orc;
    const parameters = { orc, squad: [orc, orc] };
    const run = isCompiled ? compile(own, parameters, source) : () => source(entity, parameters);
    return [null, { damage: 2, hot: true, wind: [3, 4], by: orc, ticks: [5, 6] }, null].map((burning) => {
      orc.burning = burning;
      run();
      return [entity.out, enemies.get(orc)];
    });
  });
  expect(withKernel).toEqual(onRefs);
});

test("text cannot test them, so they must be there", () => {
  const { own, parameters } = scene();
  const kernel = compile(own, parameters, "out = player.target.hp");
  parameters.player.target = null;
  expect(kernel).toThrow("The value of player.target must be an object");
});
