import { test } from "vitest";
import { FAMILY_COUNT, attempt, expectTrustworthy, studyProblems } from "../support/study/study.js";

test("a share of the seeded study, one problem of each family, is right or refused", () => {
  expectTrustworthy(studyProblems(FAMILY_COUNT, 11).map(attempt));
});
