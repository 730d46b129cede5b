// What belongs in a gap of a printed formula: it is put in as an unknown, and solved for.
import { Fraction } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { Elimination, ifTractable } from "../audit/elimination.js";
import type { ReadFormula } from "../audit/entries.js";
import { expansion } from "../audit/formula.js";
import { hasOwnSteps } from "../audit/unequal.js";
import { ONE, substituteSymbols, symbol } from "../expression/build.js";
import { factored, toFraction } from "../expression/fractions.js";
import { toLatex } from "../expression/print.js";
import { BLANK, type Node, type Span, type Summand } from "../latex/syntax.js";
import { type Token, spelled } from "../latex/tokens.js";
import { isLetter, isSign } from "../latex/vocabulary.js";
import { type Edit, withOtherSign } from "./edits.js";
import { scalarOf } from "./evaluate.js";
import type { Reading } from "./reading.js";

/** A number, or a fraction of numbers, which has no `digits`. */
export interface NumberGap {
  readonly kind: "number";
  readonly node: Node;
  readonly digits?: string;
  readonly within: Span;
}

/** The factors of a term that stand before `of`, which may be none. */
export interface WeightGap {
  readonly kind: "weight";
  readonly term: Summand;
  readonly factors: readonly Node[];
  readonly of: Node;
  readonly within: Span;
}

export type Gap = NumberGap | WeightGap;

/** Terms of the error that a symmetric formula cancels of itself, beyond one for each unknown. */
const SPARE_TERMS = 2;

/** A number gives way to its unknown. A weight is multiplied by it. */
export function withUnknowns(gaps: readonly (readonly Gap[])[]): Edit[] {
  return gaps.flatMap((like, i) =>
    like.map((gap) => {
      const { start } = gap.kind === "number" ? gap.node : gap.term.value;
      return {
        start,
        end: gap.kind === "number" ? gap.node.end : start,
        latex: BLANK + i,
        within: gap.within,
      };
    }),
  );
}

/** The values that cancel the most terms. An unknown that stays free is 1, which changes no weight. */
export function solvedFor(
  count: number,
  { entries, parameters = [], surds }: ReadFormula,
): Fraction[] | undefined {
  const unknowns = Array.from({ length: count }, (_, i) => BLANK + i);
  return ifTractable(() => {
    let state = new Elimination(unknowns, surds);
    for (const { coefficient } of expansion(entries, count + (count > 1 ? SPARE_TERMS : 0)).flatMap(
      ({ parts }) => parts,
    )) {
      const condition = state.valueOf(coefficient).numerator;
      if (condition.isZero) continue;
      if (state.involves(condition)) state = state.meeting(condition) ?? state;
      // A term that no value can cancel is the error, unless it is a condition on the parameters.
      else if (parameters.length === 0) break;
      if (state.values.size === count) break;
    }
    if (state.values.size === 0) return undefined;
    const ones = new Map(unknowns.map((name) => [name, 1]));
    const values = unknowns.map((name) => {
      const { numerator, denominator } = state.valueOf(Polynomial.symbol(name));
      return new Fraction(numerator.substitute(ones), denominator.substitute(ones));
    });
    const holdsParameter = ({ numerator, denominator }: Fraction): boolean =>
      [...numerator.symbols, ...denominator.symbols].some(
        (name) => parameters.includes(name) || /[[(]/.test(name),
      );
    return values.some((value) => value.numerator.isZero || holdsParameter(value))
      ? undefined
      : values;
  });
}

const rationalOf = ({ numerator, denominator }: Fraction): Rational | undefined =>
  denominator.constant && numerator.constant?.div(denominator.constant);

/** The edits that put a value in its gap, as the author would write it. Undefined if it does not belong there. */
export function filled(
  gap: Gap,
  value: Fraction,
  reading: Reading,
  printed: readonly Token[],
): Edit[] | undefined {
  const { within } = gap;
  const number = rationalOf(value);
  if (gap.kind === "number") {
    const { start, end } = gap.node;
    // \frac{h}{2} becomes h, not \frac{h}{1}.
    const above = printed.slice(within.start + 2, start - 2);
    const isBelow =
      printed[within.start].text === "\\frac" &&
      within.end === end + 1 &&
      printed[start - 1].text === "{";
    if (
      isBelow &&
      number?.equals(1) &&
      above.some(({ text }) => isLetter(text)) &&
      !above.some(({ text }) => isSign(text))
    )
      return [{ start: within.start, end: within.end, latex: spelled(above), within }];
    const isFactor =
      printed[start - 1]?.text !== "/" &&
      (isLetter(printed[end]?.text ?? "") || printed[end]?.text === "(");
    const latex =
      !number || number.sign < 0
        ? undefined
        : isFactor && number.equals(1)
          ? ""
          : numberLatex(number, gap.digits);
    return latex === undefined ? undefined : [{ start, end, latex, within }];
  }
  if (number?.equals(1)) return [];
  const { frame } = reading;
  const { term, factors, of } = gap;
  const written = toFraction(
    scalarOf({ kind: "product", factors, start: term.start, end: of.start }, frame),
  );
  const product = written?.mul(value);
  if (!product) return undefined;
  const isNegative =
    product.numerator.monomials[product.numerator.monomials.length - 1].coefficient.sign < 0;
  const latex = factorLatex(isNegative ? product.neg() : product, reading);
  if (latex === undefined) return undefined;
  const sign = isNegative ? [withOtherSign(printed, term, within)] : [];
  return [...sign, { start: term.value.start, end: of.start, latex, within }];
}

/** In the author's letters, to stand before another factor. Undefined if it has a symbol that they never print. */
function factorLatex(value: Fraction, { frame, formula }: Reading): string | undefined {
  const spelling = new Map([...frame.steps.spelling, ...frame.coefficients.spelling]);
  const names = [...new Set([...value.numerator.symbols, ...value.denominator.symbols])];
  if (names.some((name) => !spelling.has(name))) return undefined;
  // The printer knows only plain names, so the author's are put in afterwards.
  const standIns = names.map(
    (name, i) =>
      [name, name === "h" && hasOwnSteps(formula.entries) ? ONE : symbol(`Q${i}`)] as const,
  );
  const tree = substituteSymbols(factored(value), new Map(standIns));
  const latex = toLatex(tree)
    .replace(
      /\{\{Q_\{(\d+)\}\}\}|\{Q_\{(\d+)\}\}/g,
      (_, raised, plain) => spelling.get(names[raised ?? plain]) ?? "",
    )
    .replace(/\\left|\\right/g, "");
  if (tree.kind === "binary" && /[-+]/.test(tree.operator)) return `(${latex})`;
  return latex === "1" ? "" : latex.replace(/[A-Za-z]$/, "$& ");
}

/** The most places that an exact decimal is given to. */
const MOST_PLACES = 6;

/** A whole number for a whole number, a decimal for a decimal, and a fraction for a fraction. */
function numberLatex(value: Rational, digits: string | undefined): string | undefined {
  if (value.isInteger) return `${value}`;
  if (digits === undefined) return `\\frac{${value.numerator}}{${value.denominator}}`;
  const places = digits.split(".")[1]?.length;
  if (places === undefined) return undefined;
  const isExact = value.mul(10n ** BigInt(MOST_PLACES)).isInteger;
  return isExact ? `${value.toNumber()}` : value.toNumber().toFixed(places);
}
