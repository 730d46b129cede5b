import { expect, test } from "vitest";
import { mutationScore } from "../support/mutation.js";

const BRATU = "examples/bratu.yaml";
const SYSTEM = "examples/papers/viswanadham-coupled/problems/example-2.yaml";
const SLOPE = {
  text: "{interval: [0.5, 2], equations: u'' = u*u'/3 + 3/(1 + x)^3, conditions: [u(0.5) + u'(0.5)^3/9 = 1, u(2) = 1/2]}",
};
const chain = (count) => ({
  text: JSON.stringify({
    interval: [0, 1],
    equations: Array.from(
      { length: count },
      (_, i) => `c${i}'' = 2*c${i}' + ${3 + i}*c${i}^2/(1 + c${i}) - c${(i + 1) % count}/2`,
    ),
    conditions: Array.from(
      { length: count },
      (_, i) => `c${i}(0) = 1/${i + 2}, c${i}'(1) = 0`,
    ).join(", "),
  }),
});

test.each([
  ["collocation", { problem: BRATU }],
  ["collocation with a slope", { problem: SLOPE, set: { k: 4 } }],
  ["collocation, callback", {}],
  ["collocation, 25 digits", { problem: SLOPE, set: { k: 4 }, digits: 25 }],
  ["collocation, 4 equations", { problem: chain(4), set: { k: 6 } }],
  ["spline collocation", { scheme: "spline-collocation", problem: SLOPE }],
  ["compact", { scheme: "compact", problem: SLOPE }],
  ["compact, system", { scheme: "compact", set: { order: 4 }, problem: SYSTEM }],
  ["compact, 8 equations", { scheme: "compact", set: { order: 4 }, problem: chain(8) }],
  ["parametric spline", { scheme: "parametric-spline", set: { k: 2 }, problem: BRATU }],
  ["parametric spline, 30 digits", { scheme: "parametric-spline", digits: 30 }],
  ["off-step spline", { scheme: "offstep-spline" }],
  ["stages", { scheme: "off-step-six" }],
  ["two unknowns at a node", { scheme: "combined-compact" }],
  ["graded mesh", { scheme: "geometric-mesh" }],
  ["fitted weights", { scheme: "fitting-factor", problem: SLOPE }],
  ["weights in theta", { scheme: "examples/schemes/trigonometric.yaml", set: { k: "pi" } }],
  ["B-spline collocation", { scheme: "bspline-collocation", problem: SLOPE }],
  ["Galerkin", { scheme: "bspline-galerkin", problem: SYSTEM }],
  ["Chebyshev", { scheme: "polynomial-collocation" }],
])("%s: 19 in 20 of the changes that alter a result are caught", (name, options) => {
  const { altering, missed } = mutationScore(options, 100, 13);
  console.log(`${name}: ${altering} alter, ${missed.length} missed`);
  expect(altering).toBeGreaterThan(3);
  expect(missed.length, missed.join("\n\n")).toBeLessThanOrEqual(0.05 * altering);
});
