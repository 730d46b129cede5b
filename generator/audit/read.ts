// The text of a formula in our own notation → a Formula.
import { type SampleNames, parseFormula, writtenTerms } from "../derive/formula.js";
import { TokenStream } from "../expression/token-stream.js";
import { type Token, tokenize } from "../expression/tokens.js";
import { type Expr, findAll, nodesOf } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { doubtAbout } from "./doubts.js";
import { type PlacedTerm, type ReadFormula, formulaIn } from "./entries.js";
import { aboutZero, runningIndex } from "./indices.js";

/** Names such as M or f, each with the derivative that it stands for. */
export type Lets = ReadonlyMap<string, number>;

const USUAL_UNKNOWNS = ["u", "y", "U", "Y", "s", "S", "v", "w", "z"];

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
  const { tokens, claimedPower } = withoutRemainder(tokenize(snippet), snippet);
  const sides = parseFormula(snippet, tokens);
  const unknown = unknownOf(sides, lets, snippet);
  const names = (name: string): number | undefined =>
    lets.get(name) ?? (name === unknown ? 0 : undefined);
  checkNames(sides, names, snippet);
  const index = runningIndex(sides, snippet);
  const termsOf = (written: readonly Expr[]): PlacedTerm[] => {
    const [left, right] = aboutZero(written, index, snippet, names);
    return writtenTerms([left, right], snippet, names);
  };
  const formula = formulaIn(sides, termsOf, snippet);
  const doubt = (power: number): InputError | undefined =>
    doubtAbout({ snippet, sides, index, names, terms: termsOf(sides) }) ?? formula.doubt?.(power);
  return { ...formula, claimedPower, doubt };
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
        'This notation has only a uniform mesh: write unequal steps in LaTeX, as h_i. For a product, write "h*".',
      );
    if (e.order + (names(e.name) ?? 0) > LIMITS.derivativeOrder)
      refuse(`The limit on a derivative's order is ${LIMITS.derivativeOrder}.`);
  }
}
