// Random programs with effects against the evaluator, and against themselves in other places in memory.
import { expect, test } from "vitest";
import { runs } from "../../support/runs.js";
import { times } from "../oracle/dice.js";
import { print } from "../oracle/print.js";
import { disagreement, EFFECTS, programOf, REFUSED } from "../oracle/trial.js";

test.each(times(4, (i) => 1 + i * 100))("programs from seed %i agree with the evaluator", (first) => {
  const reports = times(runs(6, 100), (i) => disagreement(first + i, EFFECTS)).filter(Boolean);
  for (const report of reports) if (report !== REFUSED) expect.fail(report);
  expect(reports.length).toBeLessThanOrEqual(runs(1, 10));
});

test("those programs use every kind of place and every way of combining", () => {
  const sources = times(200, (i) => print(programOf(1 + i, EFFECTS).body));
  const places = [/t\d+\.a\d/, /t\d+\.\w+\.[xy]/, /t\d+\.extra\.m\d/, /table\d\[.*\]/, /plain\[.*\]/, /stats\.[ab]/];
  const writes = [" [+-]= ", " = (?!max|min)", " = (max|min)\\("];
  const parts = [
    ...places.flatMap(({ source }) => writes.map((write) => new RegExp(source + write))),
    ...[/own\.remove/, /other\.remove/, /Again/, /K0/, /\]\.armour/, /links\[/, /extra\?\.m/],
    ...[/ extra = null/, / extra = \{/, /\.extra = null/, /\.extra = \{/, /\.near\(.*\n +t\d+\.\w+ \S?= /],
  ];
  expect(parts.filter((part) => sources.filter((source) => part.test(source)).length < 2)).toEqual([]);
});
