// The names that are promised for good. test/types pins their types, the options and the error codes.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import * as main from "slot-arena";
import * as compile from "slot-arena/compile";
import * as jit from "slot-arena/jit";
import * as kernels from "slot-arena/kernels";
import * as patch from "slot-arena/patch";
import * as snapshot from "slot-arena/snapshot";
import * as spatial from "slot-arena/spatial";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };

const members = (type) => Object.getOwnPropertyNames(type.prototype).filter((name) => name !== "constructor");

const ENTRIES = { index: main, kernels, compile, patch, snapshot, jit, spatial };
const pathOf = (entry) => fileURLToPath(new URL(`../../src/${entry}.ts`, import.meta.url));
// An import would have Node scan the whole compiler for the names of its exports.
const ts = createRequire(import.meta.url)("typescript-5");
const program = ts.createProgram(Object.keys(ENTRIES).map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  noLib: true,
  types: [],
});

/** The exports that have no value. Only a compiler can list them, and TypeScript 5 can be called as a library. */
function typesOf(entry) {
  const checker = program.getTypeChecker();
  const names = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));
  return names.map(({ name }) => name).filter((name) => !(name in ENTRIES[entry]));
}

/** The names that `compile` offers in place of the unknown one in the source. */
function offered(source) {
  try {
    compile.compile(new main.Arena({ x: "f32" }), {}, source);
  } catch (error) {
    return /(?:call one of|constants are) (.*?)(?:, and| \(line)/.exec(error.message)[1].split(", ");
  }
}

const arena = new main.Arena({});
const world = new main.World({ arena });

test.each([
  [
    "package.json",
    Object.keys(manifest.exports),
    ". ./arena.wasm ./compile ./jit ./kernels ./package.json ./patch ./snapshot ./spatial",
  ],
  [
    "slot-arena",
    Object.keys(main),
    "Arena ArenaError Links NULL_HANDLE SecondaryMap World handleOf handleTo object optional query slotOf useWasmModule vector",
  ],
  [
    "slot-arena/kernels",
    Object.keys(kernels),
    "add addScaled clamp count fill max min multiply removeWhere scale select sum",
  ],
  ["slot-arena/compile", Object.keys(compile), "compile random"],
  ["slot-arena/jit, with its types,", [...Object.keys(jit), ...typesOf("jit")], "isJitActive"],
  ["slot-arena/patch", Object.keys(patch), "apply diff"],
  ["slot-arena/spatial", Object.keys(spatial), "SpatialIndex"],
  ["slot-arena/snapshot", Object.keys(snapshot), "checksum restore snapshot"],
  [
    "slot-arena, in types,",
    typesOf("index"),
    `AnyArena AnyCompanion AnyHandle ArenaErrorCode ArenaOptions BulkInputs Columns Conditions Defaults Entity
     FieldType FixedArena GivenBulkInputs GivenInputs Handle HandleArray HandleStatus HandleType Inputs KeyField
     NumericType ObjectOptions ObjectType OptionalType Query ReadonlyArena ReadonlyQuery Ref RefWith Schema Values
     Vec2 Vec3 Vec4 VectorType WorldParts`,
  ],
  ["slot-arena/kernels, in types,", typesOf("kernels"), "Comparison FloatField RowRange"],
  [
    "slot-arena/compile, in types,",
    typesOf("compile"),
    `GivenKernelValues Kernel KernelArena KernelArguments KernelFunction KernelFunctionParameters KernelParameters
     KernelSyntaxError KernelValues`,
  ],
  ["slot-arena/patch, in types,", typesOf("patch"), "DiffOptions Patch WorldDiffOptions WorldPatch"],
  [
    "slot-arena/snapshot, in types,",
    typesOf("snapshot"),
    "ChecksumOptions RestoreOptions WorldChecksumOptions WorldRestoreOptions",
  ],
  ["slot-arena/spatial, in types,", typesOf("spatial"), "FilterOptions NearestOptions Point Position"],
  [
    "Arena",
    members(main.Arena),
    `byKey byteLength capacity clear clone column columns copyFrom entries equals find forEach get handleAt handleOfSlot
     has id insert insertAll insertAs insertFrom insertMany keys lowerBound move onRelocate onRemove ref refs remove removeMany reserve
     retain reversed rowOf schema set shrinkToFit size sort status swap take toJSON values withColumns`,
  ],
  ["SecondaryMap", members(main.SecondaryMap), "clear delete dispose entries forEach get has keys set size values"],
  ["World", members(main.World), "clone copyFrom equals parts"],
  ["Links", members(main.Links), "clear dispose has link size sources targets unlink"],
  ["SpatialIndex", members(spatial.SpatialIndex), "inBox kNearest near nearest update"],
  ["Patch", members(patch.diff(arena, arena).constructor), "added changed empty removed toBytes"],
  ["WorldPatch", members(patch.diff(world, world).constructor), "empty parts toBytes"],
  [
    "the kernel language",
    offered("x = unheardOfFunction()"),
    `abs acos asin atan atan2 cbrt ceil clamp cos cross distance dot exp f32 f64 floor hypot imul length log log2 max min
     mix normalize pow random round sign sin smoothstep sqrt tan tanh trunc vec`,
  ],
  ["a kernel's Math", offered("x = Math.TAU"), "E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2"],
])("%s has exactly its promised names", (_, actual, promised) => {
  expect(actual.toSorted()).toEqual(promised.split(/\s+/));
});
