// The text of a parameter, a mesh or a function, with its names resolved.
import { evaluate } from "../expression/evaluate.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { simplify, substitute } from "../expression/build.js";
import { RESERVED_NAMES, parseSides, withPlace } from "../expression/parse.js";
import type { Scope } from "../expression/scope.js";
import { type Token, tokenize } from "../expression/tokens.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import { range } from "../lists.js";
import { parameterValues } from "../problem/constants.js";
import type { Problem } from "../problem/problem.js";
import { namesBehind, partialName, problemName, problemSymbol, writtenOut } from "./context.js";
import type { Context } from "./rule.js";

/** What a file calls the unknown and the right side. */
export interface Letters {
  readonly unknown: string;
  readonly rightSide: string;
}

const USUAL_LETTERS: Letters = { unknown: "u", rightSide: "f" };

/** With df/du' as one name. */
function tokensOf(snippet: Snippet, { unknown, rightSide }: Letters): Token[] {
  const tokens = tokenize(snippet);
  return tokens.flatMap((token, i) => {
    const startsAt = (j: number): boolean =>
      [`d${rightSide}`, "/", `d${unknown}`].every((text, k) => tokens[j + k]?.text === text);
    if (startsAt(i)) {
      const primes = tokens[i + 3].kind === "primes" ? tokens[i + 3].text.length : 0;
      return [{ ...token, text: partialName(primes) }];
    }
    return startsAt(i - 1) || startsAt(i - 2) || (token.kind === "primes" && startsAt(i - 3))
      ? []
      : [token];
  });
}

/** Every name that is no function or constant is a symbol. */
export function parseWithAnyNames(
  snippet: Snippet,
  letters = USUAL_LETTERS,
  scope: Scope = {},
): Expr {
  const tokens = tokensOf(snippet, letters);
  const values = tokens
    .filter(({ kind, text }, i) => {
      const isApplied = tokens[i + 1]?.text === "(" && text.length > 2 && !text.includes("/");
      return (
        kind === "name" &&
        text !== "e" &&
        !RESERVED_NAMES.includes(text) &&
        !(isApplied && isFunctionLike(text))
      );
    })
    .map(({ text }) => text);
  const [value, another] = parseSides(snippet, { ...scope, values }, tokens);
  if (another) throw new InputError('This must be a single expression, without "=".', snippet);
  return value;
}

/** min and max, or a function's name with a slip in it, which the parser then explains. */
function isFunctionLike(name: string): boolean {
  return suggestion(name, [...RESERVED_NAMES, "min", "max"]) !== "";
}

export interface Names {
  /** Those that mean something here. */
  readonly known: readonly string[];
  readonly problem: Problem;
  /** Whether any other name may stay open, for --set to give it. */
  readonly mayStayOpen: (name: string) => boolean;
}

/** A name that the scheme does not know is a parameter of the problem. */
export function resolved(
  written: Expr,
  snippet: Snippet,
  { known, problem, mayStayOpen }: Names,
): Expr {
  const own = problem.parameters.map(({ name }) => name);
  const stranger = findAll("symbol", written).find(
    ({ name }) => !known.includes(name) && !own.includes(name) && !mayStayOpen(name),
  );
  if (stranger) {
    const { name, offset } = stranger;
    const remedy =
      suggestion(name, [...known, ...own]) ||
      ` The names known here are ${[...new Set([...known, ...own])].join(", ")}.`;
    throw new InputError(
      `Neither the scheme nor the problem defines "${name}".${remedy}`,
      snippet,
      offset,
    );
  }
  return withPlace(snippet, () =>
    substitute(simplify(written), (e) =>
      e.kind === "symbol" && !known.includes(e.name) && own.includes(e.name)
        ? problemSymbol(e.name)
        : undefined,
    ),
  );
}

/** Refuses a value that depends, itself or through parameters, on a name that `isBarred`. */
export function refuseDependence(
  value: Expr,
  context: Context,
  snippet: Snippet,
  what: string,
  isBarred: (name: string) => boolean,
): void {
  const barred = [...namesBehind(context, value)].find(isBarred);
  if (barred) throw new InputError(`${what} cannot depend on ${barred}.`, snippet);
}

/** For a family, which has no parameters of its own. */
export function withMesh(context: Context, snippet: Snippet, problem: Problem): Context {
  const names = { known: ["t", "n", "h"], problem, mayStayOpen: () => false };
  const graded = { ...context, mesh: resolved(parseWithAnyNames(snippet), snippet, names) };
  checkMesh(graded, snippet, problem);
  return graded;
}

/** The map is tried on this many intervals. The module checks the knots of each mesh that it is asked for. */
const TRIAL_INTERVALS = 64;
const END_SLACK = 1e-9;

/** Refuses a map that is seen, before any solve, not to rise from 0 to 1. */
export function checkMesh(context: Context, snippet: Snippet, problem: Problem): void {
  const map = context.mesh && writtenOut(context.mesh, context);
  if (!map) return;
  const names = findAll("symbol", map).map(({ name }) => name);
  if (names.some((name) => name !== "t" && name !== "n" && !problemName(name))) return;
  const ofProblem = parameterValues(problem.parameters, elementaryFloat64);
  const values = range(0, TRIAL_INTERVALS).map((j) =>
    evaluate(map, elementaryFloat64, (name) => {
      if (name === "t") return j / TRIAL_INTERVALS;
      return name === "n" ? TRIAL_INTERVALS : ofProblem(problemName(name) ?? name);
    }),
  );
  const refuse = (fault: string): never => {
    throw new InputError(
      `The mesh ${fault}. It must rise strictly, from 0 at t = 0 to 1 at t = 1, as t^2 does.`,
      snippet,
    );
  };
  const at = (j: number): string => `t = ${j / TRIAL_INTERVALS}`;
  const undefinedAt = values.findIndex((value) => !Number.isFinite(value));
  if (undefinedAt >= 0) refuse(`has no value at ${at(undefinedAt)}`);
  // Knots may coincide in float64 beside an end, where more digits would part them.
  const isInside = (value: number): boolean => value > END_SLACK && value < 1 - END_SLACK;
  const falling = values.findIndex(
    (value, j) => value < values[j - 1] || (value === values[j - 1] && isInside(value)),
  );
  if (falling >= 0) refuse(`does not rise from ${at(falling - 1)} to ${at(falling)}`);
  for (const end of [0, 1]) {
    const value = values[end * TRIAL_INTERVALS];
    if (Math.abs(value - end) > END_SLACK)
      refuse(`is ${Number(value.toPrecision(6))} at t = ${end}`);
  }
}
