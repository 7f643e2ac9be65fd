// What the generator may name at a point in a function.
import type { Dice } from "../oracle/dice.js";

/**
 * The kinds are "number", "boolean", "handle", "number?" (or null, or undefined), "vector", "own vector", "members" and
 * "own members" (of an optional field), and "self". For each arena, such as "others", there are "others entity" and
 * "others entity?". Any other parameter is a kind of its own.
 */
export interface Variable {
  name: string;
  kind: string;
  assignable?: boolean;
}

export interface Helper {
  /** Its name among the parameters, and so its kind. */
  name: string;
  takes: string[];
  /** How many arguments a call must pass. The others have defaults. */
  needs: number;
  gives: string;
}

export const ARENAS = ["others", "crowd"];

export class Scope {
  variables: Variable[] = [];
  /** The names that the function has used, among them the parameters that it must destructure. */
  readonly used = new Set<string>();
  /** How many scratch variables the function must declare. */
  scratchCount = 0;
  private scratchInUse = 0;
  private names = 0;

  constructor(readonly dice: Dice) {}

  newName(prefix = "v"): string {
    return prefix + this.names++;
  }

  /** 1 if there is such a variable and 0 if not, as a factor for a weight. */
  has(kind: string, assignable = false): number {
    return Number(this.variables.some((each) => each.kind === kind && (each.assignable || !assignable)));
  }

  /** The name of such a variable, more often a recent one. */
  pick(kind: string, assignable = false): string {
    const all = this.variables.filter((each) => each.kind === kind && (each.assignable || !assignable));
    const { name } = all[Math.max(this.dice.below(all.length), this.dice.below(all.length))];
    this.used.add(name);
    return name;
  }

  /** Makes code that sees more variables. Those that it declares end with it. */
  with<T>(variables: Variable[], make: () => T): T {
    const outer = this.variables;
    this.variables = [...outer, ...variables];
    const made = make();
    this.variables = outer;
    return made;
  }

  /** Lends a variable that holds other kinds elsewhere in the function, as a minifier's do. */
  withScratch<T>(kind: string, make: (name: string) => T): T {
    const name = `t${this.scratchInUse++}`;
    this.scratchCount = Math.max(this.scratchCount, this.scratchInUse);
    const made = this.with([{ name, kind }], () => make(name));
    this.scratchInUse--;
    return made;
  }
}
