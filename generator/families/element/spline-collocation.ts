import type { BigFloat } from "../../../numerics/big-float.js";
import { solveExactly } from "../../algebra/linear-system.js";
import { Rational, factorial } from "../../algebra/rational.js";
import { elementTables } from "../../derive/collocation-tables.js";
import { type Wide, quadratureOrder, widerThan } from "../../derive/quadrature.js";
import { term } from "../../derive/relation.js";
import { complete } from "../../derive/undetermined.js";
import { ONE, ZERO, valueOf } from "../../expression/build.js";
import { evaluate } from "../../expression/evaluate.js";
import { InputError } from "../../input-error.js";
import { range } from "../../lists.js";
import { approximate, readConstant, sameValue } from "../../problem/constants.js";
import { clampedClass } from "../../problem/generic.js";
import { decimalMatrix, rationalMatrix } from "../../scheme/exhibits.js";
import type { SchemeFacts } from "../../scheme/scheme.js";
import { defineFamily } from "../family.js";
import { listOption, wholeOption, withDefault } from "../../options.js";
import { requireAgreement, requireTwoPoint } from "../../problem/requirements.js";

const MOST_POINTS = 12;

export const splineCollocation = defineFamily({
  name: "spline-collocation",
  summary:
    "A spline with m continuous derivatives, collocated at chosen points of each step: the order is that of their quadrature rule",
  fits: "any equation or system, with conditions that each stand at one end; initial value problems too",
  source: "Mahmoud 2014",
  options: {
    points: withDefault(
      "[1/3, 2/3, 1]",
      listOption(
        "a rising list of constants in (0, 1] that ends with 1",
        "the points of a step; 0 is one too",
      ),
    ),
    m: wholeOption(1, 24, "the order of the equation; by default the problem's, or 8"),
  },
  typical: ({ m = 8 }) => clampedClass(m, range(0, m - 1)),
  derive(options, problem) {
    const m = problem.unknowns[0].order;
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    const exact = [ZERO, ...options.points.map((snippet) => readConstant(snippet))];
    const rising = exact.every(
      (point, i) => i === 0 || approximate([], point) > approximate([], exact[i - 1]),
    );
    if (!rising || exact.length > MOST_POINTS + 1 || !sameValue([], exact[exact.length - 1], ONE)) {
      throw new InputError(
        `The points must rise from above 0 to 1, and there can be ${MOST_POINTS} at most.`,
        options.points[0],
      );
    }
    const points = (wide: Wide): BigFloat[] =>
      exact.map((point) => evaluate(point, wide, () => wide.zero));
    const wide = widerThan(60, exact.length + m);
    const rationals = exact.flatMap((point) => valueOf(point) ?? []);
    const steps = elementTables(wide, points(wide), m)
      .integrals.map((rows) => rows[exact.length])
      .reverse();
    const decimals = [
      decimalMatrix(
        "B",
        "Step weights: row d gives S^(d) at the step's end, times h^(m - d) on S^(m) at the points",
        steps,
      ),
    ];
    return {
      kind: "element",
      title: `Spline collocation at 0, ${options.points.map(({ text }) => text).join(", ")}`,
      order: quadratureOrder(wide, points(wide)),
      adaptive: false,
      points,
      notes: [],
      relations: [],
      free: [],
      ...(rationals.length === exact.length
        ? exactObjects(rationals, m)
        : { formulas: [], exhibits: decimals }),
    };
  },
});

function exactObjects(
  points: readonly Rational[],
  m: number,
): Pick<SchemeFacts, "formulas" | "exhibits"> {
  const inner = points.slice(1);
  const matrix = inner.map((z) => inner.map((_, j) => z.pow(j + 1).div(factorial(j + 1))));
  const columns = inner.map(
    (_, j) =>
      solveExactly(
        matrix,
        inner.map((_, i) => Rational.of(Number(i === j))),
      ) ?? [],
  );
  // The piece at z, from the derivatives at 0 and the equation at the points.
  const piece = (z: Rational, d: number): SchemeFacts["formulas"][number]["relation"] =>
    complete(
      {
        left: range(d, m - 1).map((l) => term(z.pow(l - d).div(factorial(l - d)), l, 0)),
        right: [term(1, d, z)],
      },
      { side: "left", derivative: m, at: points, name: "b" },
    );
  return {
    exhibits: [
      rationalMatrix(
        "A^-1",
        "The inverse of A[i, j] = z_i^j/j!; row j has the factor h^-j",
        inner.map((_, i) => columns.map((column) => column[i])),
      ),
    ],
    formulas: [
      ...inner.map((z) => ({
        label: "The piece at the points, and its local error",
        relation: piece(z, 0),
      })),
      ...range(1, m - 1).map((d) => ({
        label: "The derivatives that start the next step",
        relation: piece(Rational.ONE, d),
      })),
    ],
  };
}
