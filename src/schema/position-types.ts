// How a search by distance names the fields that hold a position.
import type { FlatFieldOf, FlatName } from "./flat-types.js";
import type { VectorType } from "./types.js";

type Component<S> =
  | `${FlatFieldOf<S, "vec2" | VectorType<"f32", 2>>}.${"x" | "y"}`
  | `${FlatFieldOf<S, "vec3" | VectorType<"f32", 3>>}.${"x" | "y" | "z"}`
  | `${FlatFieldOf<S, "vec4" | VectorType<"f32", 4>>}.${"x" | "y" | "z" | "w"}`;

/** A field with a component's very name comes first. */
type Axis<S> = FlatFieldOf<S, "f32"> | Exclude<Component<S>, FlatName<S>>;

/** The name of an f32 vector of two or three, or a list of as many f32 fields or components: `["pos.x", "pos.z"]`. */
export type Position<S> =
  | FlatFieldOf<S, "vec2" | "vec3" | VectorType<"f32", 2 | 3>>
  | readonly [Axis<S>, Axis<S>]
  | readonly [Axis<S>, Axis<S>, Axis<S>];
