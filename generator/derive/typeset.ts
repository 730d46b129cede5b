// Relations and their errors as expressions, laid out as a paper would.
import { Polynomial } from "../algebra/polynomial.js";
import {
  ZERO,
  fromPolynomial,
  mul,
  num,
  pow,
  sample,
  substituteSymbols,
  sum,
  symbol,
  unknown,
} from "../expression/build.js";
import { type Typeset, equated, typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { groupBy } from "../lists.js";
import { type Form, type Relation, collected } from "./relation.js";
import type { ErrorTerm } from "./taylor.js";

export function stepPower(power: number): Expr {
  return pow(symbol("h"), num(power));
}

/** The terms of each derivative share their power of h. */
function formExpr(form: Form): Expr {
  const plain = collected(form.map((item) => ({ ...item, estimates: undefined })));
  return sum(
    [...groupBy(plain, ({ derivative }) => derivative)].flatMap(([derivative, terms]) => {
      const weighted = (factor: Expr): Expr[] =>
        terms.map(({ weight, at }) =>
          mul(mul(fromPolynomial(weight), factor), sample("u", derivative, num(at))),
        );
      if (derivative === 0 || terms.length === 1) return weighted(stepPower(derivative));
      return [mul(stepPower(derivative), sum(weighted(num(1))))];
    }),
  );
}

/** `definitions` are written out in place of the weights that they name. */
export function typesetRelation(
  { left, right }: Relation,
  definitions: ReadonlyMap<string, Expr> = new Map(),
): Typeset {
  return equated(
    ...[left, right].map((side) =>
      typeset(substituteSymbols(formExpr(side), definitions), "index"),
    ),
  );
}

export function errorExpr(terms: readonly ErrorTerm[]): Expr {
  return terms.length === 0
    ? ZERO
    : sum(
        terms.map(({ power, parts }) => {
          const weighted = (factor: Expr): Expr =>
            sum(
              parts.map(({ coefficient, derivative }) =>
                mul(mul(fromPolynomial(coefficient), factor), unknown("u", derivative)),
              ),
            );
          return parts.length === 1
            ? weighted(stepPower(power))
            : mul(stepPower(power), weighted(num(1)));
        }),
      );
}

export function typesetPolynomial(value: Polynomial): Typeset {
  return typeset(fromPolynomial(value));
}

export function typesetValue(name: string, value: Polynomial): Typeset {
  return equated(typesetPolynomial(Polynomial.symbol(name)), typesetPolynomial(value));
}
