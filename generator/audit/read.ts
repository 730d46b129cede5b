// The text of a formula, in our notation or in LaTeX → a Formula.
import { Polynomial } from "../algebra/polynomial.js";
import {
  type SampleNames,
  type WrittenTerm,
  parseFormula,
  writtenTerms,
} from "../derive/formula.js";
import { stepPower } from "../derive/typeset.js";
import { ONE, mul, simplify, substituteSymbols, sum } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { TokenStream } from "../expression/token-stream.js";
import { type Token, tokenize } from "../expression/tokens.js";
import { type Expr, findAll, nodesOf } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { groupBy } from "../lists.js";
import { withTheta } from "./angle.js";
import { type Rounding, withDecimalsNamed } from "./decimals.js";
import { doubtAbout } from "./doubts.js";
import { type Entry, type Formula, expansion } from "./formula.js";
import { aboutZero, runningIndex } from "./indices.js";
import { isLatex, readLatex } from "./latex.js";
import { roundingDoubt } from "./rounding-doubt.js";
import { Surds } from "./surds.js";
import { WeightReader, holdsTheta } from "./weights.js";

export interface ReadFormula extends Formula {
  /** From a closing "+ O(h^6)". */
  readonly claimedPower?: number;
  /** The same entries with a symbol for each rounded decimal, if there are any. */
  readonly rounding?: Rounding;
  /** The roots in the weights. A claimed constant is written in the same ones. */
  readonly surds?: Surds;
  /** What stands after the end of a formula in LaTeX, such as the range of i. */
  readonly unread?: string;
  /** Why the formula cannot be called wrong for its terms below this power of h, if it cannot. */
  doubt?(power: number): InputError | undefined;
}

/** Names such as M or f, each with the derivative that it stands for. */
export type Lets = ReadonlyMap<string, number>;

const USUAL_UNKNOWNS = ["u", "y", "U", "Y", "s", "S", "v", "w", "z"];
const FIRST_SERIES_LENGTH = 12;
const LAST_SERIES_LENGTH = 48;

export function readLet(snippet: Snippet): [name: string, derivative: number] {
  const stream = new TokenStream(snippet, tokenize(snippet));
  const [name, equals, unknown] = [stream.next(), stream.next(), stream.next()];
  const order = stream.derivativeOrder();
  const kinds = [name, unknown, stream.peek()].map(({ kind }) => kind).join();
  if (kinds !== "name,name,end" || equals.text !== "=")
    throw new InputError(`Write it as "M = u''" or "f = u^(4)".`, snippet);
  return [name.text, order];
}

export function readFormula(snippet: Snippet, lets: Lets = new Map()): ReadFormula {
  const {
    tokens: all,
    unread,
    assigned = [],
  } = isLatex(snippet.text) ? readLatex(snippet) : { tokens: tokenize(snippet) };
  const { tokens, claimedPower } = withoutRemainder(all, snippet);
  const sides = parseFormula(snippet, tokens);
  const unknown = unknownOf(sides, lets, snippet);
  const names = (name: string): number | undefined =>
    lets.get(name) ?? (name === unknown ? 0 : undefined);
  checkNames(sides, names, snippet);
  const index = runningIndex(sides, snippet);
  const termsOf = (written: readonly Expr[]): WrittenTerm[] => {
    const [left, right] = aboutZero(written, index, snippet, names);
    return writtenTerms([left, right], snippet, names);
  };
  const written = termsOf(sides);
  const terms = withTheta(written, snippet);
  const surds = new Surds();
  const expanded = (some: readonly WrittenTerm[]): Formula =>
    expandedFarEnough(some, snippet, surds);
  const formula = expanded(terms);
  const rounding = holdsTheta(...terms.map(({ coefficient }) => coefficient))
    ? undefined
    : withDecimalsNamed(terms, expanded);
  const reread = (changed: readonly Expr[]): Formula =>
    expanded(withTheta(termsOf(changed), snippet));
  const doubt = (power: number): InputError | undefined =>
    doubtAbout({ snippet, sides, index, names, terms: written, assigned }) ??
    roundingDoubt({ snippet, sides, solvedFor: rounding?.decimals, reread }, power);
  return { ...formula, claimedPower, rounding, surds, unread, doubt };
}

function expandedFarEnough(terms: readonly WrittenTerm[], snippet: Snippet, surds: Surds): Formula {
  const hasTheta = holdsTheta(...terms.map(({ coefficient }) => coefficient));
  for (let length = FIRST_SERIES_LENGTH; ; length *= 2) {
    const formula = entriesOf(terms, snippet, new WeightReader(length, surds));
    if (formula.entries.length === 0)
      throw new InputError("Every weight of this formula is zero.", snippet);
    if (!hasTheta || length >= LAST_SERIES_LENGTH) return formula;
    const base = Math.min(...formula.entries.map(({ power, derivative }) => power - derivative));
    // Terms beyond the series' length are its own truncation, not the formula's.
    if ((expansion(formula.entries)[0]?.power ?? 0) - base + 3 <= length) return formula;
  }
}

function withoutRemainder(
  tokens: Token[],
  snippet: Snippet,
): { tokens: Token[]; claimedPower?: number } {
  const start = tokens.findIndex(
    ({ text }, i) =>
      /^[Oo]$/.test(text) && tokens[i + 1].text === "(" && tokens[i + 2].text === "h",
  );
  if (start < 0) return { tokens };
  const rest = tokens.slice(Math.max(0, start - 1)).map(({ text }) => text);
  const remainder = /^[-+]O\(h(?:\^(\d+)|\^\((\d+)\))?\)$/.exec(rest.join(""));
  if (!remainder)
    throw new InputError(
      'A remainder can only be the last term of the formula, as in "+ O(h^4)".',
      snippet,
      tokens[start].offset,
    );
  return {
    tokens: [...tokens.slice(0, start - 1), tokens[tokens.length - 1]],
    claimedPower: Number(remainder[1] ?? remainder[2] ?? 1),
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

function checkNames(sides: readonly Expr[], names: SampleNames, snippet: Snippet): void {
  const indices = new Set(nodesOf(...findAll("sample", ...sides).map(({ at }) => at)));
  for (const e of nodesOf(...sides)) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, snippet, e.offset);
    };
    if (e.kind === "symbol" && e.name !== "h" && names(e.name) !== undefined && !indices.has(e))
      refuse(`Here ${e.name} needs its index, as in ${e.name}[0].`);
    if (e.kind !== "sample") continue;
    if (e.name === "h" && names("h") === undefined)
      refuse(
        'The step h has no index: only a uniform mesh can be judged. For a product, write "h*".',
      );
    if (e.order + (names(e.name) ?? 0) > LIMITS.derivativeOrder)
      refuse(`The limit on a derivative's order is ${LIMITS.derivativeOrder}.`);
  }
}

function entriesOf(terms: readonly WrittenTerm[], snippet: Snippet, reader: WeightReader): Formula {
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
  const groups = [
    ...groupBy(
      parts,
      ({ side, derivative, at, power }) => `${side} ${derivative} ${at} ${power}`,
    ).values(),
  ];
  const { numerators, denominator } = reader.overDenominator(
    groups.map((like) => Polynomial.sum(like.map(({ weight }) => weight))),
  );
  const hasClosedForms =
    holdsTheta(...terms.map(({ coefficient }) => coefficient)) || !denominator.constant;
  const entries = groups.map((like, i): Entry => {
    const { side, derivative, at, power } = like[0];
    const closedForm = hasClosedForms ? sum(like.map(({ written }) => written)) : undefined;
    return { side, derivative, at, power, weight: numerators[i], closedForm };
  });
  return { entries: entries.filter(({ weight }) => !weight.isZero), denominator };
}
