import { test } from "vitest";
import { FAMILY_COUNT, attempt, expectTrustworthy, studyProblems } from "./support/study/study.js";

test("a share of the seeded study, two problems of each family, is right or refused", () => {
  expectTrustworthy(studyProblems(2 * FAMILY_COUNT, 11).map(attempt));
});
