// The checked build counts the steps of searches, so that tests can tell how their cost grows without a clock.
let steps: f64 = 0;

/** A step is one test: of a box, of an entity, or of four entities at once. */
export function countSteps(count: usize): void {
  if (!ASC_NO_ASSERT) steps += <f64>count;
}

export function stepsTaken(): f64 {
  return steps;
}
