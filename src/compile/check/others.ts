// Other entities: what `arena.get(handle)` finds, and what is read of it or of a loop's entity.
import { Mistake } from "../mistake.js";
import { HANDLE, type Lookup, pseudoField, type Readable, type Search } from "../program.js";
import type { BoundArena } from "../signature.js";
import { type Expression, type ExpressionOf, nameIn } from "../syntax/tree.js";
import { typeOfKind } from "../types.js";
import type { Builder, Term } from "./builder.js";
import { type Entity, reachableField, type Scope } from "./scope.js";

export function misusedArena({ name }: BoundArena, at: number): Mistake {
  const uses = `${name}.get(handle), or for (const other of ${name}.near("pos", centre, radius))`;
  return new Mistake(at, `"${name}" is an arena. Write ${uses}`);
}

export class Others {
  readonly #builder: Builder;
  readonly #scope: Scope;
  /** Inside a loop: the checks that must be made again at its end, where the next round starts. */
  #rechecks: (() => void)[] | undefined;

  constructor(builder: Builder, scope: Scope) {
    this.#builder = builder;
    this.#scope = scope;
  }

  get isInLoop(): boolean {
    return this.#rechecks !== undefined;
  }

  inLoop(check: () => void): void {
    this.#rechecks = [];
    check();
    for (const recheck of this.#rechecks) recheck();
    this.#rechecks = undefined;
  }

  /** The arena in `arena.method(…)`, if the node is that. */
  arenaCalled(node: Expression, method: string): BoundArena | undefined {
    if (node.kind !== "call" || node.callee.kind !== "member" || node.callee.name !== method) return undefined;
    const { object } = node.callee;
    if (object.kind !== "name") return undefined;
    const { name, at } = object;
    const advice = `Pass an arena among the parameters, as in compile(arena, { ${name} }, source)`;
    const binding = name === "Math" ? this.#scope.find(name) : this.#scope.resolve(name, at, advice);
    return binding?.kind === "arena" ? binding.arena : undefined;
  }

  /** The entity that the node names or looks up, if it does. */
  entity(node: Expression): Entity | undefined {
    const binding = node.kind === "name" ? this.#scope.find(node.name) : undefined;
    if (binding?.kind === "entity") return binding.entity;
    const arena = this.arenaCalled(node, "get");
    if (!arena) return undefined;
    const { args, at } = node as ExpressionOf<"call">;
    if (args.length !== 1) throw new Mistake(at, `get takes one handle, as in ${arena.name}.get(target)`);
    const handle = this.#handleIn(args[0]);
    const { lookups } = this.#scope.needs;
    const isSame = (other: Lookup): boolean =>
      other.arena === arena.index && other.handle.isParameter === handle.isParameter && other.handle.at === handle.at;
    if (!lookups.some(isSame)) lookups.push({ arena: arena.index, handle });
    return { arena, lookup: lookups.find(isSame) as Lookup };
  }

  /** Entities are looked up before the source runs, so the handle must be known by then. */
  #handleIn(node: Expression): Lookup["handle"] {
    const scope = this.#scope;
    if (node.kind === "this") return { isParameter: false, at: HANDLE };
    let binding = node.kind === "name" ? scope.resolve(node.name, node.at) : undefined;
    if ((node.kind === "member" || node.kind === "index") && node.object.kind === "this") {
      binding = { kind: "field", field: reachableField(scope.signature.shape, nameIn(node) ?? "", node.at) };
    }
    if ((binding?.kind !== "field" && binding?.kind !== "parameter") || binding.field.kind.family !== "handle") {
      const advice = "Keep any other handle in a field, and look it up in a second kernel";
      throw new Mistake(node.at, `get takes a handle field, a handle parameter or this. ${advice}`);
    }
    const { name, place, staged } = binding.field;
    if (binding.kind === "parameter") return { isParameter: true, at: staged };
    const checkUnassigned = (): void => {
      if (!scope.needs.columns.some((column) => column.place === place && column.written.size > 0)) return;
      const advice =
        "Call get before the assignment and outside its loop, or in a second kernel. " +
        "What a loop has read of its entity, it can keep in locals";
      throw new Mistake(node.at, `Field "${name}" may have been assigned to by now. ${advice}`);
    };
    checkUnassigned();
    this.#rechecks?.push(checkUnassigned);
    return { isParameter: false, at: place };
  }

  handleOf(entity: Entity, at: number): Term {
    const term = this.read(entity, pseudoField(HANDLE), at);
    return entity.lookup ? { ...term, proves: { ifTrue: [entity.lookup], ifFalse: [] } } : term;
  }

  fieldOf(entity: Entity, name: string, at: number): Term {
    const field = reachableField(entity.arena.shape, name, at);
    if (!entity.lookup || this.#scope.found.includes(entity.lookup)) return this.read(entity, field, at);
    const advice = "Test it first, as in: if (ship) …, ship && …, ship ? … : …, or if (!ship) return";
    throw new Mistake(at, `get may have found no entity here, since a handle can be stale or null. ${advice}`);
  }

  read(entity: Entity, field: Readable, at: number): Term {
    const builder = this.#builder;
    const { cell, kind } = field;
    const isVector = kind.family === "vector";
    builder.at = at;
    if (entity.lookup) return builder.read(this.#scope.variablesOf(field, entity.lookup), isVector);
    const known = entity.position.get(field.place);
    if (known) return known;
    const [type, offset] = [typeOfKind(kind), offsetIn(entity.search, field)];
    const search = this.#scope.needs.searches.indexOf(entity.search);
    const parts = Array.from({ length: cell.width }, (_, element) =>
      builder.add({ step: "candidate", type, at, search, cell, offset, element }),
    );
    return { type, parts, isVector, isUniform: false };
  }
}

/** Makes room for the field in the search's records, unless there is. */
function offsetIn(search: Search, { place, cell }: Readable): number {
  const known = search.parts.find((part) => part.place === place);
  if (known) return known.offset;
  const offset = search.recordBytes;
  search.parts.push({ place, cell, offset });
  search.recordBytes += Math.ceil(cell.stride / 4) * 4;
  return offset;
}
