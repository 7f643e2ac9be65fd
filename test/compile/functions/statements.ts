// Random statements. Every loop has a counter that nothing else assigns, so it ends.
import { times } from "../oracle/dice.js";
import { Actions } from "./actions.js";
import { type Code, codeOf, joined, type Part } from "./code.js";
import { ARENAS, type Variable } from "./scope.js";

const [statement, piece] = ["statement", "piece"].map(codeOf);

const DECLARED_KINDS = [
  ...["number", "number", "number", "number", "number", "boolean", "handle", "number?", "vector", "own vector"],
  ...["others entity?", "crowd entity?"],
];

export class Statements extends Actions {
  /** The kind that `return` gives. */
  gives = "nothing";
  /** Only a kernel's own function empties the optional field, so that no caller holds its members meanwhile. */
  mayEmpty = false;
  /** The `break` and `continue` statements that may stand here. */
  private jumps: string[] = [];
  private loops = 0;

  private get depth(): number {
    return this.dice.pick([1, 1, 2, 2, 3]);
  }

  statements(count: number, nesting: number): Part {
    return times(count, () => [this.dice.chance(0.3) ? this.declaration() : this.statement(nesting), "\n"]);
  }

  private block(nesting: number): Code {
    return this.scope.with([], () => statement`{\n${this.statements(1 + this.dice.below(3), nesting)}}`);
  }

  private body(nesting: number): Code {
    return this.dice.chance(0.3) ? this.statement(nesting) : this.block(nesting);
  }

  returning(): Code {
    if (this.gives !== "nothing") return piece`return ${this.value(this.gives, this.depth)};`;
    return this.dice.chance(0.8) ? piece`return;` : piece`return void (${this.action(1)});`;
  }

  private statement(nesting: number): Code {
    const { dice, scope } = this;
    const nests = Number(nesting > 0);
    const test = () => this.test(this.depth - 1);
    const body = () => this.body(nesting - 1);
    const empties = Number(this.mayEmpty && !scope.has("own members"));
    return statement`${dice.weighted<Part>([
      [10, () => piece`${this.action(this.depth)};`],
      [0.3 * empties, () => `${scope.pick("self")}.burning = null;`],
      [0.5, () => piece`if (${test()}) ${this.returning()}`],
      [this.jumps.length && 3, () => piece`if (${test()}) ${dice.pick(this.jumps)};`],
      [this.jumps.length && 0.3, () => `${dice.pick(this.jumps)};`],
      [1.5 * nests, () => piece`if (${test()}) ${body()}`],
      [1.5 * nests, () => piece`if (${test()}) ${this.block(nesting - 1)} else ${body()}`],
      [1.5 * nests, () => this.guarded(1, (there) => piece`if (${there}) ${body()}`)],
      [this.loops < 2 ? 3.5 * nests : 0, () => this.loop(nesting - 1)],
      [0.8 * nests, () => this.switch(nesting - 1)],
      [0.4 * nests, () => this.labelled(nesting - 1)],
    ])}`;
  }

  declaration(keyword = this.dice.pick(["const", "let", "let", "var"])): Code {
    const declarators = times(this.dice.pick([1, 1, 2]), () => this.declarator(keyword !== "const"));
    return statement`${keyword} ${joined(declarators, ", ")};`;
  }

  private declarator(assignable: boolean): Part {
    const { dice, scope } = this;
    if (dice.chance(0.2)) {
      const [kind, value] = dice.weighted<[string, Part]>([
        [1, () => ["vector", this.vector(1)]],
        [scope.has("self"), () => ["self", scope.pick("self")]],
        [this.hasOther, () => ["entity", this.other()]],
        [0.3 * scope.has("player"), () => ["record", scope.pick("player")]],
      ]);
      return [this.pattern(kind, assignable), " = ", value];
    }
    const kind = dice.pick(DECLARED_KINDS.filter((each) => this.canMake(each)));
    const name = scope.newName();
    const isEmpty = assignable && kind.endsWith("?") && dice.chance(0.5);
    const start = isEmpty ? dice.pick(["", " = null"]) : [" = ", this.value(kind, this.depth)];
    scope.variables.push({ name, kind, assignable: assignable && !kind.endsWith("vector") });
    return [name, start];
  }

  /** Destructures a vector, a record or an entity, and declares the names. */
  pattern(of: string, assignable: boolean): string {
    const { dice, scope } = this;
    const declare = (kind) => {
      const name = scope.newName();
      scope.variables.push({ name, kind, assignable: assignable && !kind.endsWith("vector") });
      return name;
    };
    const number = () => declare("number") + (dice.chance(0.15) ? ` = ${this.literal()}` : "");
    if (of === "vector") return `{ x: ${number()}, y: ${number()} }`;
    if (of === "record") return `{ speed: ${number()}, pos: ${this.pattern("vector", assignable)} }`;
    const property = () =>
      dice.weighted([
        [3, () => `${dice.pick(["f32", "u8", "i32", "f64"])}: ${number()}`],
        [1, () => `flag: ${declare("boolean")}`],
        [2, () => `pos: ${declare(of === "self" ? "own vector" : "vector")}`],
        [1, () => `vel: ${this.pattern("vector", assignable)}`],
      ]);
    return `{ ${times(1 + dice.below(3), property).join(", ")} }`;
  }

  private withJumps<T>(jumps: string[], make: () => T): T {
    const outer = this.jumps;
    this.jumps = [...outer, ...jumps];
    const made = make();
    this.jumps = outer;
    return made;
  }

  private labelled(nesting: number): Code {
    const label = this.scope.newName("block");
    return piece`${label}: { ${this.withJumps([`break ${label}`], () => this.block(nesting))} }`;
  }

  private switch(nesting: number): Code {
    const { dice } = this;
    const subject = dice.chance(0.8) ? piece`${this.number(1)} & 3` : this.number(1);
    const value = () => (dice.chance(0.8) ? dice.below(4) : this.number(1));
    const heads: Part[] = times(1 + dice.below(3), () => piece`case ${value()}`);
    if (dice.chance(0.6)) heads.splice(dice.below(heads.length + 1), 0, "default");
    const body = () => (dice.chance(0.15) ? "" : [this.body(nesting), dice.pick([" break;", ""])]);
    const cases = this.withJumps(["break"], () => heads.map((head) => [head, ": ", body(), "\n"]));
    return piece`switch (${subject}) {\n${cases}}`;
  }

  private loop(nesting: number): Code {
    const { dice, scope } = this;
    const [i, j] = [scope.newName("i"), scope.newName("j")];
    const name = dice.chance(0.4) ? scope.newName("loop") : "";
    const label = name && `${name}: `;
    const jumps = ["break", "continue", ...(name ? [`break ${name}`, `continue ${name}`] : [])];
    const bodyWith = (variables: Variable[]) => {
      this.loops++;
      const made = this.withJumps(jumps, () => scope.with(variables, () => this.body(nesting)));
      this.loops--;
      return made;
    };
    const body = () => bodyWith([{ name: i, kind: "number" }]);
    const keyword = dice.pick(["let", "var"]);
    const limit = () => (dice.chance(0.4) ? dice.below(5) : piece`(${this.number(1)} & 3)`);
    const counter = `${keyword} ${i} = 0;`;
    const arena = dice.pick(ARENAS);
    const kind = `${arena} entity`;
    const entities = () => {
      const searches = scope.has("self") && dice.chance(0.4);
      return scope.pick(arena) + (searches ? `.near("at", ${scope.pick("self")}.at, 5)` : "");
    };
    const forOf = (head, list = entities()) => piece`${label}for (${head} of ${list}) `;
    const visits = scope.has(arena);
    return dice.weighted([
      [2, () => piece`${label}for (${counter} ${i} < ${limit()}; ${i}++) ${body()}`],
      [0.5, () => piece`${label}for (${keyword} ${i} = ${limit()}; ${i}--; ) ${body()}`],
      [0.5, () => piece`${label}for (${keyword} ${i} = 0, ${j} = 5; ${i} < ${j}; ++${i}, ${j} -= 1.5) ${body()}`],
      [0.5, () => piece`${label}for (${keyword} ${i} = 0.3; ${i} <= 3; ${i} *= 2, ${this.action(1)}) ${body()}`],
      [0.5, () => piece`{ ${counter} ${label}for (;;) { if (++${i} > ${limit()}) break; ${body()} } }`],
      [1, () => piece`${label}for (${keyword} ${i} = 0, ${j} = 0; ${j}++ < 4; ) { ${body()} ${i}++; }`],
      [1, () => piece`{ ${counter} ${label}while (${i}++ < 3 && ${this.test(1)}) ${body()} }`],
      [1, () => piece`{ ${counter} ${label}do ${body()} while (${this.test(1)} && ++${i} < 3); }`],
      [4 * visits, () => piece`${forOf(`${dice.pick(["const", keyword])} ${i}`)}${bodyWith([{ name: i, kind }])}`],
      [0.5 * visits, () => scope.withScratch(kind, (scratch) => piece`${forOf(scratch)}${bodyWith([])}`)],
      [
        0.5 * visits,
        () => scope.with([], () => piece`${forOf(`const ${this.pattern("entity", false)}`)}${bodyWith([])}`),
      ],
    ]);
  }
}
