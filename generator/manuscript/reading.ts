// The tokens of one equation → a Formula, under one way of settling what the print leaves open.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { printedDecimal } from "../audit/decimals.js";
import { type PlacedTerm, type ReadFormula, formulaIn } from "../audit/entries.js";
import { type Entry, consistentPower, expansion } from "../audit/formula.js";
import { fromPolynomial, sum } from "../expression/build.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { findAll } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { parseSides } from "../latex/parse.js";
import { BLANK, type Name, type Node, bareName, nodesIn } from "../latex/syntax.js";
import { type Token, lineOf } from "../latex/tokens.js";
import { LIMITS } from "../limits.js";
import type { Choices } from "./choices.js";
import { type Term, evaluate, powerOfStep, productOf, scaled } from "./evaluate.js";
import { Frame, ONE_POINT, isNothing } from "./frame.js";
import { Meanings } from "./meanings.js";
import type { Context } from "./notation.js";
import { withoutEquation } from "./rows.js";
import { Skip } from "./skip.js";
import { withIterates } from "./stand-ins.js";

export interface Reading {
  readonly tokens: readonly Token[];
  readonly formula: ReadFormula;
  readonly frame: Frame;
  readonly meanings: Meanings;
  /** Of both sides, in the functions as they are printed. */
  readonly terms: readonly SideTerm[];
  readonly choices: Choices;
}

type SideTerm = Term & Pick<Entry, "side">;

export function read(tokens: readonly Token[], context: Context, choices: Choices): Reading {
  const printed = parseSides(tokens, (likely) => choices.choose("slash", () => [likely, !likely]));
  const frame = new Frame(withIterates(printed, tokens, choices), context, choices);
  if (frame.functions.some(isAtRoundedPoint))
    choices.caution("nothing will do", "its points are rounded decimals");
  const terms = termsIn(frame);
  if (!frame.hasStencil()) throw new Skip(ONE_POINT);
  if (frame.variables().size > 1) throw new Skip("It has two independent variables.");
  const meanings = new Meanings(terms, frame.equationAt, context, choices);
  const expressed = terms.flatMap((term) =>
    meanings.expressed(term).map((each) => ({ ...each, side: term.side })),
  );
  if (expressed.some(({ derivative }) => derivative > LIMITS.derivativeOrder))
    throw new InputError(`The limit on a derivative's order is ${LIMITS.derivativeOrder}.`);
  const snippet = lineOf(tokens[0]).line;
  const plain = formulaFrom(
    expressed.filter(({ role }) => !role || role === "error"),
    frame,
    snippet,
  );
  const formula = withoutEquation(plain, frame, meanings, context, choices);
  const positions = formula.entries.flatMap(({ position }) => position?.symbols ?? []);
  const isFree = (name: string): boolean =>
    name[0] !== BLANK && !positions.includes(name) && !frame.steps.spelling.has(name);
  const claimedPower = claimIn(expressed, formula, frame, snippet);
  const parameters = formula.parameters?.filter(isFree);
  return {
    tokens,
    formula: { ...formula, claimedPower, parameters },
    frame,
    meanings,
    terms,
    choices,
  };
}

/** As y_{n+0.2113} is, and y_{n+0.25} is not. */
function isAtRoundedPoint({ indices, levels, args }: Name): boolean {
  return nodesIn(...indices, ...levels, ...args).some(
    (node) =>
      node.kind === "number" &&
      printedDecimal({
        kind: "number",
        value: Rational.ofDecimal(node.digits),
        written: node.digits,
      })?.looksExact === false,
  );
}

function termsIn(frame: Frame): SideTerm[] {
  const sides = frame.sides.map((side: Node) =>
    evaluate(side, frame).filter((term) => !isNothing(term)),
  );
  const isOfOperators = frame.functions.length === 0 && frame.operators.shifts;
  const operand = bareName("u", frame.sides[0]);
  const terms = sides.flatMap((side, i) =>
    multipliedThrough(side, frame.divisor).map((term): SideTerm => ({
      ...term,
      of: isOfOperators ? operand : term.of,
      side: i === 0 ? "left" : "right",
    })),
  );
  if (!terms.some(({ of }) => of))
    throw new Skip("It has no value of an unknown function, such as u_{i-1}.");
  if (terms.some(({ of, role }) => !of && role !== "order"))
    throw new Skip("A term of it has no value of an unknown function.");
  return terms;
}

/** By the divisor over its leading part, so that the leading error stays as it is. */
function multipliedThrough(
  terms: readonly Term[],
  divisor: readonly Term[] | undefined,
): readonly Term[] {
  if (!divisor) return terms;
  const whole = toPolynomial(
    sum(divisor.filter(({ derivative }) => derivative === 0).map(({ weight }) => weight)),
  );
  const [lowest] = whole.powersOf("h");
  if (whole.isZero)
    throw new InputError("An operator that has no inverse stands in a denominator.");
  const leading = fromPolynomial(
    whole.coefficient("h", lowest).mul(Polynomial.symbol("h", lowest)),
  );
  const products = terms.flatMap((term) => {
    if (term.isDivided) return [{ ...term, isDivided: false }];
    return productOf(
      [() => divisor, (shift) => [term.of ? { ...term, at: term.at.add(shift) } : term]],
      Rational.ZERO,
    );
  });
  return scaled(products, leading, "/");
}

function formulaFrom(terms: readonly SideTerm[], frame: Frame, snippet: Snippet): ReadFormula {
  const placed = terms.map(({ side, derivative, at, role }): Omit<PlacedTerm, "coefficient"> => ({
    ...{ side, derivative, at, name: "u" },
    position: frame.positionOf(at),
    isRemainder: role === "error" || undefined,
  }));
  const weights = terms.map(({ weight }) => weight);
  return formulaIn(
    weights,
    (trees) => placed.map((term, i) => ({ ...term, coefficient: trees[i] })),
    snippet,
  );
}

/** The power of h that the formula's own O(…), dots or remainder allows its error. */
function claimIn(
  terms: readonly SideTerm[],
  { entries }: ReadFormula,
  frame: Frame,
  snippet: Snippet,
): number | undefined {
  const withRole = (role: Term["role"]): SideTerm[] => terms.filter((term) => term.role === role);
  const leadingPower = (some: readonly SideTerm[]): number =>
    expansion(formulaFrom(some, frame, snippet).entries)[0]?.power ?? 0;
  const hasStep = ({ weight }: Term): boolean =>
    findAll("symbol", weight).some(({ name }) => name === "h");
  const bounds = withRole("order")
    .filter(hasStep)
    .map(({ weight }) => Math.ceil(powerOfStep(weight)));
  const [last, stated] = [withRole("last"), withRole("error")];
  // What follows "…" is smaller than the term before it, and than the terms that the formula is about.
  if (last.length > 0 && bounds.length === 0)
    bounds.push(Math.max(leadingPower(last) + 1, consistentPower(entries) ?? 0));
  const powers = (some: readonly Term[]): number[] =>
    some.map(({ weight }) => powerOfStep(weight) + 1);
  bounds.push(...powers(stated.filter(({ of }) => of && frame.somewhere.has(of))));
  if (bounds.length === 0 && stated.length > 0) return Math.max(...powers(stated));
  return bounds.length > 0 ? Math.min(...bounds) : undefined;
}
