import { expect, test } from "vitest";
import { solve, verify } from "../../src/index.js";
import { loadProblem } from "../../src/input/load.js";
import { expectWithinTolerance } from "../support/accuracy.js";
import { PAPERS, problemsOf } from "../support/corpus.js";
import { manufacturedProblems } from "../support/manufactured.js";

test("1,000 manufactured problems keep the promise of their tolerance", () => {
  console.log(expectWithinTolerance(manufacturedProblems(1000, 2)));
});

test("what float64 refuses among 200 of them, the command solves with more digits", () => {
  for (const { source, tol, scale, label } of manufacturedProblems(200, 3)) {
    const { reason, errors } = solve(source, { tol, at: [0.01, 0.3, 0.5, 0.77, 0.999] });
    expect(reason, label).toBeUndefined();
    expect(Number(errors.u), label).toBeLessThanOrEqual(10 * tol * Math.max(1, 5 * scale));
  }
});

/** These two papers' equations jump, or are singular at an end. */
const NOT_SMOOTH = ["ding-wong-2018", "shahna-offstep"];

test.each(PAPERS.filter((paper) => !NOT_SMOOTH.includes(paper)))(
  "compact solves the examples of %s at its order",
  (paper) => {
    for (const path of problemsOf(paper)) {
      const [{ status, meshes }] = verify(path, {
        scheme: "compact",
        digits: 60,
        n: [128, 256],
      }).schemes;
      expect(
        status === "confirmed" || meshes.every(({ note }) => note === "round-off"),
        `${path}: ${loadProblem(path).name}`,
      ).toBe(true);
    }
  },
);
