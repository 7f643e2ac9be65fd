// All that lies beyond the plain fields of a function's own entity.
import { Mistake } from "../../mistake.js";
import type { RecordTypes } from "../../record-types.js";
import type { Context, World } from "./context.js";

export function newWorld({ builder }: Context, _types: RecordTypes): World {
  const refuse = (): never => {
    throw new Mistake(builder.at, "A function cannot use optional fields. Write the source as text");
  };
  return { parameter: () => undefined, readOptional: refuse, writeOptional: refuse, finish() {} };
}
