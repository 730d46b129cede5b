// A formula under audit, and its exact expansion.
import { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import { type Form, type Relation, type Term } from "../derive/relation.js";
import { type ErrorTerm, THETA, errorTerms, leadingError } from "../derive/taylor.js";
import { stepPower } from "../derive/typeset.js";
import { ONE, fromPolynomial, mul, num, sample, sum } from "../expression/build.js";
import { type Typeset, derivativeName, equated, typeset } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { groupBy } from "../lists.js";
import { hasOwnSteps, unequalExpansion } from "./unequal.js";

/** weight × h^power × u^(derivative)[at], on one side. Unlike a scheme's, its power of h may be wrong. */
export interface Entry {
  readonly side: "left" | "right";
  readonly derivative: number;
  readonly at: Rational;
  readonly power: number;
  readonly weight: Polynomial;
  /** The weight as it is shown, where the polynomial is only its series or its numerator. */
  readonly closedForm?: Expr;
  /** With unequal steps: its distance from the centre, over h. Then `at` only names the point. */
  readonly position?: Polynomial;
  /** It is a part of the error that the formula states, as h^2 u''(ξ)/2 is. */
  readonly isRemainder?: boolean;
}

export interface Formula {
  readonly entries: readonly Entry[];
  /** Every weight has been multiplied by this, to clear parameters from denominators. */
  readonly denominator: Polynomial;
}

export function formulaOf({ left, right }: Relation): Formula {
  const entries = (side: Entry["side"], form: Form): Entry[] =>
    form.map(({ derivative, at, weight }) => ({ side, derivative, at, weight, power: derivative }));
  return {
    entries: [...entries("left", left), ...entries("right", right)],
    denominator: Polynomial.ONE,
  };
}

/** It has values alone, or one derivative alone. */
export function isOfOneOrder(entries: readonly Entry[]): boolean {
  return entries.every(({ derivative }) => derivative === entries[0].derivative);
}

export function sampleName({ derivative, at }: Entry): string {
  return `${derivativeName("u", derivative)}[${at}]`;
}

export function shownWeight({ weight, closedForm }: Entry): Expr {
  return closedForm ?? fromPolynomial(weight);
}

const PLAIN_WEIGHT = /(?:(?:\\frac\{\d+\}\{\d+\}|(?<![\d^_{])\d+)(?:\\,|\s)*)?$/;

export function typesetFormula(
  entries: readonly Entry[],
  mark: (entry: Entry, latex: string) => string = (_, latex) => latex,
): Typeset {
  const [left, right] = ["left", "right"].map((side) => {
    const groups = [
      ...groupBy(
        entries.filter((entry) => entry.side === side && !entry.weight.isZero),
        ({ derivative, power }) => `${derivative} ${power}`,
      ).values(),
    ];
    const exprs = groups.flatMap((group) => groupExprs(group, hasOwnSteps(entries)));
    const plain = typeset(sum(exprs), "index");
    const marked = groups.flat().reduce((latex, entry) => {
      const name = typeset(sample("u", entry.derivative, num(entry.at)), "index").latex;
      // The term is its sample and, where that is a plain number, the weight before it.
      const end = latex.indexOf(name);
      if (end < 0) return latex;
      const start = latex.slice(0, end).search(PLAIN_WEIGHT);
      const term = latex.slice(start, end + name.length);
      return latex.slice(0, start) + mark(entry, term) + latex.slice(end + name.length);
    }, plain.latex);
    return { text: plain.text, latex: marked };
  });
  return equated(left, right);
}

function groupExprs(group: readonly Entry[], ownSteps: boolean): Expr[] {
  const factor = ownSteps ? ONE : stepPower(group[0].power);
  const weighted = (by: Expr): Expr[] =>
    group.map((entry) =>
      mul(mul(shownWeight(entry), by), sample("u", entry.derivative, num(entry.at))),
    );
  return group[0].power === 0 || group.length === 1
    ? weighted(factor)
    : [mul(factor, sum(weighted(ONE)))];
}

/** Left minus right, as a form for each power of h beyond the derivative's. A sound formula has one. */
export function formsByExcess(entries: readonly Entry[]): Map<number, Form> {
  const groups = groupBy(
    entries.filter(({ weight }) => !weight.isZero),
    ({ power, derivative }) => power - derivative,
  );
  return new Map(
    [...groups].map(([excess, group]) => [
      excess,
      group.map(({ side, weight, derivative, at }) => ({
        weight: side === "left" ? weight : weight.neg(),
        unknown: 0,
        derivative,
        at,
      })),
    ]),
  );
}

/** The first terms of left minus right. In each, the part without k comes first, then the lowest derivative. */
export function expansion(entries: readonly Entry[], count = 1): ErrorTerm[] {
  if (entries.some(({ position }) => position)) return unequalExpansion(entries, count);
  const terms = [...formsByExcess(entries)].flatMap(([excess, form]) => {
    const found: ErrorTerm[] = [];
    for (const { power, parts } of errorTerms(form))
      if (found.push({ power: power + excess, parts }) === count) break;
    return found;
  });
  const hasK = ({ coefficient }: ErrorTerm["parts"][number]): number =>
    Number(coefficient.symbols.includes("k"));
  return [...groupBy(terms, ({ power }) => power)]
    .sort(([p], [q]) => p - q)
    .slice(0, count)
    .map(([power, same]) => ({
      power,
      parts:
        same.length === 1
          ? same[0].parts
          : same
              .flatMap(({ parts }) => parts)
              .sort((p, q) => hasK(p) - hasK(q) || p.derivative - q.derivative),
    }));
}

/**
 * The least leading power of a consistent formula: its error must be small beside what it
 * determines. That is a derivative standing alone on one side, or else the highest derivative.
 * Undefined if the powers of h do not match the derivatives, unless a parameter makes up for that,
 * as k does in h²(u'' + k² u).
 */
export function consistentPower(entries: readonly Entry[]): number | undefined {
  const live = entries.filter(({ weight }) => !weight.isZero);
  const [[base, main] = [0, []], ...further] = [...formsByExcess(live)].sort(([p], [q]) => p - q);
  const relatesDerivatives = main.some(({ derivative }) => derivative !== main[0].derivative);
  const isAllowed = ({ weight }: Term): boolean =>
    relatesDerivatives && weight.symbols.some((name) => !name.startsWith("sqrt("));
  const mismatched = further.some(([, form]) => !form.every(isAllowed) && leadingError(form));
  if (mismatched) return undefined;
  const alone = live.filter(
    (entry) =>
      entry.derivative > 0 && live.every((other) => other === entry || other.side !== entry.side),
  );
  const highest = Math.max(
    ...(alone.length > 0 ? alone : live).map(({ derivative }) => base + derivative),
  );
  const lowest = live
    .filter(({ derivative }) => derivative === live[0].derivative)
    .map(({ weight }) => weight.powersOf(THETA)[0]);
  return highest + 1 + Math.min(...lowest);
}
