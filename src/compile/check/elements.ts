// `v[i]`, where the index may vary or lie outside the vector. A vector is in registers, so each element is tested in turn.
import type { Builder, Term } from "./builder.js";
import { COMPARISONS } from "./operations.js";

function picks(builder: Builder, index: Term, element: number): Term {
  return builder.apply(COMPARISONS["=="], index, builder.number(element));
}

/** Outside the vector it is 0, which for handles is null. */
export function elementAt(builder: Builder, vector: Term, index: Term): Term {
  return vector.parts.reduce(
    (others: Term, _, i) => builder.select(picks(builder, index, i), builder.element(vector, i), others),
    builder.constants(vector.type.family, [0]),
  );
}

/** The steps that `build` adds count only where the index picks that element. With no index they always do. */
export function wherePicked(builder: Builder, index: Term | undefined, element: number, build: () => void): void {
  if (!index) build();
  else
    builder.add({
      step: "when",
      at: builder.at,
      test: picks(builder, index, element).parts[0],
      body: builder.apart(build),
    });
}
