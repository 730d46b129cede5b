import { reproducingKernel } from "../../derive/reproducing-kernel.js";
import { ONE, ZERO, call, sub, symbol, unknown } from "../../expression/build.js";
import { degreeIn, partialInUnknown } from "../../expression/derivative.js";
import { type Expr, withChildren } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { endData } from "../../problem/end-data.js";
import { clampedClass } from "../../problem/generic.js";
import { rationalMatrix } from "../../scheme/exhibits.js";
import { defineFamily } from "../family.js";
import { choiceOption, wholeOption, withDefault } from "../../options.js";
import {
  outside,
  requireAgreement,
  requireEndData,
  requireExplicit,
  requireOrder,
  requireSingle,
  requireTwoPoint,
} from "../../problem/requirements.js";
import { basisScheme } from "./parts.js";

const MOST_NODES = 400;

export const reproducingKernelFamily = defineFamily({
  name: "reproducing-kernel",
  summary:
    "Collocation at n equally spaced nodes, in the basis that a reproducing kernel gives: order 2 for the default smoothness",
  fits: "u^(m) = F(x, u, …) for m from 2 to 8, with clamped ends; for odd m the left end has one more condition",
  source: "Inc, Akgül and Dehghan",
  options: {
    lift: withDefault(
      "polynomial",
      choiceOption(
        ["polynomial", "exponential"],
        "what meets the conditions: a polynomial, or 1 + exp(x) times one",
      ),
    ),
    smoothness: wholeOption(3, 12, "the derivative r in the inner product; by default m + 1"),
    m: wholeOption(2, 8, "the order of the equation; by default the problem's, or 5"),
  },
  typical: ({ m = 5 }) => clampedClass(m, range(0, m - 1)),
  derive({ lift, ...options }, problem) {
    requireSingle(problem);
    const m = requireOrder(problem, "order 2 to 8", (order) => order >= 2 && order <= 8);
    const { smoothness: r = m + 1 } = options;
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    requireEndData(problem, clampedClass);
    // The kernel's functions must leave the conditions alone, which only linear ones allow.
    for (const end of ["left", "right"] as const) endData(problem, end);
    if (r <= m) throw outside(problem, `The smoothness must be above the equation's order, ${m}.`);
    const { name } = problem.unknowns[0];
    const linear = sub(unknown(name, m), linearTerms(requireExplicit(problem)[0]));
    const data = clampedClass(m);
    const coefficients = reproducingKernel(r, data);
    const exponential = lift === "exponential";
    return basisScheme(problem, {
      title: `Reproducing kernel of smoothness ${r}, with the ${lift} lift`,
      // The residual is a natural spline's error: h^(2(r − m)) inside, and h^(r − m) within h of an
      // end, where the Green's function has a zero of order m minus the conditions there.
      order: Math.min(2 * (r - m), r - m + 1 + m - data.left.length),
      space: {
        kind: "kernel",
        coefficients,
        operator: range(0, m).map((d) => partialInUnknown(linear, name, d)),
        lift: {
          shift: exponential ? ONE : ZERO,
          factor: exponential ? call("exp", symbol(problem.variable)) : ONE,
          size: m,
        },
      },
      weighting: { kind: "points", grid: "uniform", extra: 0, dropped: [0, 0] },
      sizes: [3, MOST_NODES],
      exhibits: [
        rationalMatrix(
          "R",
          "The kernel on [0, 1] for s ≤ t: entry (i, j), from 0, is the coefficient of s^i t^j. For s > t, exchange them",
          coefficients,
        ),
      ],
    });
  },
});

/** The terms of a sum that are linear in the unknown. */
function linearTerms(e: Expr): Expr {
  const degree = (part: Expr): number => degreeIn(part, ({ kind }) => kind === "unknown");
  if (degree(e) <= 1) return e;
  if (e.kind === "negate") return withChildren(e, [linearTerms(e.operand)]);
  if (e.kind !== "binary" || e.operator === "^") return ZERO;
  if (e.operator === "+" || e.operator === "-")
    return withChildren(e, [e.left, e.right].map(linearTerms));
  if (degree(e.right) === 0) return withChildren(e, [linearTerms(e.left), e.right]);
  return e.operator === "*" && degree(e.left) === 0
    ? withChildren(e, [e.left, linearTerms(e.right)])
    : ZERO;
}
