import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import {
  type Form,
  type Relation,
  type Term,
  difference,
  shifted,
  stencil,
  term,
  withValues,
} from "../../derive/relation.js";
import { cancellingValues, slope, withEstimates, withForms } from "../../derive/slopes.js";
import { polynomialSplineRelation } from "../../derive/spline-relation.js";
import { complete, determine, differenceFormula } from "../../derive/undetermined.js";
import { InputError } from "../../input-error.js";
import { range } from "../../lists.js";
import type { ProblemClass } from "../../problem/problem.js";
import { derivativesUsed } from "../../problem/structure.js";
import { type Relations, applyRelations } from "../../scheme/assemble.js";
import { defineFamily } from "../family.js";
import { choiceOption, flagOption, rationalOption, wholeOption, withDefault } from "../options.js";
import {
  requireAgreement,
  requireEndData,
  requireExplicit,
  requireOrder,
  requireTwoPoint,
} from "../requirements.js";

export const thirdOrderSplit = defineFamily({
  name: "third-order-split",
  summary:
    "Splits into third-order equations for u, u''', u^(6), …, each with a four-point spline relation",
  fits: "u^(3N) = F(x, u, …, u^(3N-1)) with u^(3k) and u^(3k+1) given at the left end and u^(3k+1) at the right",
  source: "Khan and Khan 2023",
  options: {
    order: withDefault(4, choiceOption([2, 4], "picks the end rows and the difference formulas")),
    psi: rationalOption(
      "the outer weight: 0 for order 4; for order 2, by default that of the quartic spline",
    ),
    repair: flagOption(
      "for order 4: wider difference formulas, which keep that order for every equation",
    ),
    components: wholeOption(1, 8, "N; by default the problem's, or 1"),
  },
  typical: ({ components = 1 }) => splitClass(3 * components),
  derive({ order, psi, repair, components }, problem) {
    requireAgreement(
      problem,
      "components",
      components,
      requireOrder(problem, "order 3, 6, 9, …", (m) => m % 3 === 0) / 3,
    );
    requireTwoPoint(problem);
    requireExplicit(problem);
    requireEndData(problem, splitClass);
    if (order === 4 && psi && !psi.isZero)
      throw new InputError("Order 4 needs psi = 0. For another psi, set order=2.");
    if (order === 2 && repair)
      throw new InputError("The repair belongs to order 4. Set order=4, or leave it out.");
    const interior = order === 2 && !psi ? polynomialSplineRelation(4, 3) : fourPointRelation(psi);
    const count = order === 2 ? 3 : 4;
    // There is no unknown at b, so the right row ends at −1.
    const rows = {
      interior,
      left: [endCondition(range(0, 2), range(0, count - 1))],
      right: [endCondition(range(-3, -1), range(-count, -1))],
    };
    const estimated = derivativesUsed(problem).some((used) => used.order % 3 > 0);
    const relations = !estimated
      ? rows
      : order === 2
        ? withPlainValues(rows)
        : withFourthOrderValues(rows, repair);
    return applyRelations(problem, relations, {
      title: "Spline relation on every third derivative",
      grid: "knots-open",
      leastIntervals: 6,
    });
  },
});

function splitClass(order: number): ProblemClass {
  const lower = range(0, order - 1);
  return {
    order,
    uses: lower,
    left: lower.filter((d) => d % 3 < 2),
    right: lower.filter((d) => d % 3 === 1),
  };
}

function fourPointRelation(psi?: Rational): Relation {
  const [outer, inner] = [psi ?? Polynomial.symbol("psi"), Polynomial.symbol("chi")];
  return determine({
    left: difference(3, -2),
    right: stencil([outer, inner, inner, outer], 3, -2),
  });
}

/** The paper's free choices are the weight −2 on the slope and, for order 2, 1/4 on the first third derivative. */
function endCondition(values: readonly number[], thirds: readonly number[]): Relation {
  const chosen = thirds.length === 3 ? [term(Rational.of(1, 4), 3, thirds[0])] : [];
  return complete(
    { left: [], right: [term(-2, 1, 0), ...chosen] },
    { side: "left", derivative: 0, at: values, name: "a" },
    { side: "right", derivative: 3, at: thirds.slice(chosen.length), name: "b" },
  );
}

type Values = (at: number) => [slope: Form, curvature: Form];

/** The slope of the parabola about a centre, and its curvature carried along by the third derivative. */
function plainValues(centre: number): Values {
  const values: Values = (at) => [
    slope(at, range(centre - 1, centre + 1)),
    [
      ...difference(2, centre - 1),
      ...(at === centre ? [] : [withForms(term(at - centre, 3, centre), values(centre))]),
    ],
  ];
  return values;
}

/** From the polynomials through five and six nodes, as near to centred as the mesh allows. */
function wideValues(first: number, last: number, start = (at: number): number => at - 2): Values {
  const window = (at: number, count: number): number[] => {
    const from = Math.max(first, Math.min(start(at), last - count + 1));
    return range(from, from + count - 1);
  };
  return (at) => [slope(at, window(at, 5)), differenceFormula(2, at, window(at, 6)).right];
}

/** At the left end the slope is a boundary datum. */
function leftRow(row: Relation, values: Values): Relation {
  return withEstimates(row, 3, (at) => (at === 0 ? [undefined, values(0)[1]] : values(at)));
}

function centredAt({ left, right }: Relation, centre: number): Relation {
  return { left: shifted(left, centre), right: shifted(right, centre) };
}

function withPlainValues({
  interior,
  left,
  right,
}: Required<Omit<Relations, "margins">>): Relations {
  return {
    interior: withEstimates(interior, 3, plainValues(0)),
    margins: [3, 0],
    left: [leftRow(left[0], plainValues(1)), leftRow(centredAt(interior, 2), plainValues(2))],
    right: [withEstimates(right[0], 3, plainValues(-2))],
  };
}

function withFourthOrderValues(
  { interior, left, right }: Required<Omit<Relations, "margins">>,
  repair: boolean,
): Relations {
  const first = leftRow(
    left[0],
    wideValues(0, Infinity, () => 0),
  );
  const last = withEstimates(
    right[0],
    3,
    wideValues(-Infinity, -1, () => 0),
  );
  if (repair) {
    return {
      interior: withEstimates(interior, 3, wideValues(-Infinity, Infinity)),
      margins: [3, 3],
      left: [first, leftRow(centredAt(interior, 2), wideValues(0, Infinity))],
      right: [
        ...[-3, -2].map((centre) =>
          withEstimates(centredAt(interior, centre), 3, wideValues(-Infinity, -1)),
        ),
        last,
      ],
    };
  }
  // The values at the centre are corrected so that their errors cancel those at the node before.
  const plain = plainValues(0);
  const third = (name: string, sign: number, at: number): Term =>
    withForms(term(Polynomial.symbol(name).mul(sign), 3, at), plain(at));
  const corrections = [
    [third("a", 1, 0), third("b", 1, 1), third("b", -1, -1)],
    [third("c", 1, 0), third("c", -1, -1)],
  ];
  const corrected = corrections.map((correction, i) => {
    const ansatz = (at: number): Form => [...plain(at)[i], ...(at === 0 ? correction : [])];
    return withValues(ansatz(0), cancellingValues(interior.right, i + 1, ansatz));
  });
  return {
    interior: withEstimates(interior, 3, (at) => (at === 0 ? corrected : plain(at))),
    left: [first],
    right: [last],
  };
}
