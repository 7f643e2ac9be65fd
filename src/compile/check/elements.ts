// `v[i]`, where the index may vary or lie outside the vector. A vector is in registers, so each element is tested in turn.
import type { Builder, Term } from "./builder.js";
import type { Value } from "./checked.js";
import { type Identities, withoutCopies } from "./identities.js";
import { COMPARISONS, SELECT } from "./operations.js";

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

/** If the value comes from `elementAt` with that index: what it is where the index picks that element. */
export function pickedIn(identities: Identities, value: Value, index: Term, element: number): Value | undefined {
  for (let rest = value; rest.step === "compute" && rest.operation === SELECT; rest = rest.args[2]) {
    const [test, picked] = rest.args;
    if (test.step !== "compute" || test.operation !== COMPARISONS["=="]) return undefined;
    const [tested, number] = test.args;
    if (number.step !== "constant" || identities.of(tested) !== identities.of(index.parts[0])) return undefined;
    if (number.value === element) return withoutCopies(picked);
  }
  return undefined;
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
