// All that a function reaches beyond the plain fields of its own entity, built on the parts that text's checker has.
import type { RecordTypes } from "../../record-types.js";
import { Effects } from "../effects.js";
import { Facts } from "../facts.js";
import { Optionals } from "../optionals.js";
import { Others } from "../others.js";
import { typeOfScalar } from "../record-paths.js";
import { Records, rootPart } from "../records.js";
import { arenaObject } from "./arenas.js";
import type { World } from "./context.js";
import { assignOptional, ownOptional } from "./optionals.js";
import { recordObject, tableObject } from "./records.js";
import type { Surroundings } from "./surroundings.js";

export function newWorld(
  tools: Omit<Surroundings, "others" | "records" | "innerRecords" | "effects" | "optionals">,
  types: RecordTypes,
): World {
  const { builder, inputs, signature, flow, convert, numbers, loops } = tools;
  // A function needs no proof that anything is there, so nothing asks what these know.
  const facts = new Facts();
  const others = new Others(builder, facts, inputs);
  const records = new Records(builder, inputs, signature, types, typeOfScalar);
  const effects = new Effects(builder, inputs, others, signature);
  const optionals = new Optionals(builder, facts, inputs, others, effects);
  const around: Surroundings = {
    builder,
    inputs,
    signature,
    flow,
    convert,
    numbers,
    loops,
    others,
    records,
    innerRecords: [],
    effects,
    optionals,
  };
  return {
    parameter(name) {
      const isNamed = (bound: { readonly name: string }): boolean => bound.name === name;
      const arena = signature.arenas.find(isNamed);
      if (arena) return arenaObject(around, arena);
      const table = signature.tables.find(isNamed);
      if (table) return tableObject(around, table);
      const record = signature.records.find(isNamed);
      return record && recordObject(around, rootPart(record));
    },
    readOptional: (field) => ownOptional(around, field),
    writeOptional: (field, value) => assignOptional(around, optionals.own(field), value),
    finish() {
      for (const part of around.innerRecords) records.requireObject(part);
      effects.finish();
    },
  };
}
