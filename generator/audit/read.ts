// The text of a formula, in our notation or in LaTeX → a Formula.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type WrittenTerm, parseFormula, writtenTerms } from "../derive/formula.js";
import { THETA } from "../derive/taylor.js";
import { stepPower } from "../derive/typeset.js";
import {
  ONE,
  ZERO,
  div,
  mul,
  simplify,
  substituteSymbols,
  sum,
  symbol,
} from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { type Token, tokenize } from "../expression/tokens.js";
import { type Expr, children, findAll, withChildren } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { groupBy } from "../lists.js";
import { type Rounding, withDecimalsNamed } from "./decimals.js";
import { type Entry, type Formula, expansion } from "./formula.js";
import { isLatex, latexTokens } from "./latex.js";
import { WeightReader, holdsTheta } from "./weights.js";

export interface ReadFormula extends Formula {
  /** From a closing "+ O(h^6)". */
  readonly claimedPower?: number;
  /** The same entries with a symbol for each rounded decimal, if there are any. */
  readonly rounding?: Rounding;
}

/** Names such as M or f, each with the derivative that it stands for. */
export type Lets = ReadonlyMap<string, number>;

const USUAL_UNKNOWNS = ["u", "y", "U", "Y", "s", "S", "v", "w", "z"];
const FIRST_SERIES_LENGTH = 12;
const LAST_SERIES_LENGTH = 48;

export function readLet(snippet: Snippet): [name: string, derivative: number] {
  const plain = tokenize(snippet)
    .map(({ text }) => text)
    .join("");
  const [, name, primes, order] = /^(\w+)=\w+(?:('*)|\^\(+(\d\d?)\)+)$/.exec(plain) ?? [];
  if (!name) throw new InputError(`Write it as "M = u''" or "f = u^(4)".`, snippet);
  return [name, order ? Number(order) : primes.length];
}

export function readFormula(snippet: Snippet, lets: Lets = new Map()): ReadFormula {
  const { tokens, claimedPower } = withoutRemainder(
    isLatex(snippet.text) ? latexTokens(snippet) : tokenize(snippet),
  );
  const sides = parseFormula(snippet, tokens);
  const unknown = unknownOf(sides, lets, snippet);
  const names = (name: string): number | undefined =>
    lets.get(name) ?? (name === unknown ? 0 : undefined);
  const [left, right] = sides.map(aboutZero(sides, snippet, names));
  const terms = withTheta(writtenTerms([left, right], snippet, names), snippet);
  const hasTheta = holdsTheta(...terms.map(({ coefficient }) => coefficient));
  for (let length = FIRST_SERIES_LENGTH; ; length *= 2) {
    const formula = entriesOf(terms, snippet, length);
    if (formula.entries.length === 0)
      throw new InputError("Every weight of this formula is zero.", snippet);
    const base = Math.min(...formula.entries.map(({ power, derivative }) => power - derivative));
    // Terms beyond the series' length are its own truncation, not the formula's.
    if (
      hasTheta &&
      length < LAST_SERIES_LENGTH &&
      (expansion(formula.entries)[0]?.power ?? 0) - base + 3 > length
    )
      continue;
    const rounding = hasTheta
      ? undefined
      : withDecimalsNamed(terms, (named) => entriesOf(named, snippet, length).entries);
    return { ...formula, claimedPower, rounding };
  }
}

function withoutRemainder(tokens: Token[]): { tokens: Token[]; claimedPower?: number } {
  const start = tokens.findLastIndex(({ text }) => text === "O") - 1;
  const [, power] = /^[-+]O\(h(?:\^\(?(\d+)\)?)?\)$/.exec(
    tokens
      .slice(Math.max(0, start))
      .map(({ text }) => text)
      .join(""),
  ) ?? [undefined, "none"];
  return power === "none"
    ? { tokens }
    : {
        tokens: [...tokens.slice(0, start), tokens[tokens.length - 1]],
        claimedPower: Number(power ?? 1),
      };
}

/** The letter that carries primes, or else a usual one, or else the first. */
function unknownOf(sides: readonly Expr[], lets: Lets, snippet: Snippet): string | undefined {
  const samples = findAll("sample", ...sides);
  if (samples.length === 0)
    throw new InputError(
      "This formula has no value of an unknown function, such as u[0] or u_{i-1}.",
      snippet,
      0,
    );
  const candidates = samples.filter(({ name }) => !lets.has(name));
  const usual = USUAL_UNKNOWNS.filter((letter) => candidates.some(({ name }) => name === letter));
  const primed = candidates.filter(({ order }) => order > 0).map(({ name }) => name);
  return (
    usual.find((name) => primed.includes(name)) ?? primed[0] ?? usual[0] ?? candidates[0]?.name
  );
}

/** The running index, the i of u[i − 1], is the point 0. */
function aboutZero(
  sides: readonly Expr[],
  snippet: Snippet,
  names: (name: string) => number | undefined,
): (e: Expr) => Expr {
  const indices = findAll("symbol", ...findAll("sample", ...sides).map(({ at }) => at));
  const other = indices.find(({ name }) => name !== indices[0].name);
  if (other)
    throw new InputError(
      `The indices mix ${indices[0].name} and ${other.name}. Count them all from one letter.`,
      snippet,
      other.offset,
    );
  const visit = (e: Expr): Expr => {
    if (e.kind !== "sample") return withChildren(e, children(e).map(visit));
    if (e.order + (names(e.name) ?? 0) > LIMITS.derivativeOrder)
      throw new InputError(
        `The limit on a derivative's order is ${LIMITS.derivativeOrder}.`,
        snippet,
        e.offset,
      );
    if (indices.length === 0) return e;
    if (names(e.name) !== undefined && findAll("symbol", e.at).length === 0) {
      throw new InputError(
        `This index is a number, but others count from ${indices[0].name}. Count them all in one way.`,
        snippet,
        e.offset,
      );
    }
    return {
      ...e,
      at: withPlace(
        snippet,
        () => substituteSymbols(e.at, new Map([[indices[0].name, ZERO]])),
        e.offset,
      ),
    };
  };
  return visit;
}

/** The angle in the weights is θ, whether it is written theta, phi or k*h. */
function withTheta(terms: readonly WrittenTerm[], snippet: Snippet): readonly WrittenTerm[] {
  const calls = findAll("call", ...terms.map(({ coefficient }) => coefficient)).filter(
    ({ name }) => name !== "sqrt",
  );
  const names = new Set(findAll("symbol", ...calls).map(({ name }) => name));
  const [angle, another] = [...names].filter((name) => name !== "h");
  if (!angle || another || (angle === THETA && !names.has("h"))) return terms;
  const meaning = new Map([
    [angle, names.has("h") ? div(symbol(THETA), symbol("h")) : symbol(THETA)],
  ]);
  return terms.map((item) => ({
    ...item,
    coefficient: withPlace(
      snippet,
      () => substituteSymbols(item.coefficient, meaning),
      item.offset,
    ),
  }));
}

function entriesOf(terms: readonly WrittenTerm[], snippet: Snippet, seriesLength: number): Formula {
  const reader = new WeightReader(seriesLength);
  const parts = terms.flatMap((item) => {
    const value = withPlace(snippet, () => reader.read(item.coefficient), item.offset);
    const powers = value.powersOf("h");
    if (powers.some((power) => Math.abs(power) > 2 * LIMITS.derivativeOrder))
      throw new InputError(
        `The limit on a power of h is ${2 * LIMITS.derivativeOrder}.`,
        snippet,
        item.offset,
      );
    // A weight with one power of h is its coefficient at h = 1.
    const written = (power: number): Expr =>
      powers.length === 1
        ? substituteSymbols(item.coefficient, new Map([["h", ONE]]))
        : mul(simplify(item.coefficient), stepPower(-power));
    return powers.map((power) => ({
      ...item,
      power,
      weight: value.coefficient("h", power),
      written: written(power),
    }));
  });
  const cleared = Polynomial.of([
    {
      coefficient: Rational.ONE,
      powers: [...reader.denominators.keys()].sort().flatMap((name) => {
        const lowest = Math.min(...parts.flatMap(({ weight }) => weight.powersOf(name)));
        return lowest < 0 ? [[name, -lowest] as const] : [];
      }),
    },
  ]);
  const isSeries = holdsTheta(...terms.map(({ coefficient }) => coefficient));
  const entries = [
    ...groupBy(
      parts,
      ({ side, derivative, at, power }) => `${side} ${derivative} ${at} ${power}`,
    ).values(),
  ].map((like): Entry => {
    const { side, derivative, at, power } = like[0];
    const weight = Polynomial.sum(like.map((part) => part.weight))
      .mul(cleared)
      .substitute(reader.denominators);
    return {
      side,
      derivative,
      at,
      power,
      weight,
      closedForm:
        isSeries || !cleared.constant ? sum(like.map(({ written }) => written)) : undefined,
    };
  });
  return {
    entries: entries.filter(({ weight }) => !weight.isZero),
    denominator: cleared.substitute(reader.denominators),
  };
}
