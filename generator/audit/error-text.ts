// The error of a formula, as it is shown.
import { primitivePart, signedContent } from "../algebra/fraction.js";
import type { Polynomial } from "../algebra/polynomial.js";
import type { ErrorTerm } from "../derive/taylor.js";
import { errorExpr, typesetPolynomial } from "../derive/typeset.js";
import { div, fromPolynomial, mul, num, sum, unknown } from "../expression/build.js";
import { descending } from "../expression/fractions.js";
import { type Typeset, toText, typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { quotientIfTractable } from "./elimination.js";
import { STEP_PREFIX } from "./unequal.js";

const holdsSteps = ({ symbols }: Polynomial): boolean =>
  symbols.some((name) => name.startsWith(STEP_PREFIX));

export function constantText(constant: Polynomial, denominator: Polynomial): string {
  if (holdsSteps(constant) || holdsSteps(denominator))
    return toText(inLowestTerms(constant, denominator));
  const quotient = denominator.constant
    ? constant.mul(denominator.pow(-1))
    : constant.dividedBy(denominator);
  return quotient
    ? typesetPolynomial(quotient).text
    : `(${typesetPolynomial(constant).text})/(${typesetPolynomial(denominator).text})`;
}

/** Steps with names of their own carry the power of h themselves. */
export function typesetError(
  terms: readonly ErrorTerm[],
  denominator: Polynomial,
  ownSteps: boolean,
): Typeset {
  if (ownSteps) {
    const parts = terms.flatMap((term) => term.parts);
    return typeset(
      sum(
        parts.map(({ coefficient, derivative }) =>
          mul(inLowestTerms(coefficient, denominator), unknown("u", derivative)),
        ),
      ),
    );
  }
  if (!denominator.constant) return typeset(div(errorExpr(terms), fromPolynomial(denominator)));
  const scaled = terms.map(({ power, parts }) => ({
    power,
    parts: parts.map((part) => ({
      ...part,
      coefficient: part.coefficient.mul(denominator.pow(-1)),
    })),
  }));
  return typeset(errorExpr(scaled));
}

/** As (h_i^3 + h_{i+1}^3)/4: whole numbers above, and one denominator. */
function inLowestTerms(above: Polynomial, below: Polynomial): Expr {
  const reduced = !above.isZero && quotientIfTractable(above, below);
  if (!reduced) return div(fromPolynomial(above), fromPolynomial(below));
  const { numerator, denominator } = signedContent(reduced.numerator);
  return div(
    mul(num(numerator), descending(primitivePart(reduced.numerator))),
    mul(num(denominator), descending(reduced.denominator)),
  );
}
