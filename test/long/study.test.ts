import { setImmediate } from "node:timers/promises";
import { test } from "vitest";
import { attempt, expectTrustworthy, studyProblems, summaryOf } from "../support/study/study.js";

test("of 3,000 problems that samples alone get wrong, none is wrongly called solved", async () => {
  const results = [];
  for (const problem of studyProblems(3000, 2026)) {
    results.push(attempt(problem));
    // The runner must hear from its worker now and then.
    await setImmediate();
  }
  console.table(summaryOf(results));
  expectTrustworthy(results);
}, 3_600_000);
