import { Arena, type Handle, NULL_HANDLE } from "slot-arena";
import { compile } from "slot-arena/compile";
import { dataFor, random } from "../../data.js";
import type { Case, Cases } from "../../harness/case.js";
import { sizesOf } from "../neighbours/scenes.js";
import * as scenes from "./scenes.js";

// An engine folds a module's own constants into the loops, and may not fold imported ones.
const { AGILITY, CONDUCTION, FIELD_SIDE, SOFTENING, TILE } = scenes;
const { flowScene, interleaved, plate, squaresOf } = scenes;

const NODE = { parent: "handle", offset: "vec2", scale: "f32", world: "vec2" } as const;
/** The share of the nodes that lie in each level or above it. */
const LEVELS = [0.01, 0.05, 0.25, 1];

/** Level by level, each node with a parent picked at random from the level above. */
function tree(size: number): Arena<typeof NODE> {
  const { vx, vy, life } = dataFor(size);
  const nodes = new Arena(NODE);
  const next = random(8);
  let above = [NULL_HANDLE as Handle<typeof NODE>];
  for (const share of LEVELS) {
    const level: Handle<typeof NODE>[] = [];
    for (let i = nodes.size; i < size * share; i++) {
      const parent = above[Math.floor(next() * above.length)];
      level.push(nodes.insert({ parent, offset: [vx[i], vy[i]], scale: 0.5 + life[i] / 128 }));
    }
    above = level;
  }
  return nodes;
}

/** The sights are spread over all the marks, and find the same values however many marks there are. */
function fewLookups(size: number, count: number, source: string): Case {
  const stride = count / 1000;
  const marks = new Arena({ x: "f32" });
  const handles = marks.insertMany(count, { x: Float32Array.from({ length: count }, (_, row) => row / stride) });
  const next = random(9);
  const index = Int32Array.from({ length: size }, () => Math.floor(next() * 1000) * stride);
  const sights = new Arena({ x: "f32", mark: "handle", index: "i32" });
  sights.insertMany(size, { index, mark: Array.from(index, (row) => handles[row]) });
  const aim = compile(sights, { marks }, source);
  return { run: () => aim(), xs: () => sights.column("x") };
}

const BY_HANDLE = "x = marks.get(mark)?.x ?? 0";
const BY_ROW = "x = marks.atRow(index)?.x ?? 0";

export const cases: Cases = {
  flow: (size) => {
    const { flow, speeds, kind } = flowScene(size);
    const { x, y } = dataFor(size);
    const walkers = new Arena({ pos: "vec2", vel: "vec2", kind: "u8" });
    walkers.insertMany(size, { pos: interleaved(x, y), kind });
    const source = `
      const at = (floor(pos.y / ${TILE}) * ${FIELD_SIDE} + floor(pos.x / ${TILE})) * 2;
      vel = mix(vel, vec(flow[at], flow[at + 1]) * speeds[kind], ${AGILITY});`;
    const steer = compile(walkers, { flow, speeds }, source);
    return { run: () => steer(), xs: () => sizesOf(walkers.column("vel")) };
  },
  stencil: (size) => {
    const { side, heat } = plate(size);
    const cells = new Arena({ heat: "f32" });
    cells.insertMany(heat.length, { heat });
    const source = `
      const x = row % ${side};
      if (x == 0 || x == ${side - 1}) return;
      const left = cells.atRow(row - 1);
      const right = cells.atRow(row + 1);
      const up = cells.atRow(row - ${side});
      const down = cells.atRow(row + ${side});
      if (left && right && up && down) heat += (left.heat + right.heat + up.heat + down.heat - 4 * heat) * ${CONDUCTION};`;
    const spread = compile(cells, { cells }, source);
    return { run: () => spread(), xs: () => squaresOf(cells.column("heat")) };
  },
  "scene-graph: get": (size) => {
    const nodes = tree(size);
    const source = `
      world = offset;
      let next = parent;
      for (let level = 1; level < ${LEVELS.length}; level++) {
        const above = nodes.get(next);
        if (!above) break;
        world = above.offset + world * above.scale;
        next = above.parent;
      }`;
    const place = compile(nodes, { nodes }, source);
    return { run: () => place(), xs: () => sizesOf(nodes.column("world")) };
  },
  "scene-graph: rowOf": (size) => {
    const nodes = tree(size);
    const { parent, offset, scale, world } = nodes.columns;
    const depth = LEVELS.length;
    const run = (): void => {
      for (let i = 0; i < size; i++) {
        let x = offset[i * 2];
        let y = offset[i * 2 + 1];
        for (let level = 1, row = i; level < depth; level++) {
          row = nodes.rowOf(parent[row] as Handle<typeof NODE>);
          if (row < 0) break;
          x = offset[row * 2] + x * scale[row];
          y = offset[row * 2 + 1] + y * scale[row];
        }
        world[i * 2] = x;
        world[i * 2 + 1] = y;
      }
    };
    return { run, xs: () => sizesOf(nodes.column("world")) };
  },
  gravity: (size) => {
    const { x, y, life } = dataFor(size);
    const bodies = new Arena({ pos: "vec2", acc: "vec2", mass: "f32" });
    bodies.insertMany(size, { pos: interleaved(x, y), mass: life });
    const source = `
      acc = vec(0, 0);
      for (const other of bodies) {
        const toward = other.pos - pos;
        const square = dot(toward, toward) + ${SOFTENING};
        acc += toward * (other.mass / (square * sqrt(square)));
      }`;
    const attract = compile(bodies, { bodies }, source);
    return { run: () => attract(), xs: () => sizesOf(bodies.column("acc")) };
  },
  "few-lookups: get among 1,000": (size) => fewLookups(size, 1000, BY_HANDLE),
  "few-lookups: get among 2,000,000": (size) => fewLookups(size, 2_000_000, BY_HANDLE),
  "few-lookups: atRow among 1,000": (size) => fewLookups(size, 1000, BY_ROW),
  "few-lookups: atRow among 2,000,000": (size) => fewLookups(size, 2_000_000, BY_ROW),
};
