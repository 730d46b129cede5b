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
import { type Form, type Relation, type Term, collected, isOfEquation } from "./relation.js";
import type { ErrorTerm } from "./taylor.js";

export function stepPower(power: number): Expr {
  return pow(symbol("h"), num(power));
}

/** How a relation is written. */
export interface Notation {
  /** Written out in place of the weights that they name. */
  readonly definitions?: ReadonlyMap<string, Expr>;
  /** If given, the equation's values are f, f', … and not u^(m), u^(m+1), … */
  readonly m?: number;
}

/** A term's value, without its weight or its power of h. */
function valueExpr(item: Term, { m }: Notation): Expr {
  const { stage, derivative, at } = item;
  if (stage && stage.kind !== "moment" && stage.name) return symbol(stage.name);
  return m !== undefined && isOfEquation(item, m)
    ? sample("f", derivative - m, num(at))
    : sample("u", derivative, num(at));
}

/** The terms of each derivative share their power of h. */
function formExpr(form: Form, notation: Notation): Expr {
  return sum(
    [...groupBy(collected(form), ({ derivative }) => derivative)].flatMap(([derivative, terms]) => {
      const weighted = (factor: Expr): Expr[] =>
        terms.map((item) =>
          mul(mul(fromPolynomial(item.weight), factor), valueExpr(item, notation)),
        );
      if (derivative === 0 || terms.length === 1) return weighted(stepPower(derivative));
      return [mul(stepPower(derivative), sum(weighted(num(1))))];
    }),
  );
}

export function typesetRelation({ left, right }: Relation, notation: Notation = {}): Typeset {
  const { definitions = new Map<string, Expr>() } = notation;
  return equated(
    ...[left, right].map((side) =>
      typeset(substituteSymbols(formExpr(side, notation), definitions), "index"),
    ),
  );
}

/** The line that defines a term's value; undefined for f with the arguments that its index implies. */
export function typesetStage(item: Term, notation: Notation): Typeset | undefined {
  const { stage, at } = item;
  const left = [{ ...item, weight: Polynomial.ONE }];
  if (stage?.kind === "estimate") return typesetRelation({ left, right: stage.form }, notation);
  if (stage?.kind !== "equation" || !stage.name) return undefined;
  const args = [sample("x", 0, num(at)), ...stage.args.map((each) => valueExpr(each, notation))];
  return equated(typeset(symbol(stage.name)), typeset({ kind: "callback", args }, "index"));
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
