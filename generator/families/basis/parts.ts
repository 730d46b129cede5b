// What the basis families share.
import { endFunctions, firstIndex, knotValues } from "../../derive/b-splines.js";
import { basisPolynomials, differentiationMatrix } from "../../derive/polynomial-bases.js";
import { typesetPolynomial } from "../../derive/typeset.js";
import { inSymbol } from "../../algebra/univariate.js";
import { ZERO, isZero, mul, sub, sum, symbol, unknown } from "../../expression/build.js";
import { derivativeName, typeset } from "../../expression/print.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { endConditions } from "../../problem/end-data.js";
import { ENDS, type End, type Problem } from "../../problem/problem.js";
import type { BasisScheme, EndCondition, PolynomialBasis } from "../../scheme/basis.js";
import { rationalMatrix } from "../../scheme/exhibits.js";
import type { Exhibit } from "../../scheme/scheme.js";
import { outside } from "../../problem/requirements.js";

/** Far beyond any use, and some 2 GB of matrix. */
export const MOST_CELLS = 5_000_000;

type Required = "title" | "space" | "weighting" | "sizes";

/** By default the equations are weighted as they are written, and all conditions are imposed. */
export function basisScheme(
  problem: Problem,
  parts: Pick<BasisScheme, Required> & Partial<BasisScheme>,
): BasisScheme {
  const integrand = problem.equations.map(({ residual }) => [residual]);
  return {
    kind: "basis",
    notes: [],
    relations: [],
    formulas: [],
    exhibits: [],
    free: [],
    correction: 0,
    integrand,
    conditions: endConditions(problem),
    ...parts,
  };
}

export function givenValue(
  { unknowns: [{ name }] }: Problem,
  end: End,
  order: number,
  value: Expr = ZERO,
): EndCondition {
  return {
    end,
    residual: sub(unknown(name, order), value),
    text: `${derivativeName(name, order)} at the ${end} end`,
  };
}

export function knotValuesExhibit(degree: number, name = "values"): Exhibit {
  const caption = `B-splines of degree ${degree} at knot i: row d is h^d times derivative d, on B[i - ${-firstIndex(degree)}] and those after it`;
  return rationalMatrix(
    name,
    caption,
    range(0, degree - 1).map((d) => knotValues(degree, d)),
  );
}

export function endFunctionsExhibit(
  name: string,
  degree: number,
  vanishing: readonly number[],
  letter = "B",
): Exhibit {
  const functions = endFunctions(degree, vanishing, letter);
  return {
    kind: "definitions",
    name,
    caption: `End functions of degree ${degree} with ${vanishing.map((d) => derivativeName("u", d)).join(" = ")} = 0 at the left end; those at the right mirror them`,
    entries: functions.map((combination, i) => [
      typeset(symbol(`phi${i + 1}`)),
      typesetPolynomial(combination),
    ]),
  };
}

/** terms[t] multiplies derivative t of the test function T. */
export function weakFormExhibit(
  integrand: readonly Expr[],
  boundary: Readonly<Record<End, readonly (readonly Expr[])[]>>,
): Exhibit {
  const weighted = (terms: readonly Expr[]): Expr =>
    sum(terms.flatMap((term, t) => (isZero(term) ? [] : [mul(unknown("T", t), term)])));
  const entries = [
    ["integrand", integrand] as const,
    ...ENDS.map((end) => [end, boundary[end][0]] as const),
  ];
  return {
    kind: "definitions",
    name: "weak form",
    caption: "For each test function T, the integral and the two boundary terms add up to 0",
    entries: entries.map(([name, terms]) => [typeset(symbol(name)), typeset(weighted(terms))]),
  };
}

const SHOWN_FUNCTIONS = 6;

export function polynomialExhibits(basis: PolynomialBasis): Exhibit[] {
  const polynomials = basisPolynomials(basis, SHOWN_FUNCTIONS);
  const entries = polynomials.map(
    (polynomial, j) =>
      [typeset(symbol(`P${j}`)), typesetPolynomial(inSymbol(polynomial, "s"))] as const,
  );
  return [
    {
      kind: "definitions",
      name: "basis",
      caption: `The basis with ${SHOWN_FUNCTIONS} functions`,
      entries: [[typeset(symbol("s")), typeset(basis.mapping)], ...entries],
    },
    rationalMatrix(
      "M",
      "Its differentiation matrix: dP/ds = P M for the row P",
      differentiationMatrix(polynomials),
    ),
  ];
}

export function requireQuadrature(problem: Problem, degree: number, points: number): void {
  if (points < degree)
    throw outside(
      problem,
      `Degree ${degree} needs ${degree} or more quadrature points to keep its order.`,
    );
}
