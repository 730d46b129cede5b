// The terms that could be narrow pulses or steps. A mesh can miss such a term altogether.
import { isGentle } from "../../numerics/collocation/parts/searched.js";
import { ONE, add, call, div, isZero, mul, num, pow, sub, valueOf } from "../expression/build.js";
import { degreeIn, isolate } from "../expression/derivative.js";
import { factorsOf } from "../expression/factors.js";
import {
  type Expr,
  type FunctionName,
  contains,
  findAll,
  interner,
  nodesOf,
  repeatsMuch,
} from "../expression/tree.js";
import { range, uniqueBy } from "../lists.js";
import { parabolaOf } from "./closed-zeros.js";
import { approximate } from "./constants.js";
import { enclosedTerms, enclosureOf } from "./enclosure.js";
import type { Problem } from "./problem.js";
import { isEnclosable, isHalfLine, isVariable } from "./structure.js";

/** The argument of a steep function. */
export interface SteepTerm {
  readonly argument: Expr;
  /** Whether it matters when it changes by its own size, as a divisor does, or by 1. */
  readonly relative: boolean;
  /** Whether the function turns at a zero of the argument, as tanh does and exp does not. */
  readonly steps?: boolean;
}

export interface Features {
  /** In the variable alone, with the points that they can be narrow at. */
  readonly centred: readonly (SteepTerm & { readonly centre: Expr })[];
  /** In the variable alone, where those points have no closed form. */
  readonly searched: readonly SteepTerm[];
  /** With those too long to enclose, which are followed along the mesh too. The relative ones first. */
  readonly onUnknowns: readonly SteepTerm[];
}

const GROWING: readonly FunctionName[] = ["exp", "cosh", "sinh", "expm1"];
const STEPPING: readonly FunctionName[] = ["tanh", "erf", "erfc", "atan", "asinh"];
const SCALE_FREE: readonly FunctionName[] = ["sqrt", "cbrt", "log"];
/** A higher power of a term near 1 is as steep as an exponential. */
const MILD_POWER = 16;
/** A term in the unknowns is taken to be mild if it has no parameter, and its constants lie within this factor of 1. */
const MILD_CONSTANT = 20;
/** The cells on which a term with fixed constants is shown to be gentle. */
const PROOF_CELLS = 64;

function steepTermsOf(e: Expr): SteepTerm[] {
  if (e.kind === "call") {
    if (e.name === "log1p") return [{ argument: add(ONE, e.argument), relative: true }];
    const [relative, steps] = [SCALE_FREE.includes(e.name), STEPPING.includes(e.name)];
    return relative || steps || GROWING.includes(e.name)
      ? [{ argument: e.argument, relative, steps }]
      : [];
  }
  if (e.kind !== "binary") return [];
  if (e.operator !== "^") return e.operator === "/" ? [{ argument: e.right, relative: true }] : [];
  const { left: base, right: exponent } = e;
  const power = valueOf(exponent);
  const terms: SteepTerm[] =
    power?.isInteger && power.sign > 0 ? [] : [{ argument: base, relative: true }];
  if (power && power.abs().toNumber() <= MILD_POWER) return terms;
  // Near |base| = 1, where a high power is neither 0 nor infinite, (base² − 1)/2 is log |base|.
  const logarithm =
    findAll("symbol", base).length + findAll("unknown", base).length === 0
      ? call("log", base)
      : div(sub(pow(base, num(2)), ONE), num(2));
  return [...terms, { argument: mul(exponent, logarithm), relative: false }];
}

export function featuresOf(problem: Problem, roots: readonly Expr[]): Features {
  const intern = interner();
  const isX = (e: Expr): boolean => isVariable(problem, e);
  const all = nodesOf(...roots)
    .flatMap(steepTermsOf)
    .flatMap((term) =>
      term.relative ? factorsOf(term.argument).map((argument) => ({ ...term, argument })) : term,
    );
  const terms = [true, false].flatMap((relative) =>
    uniqueBy(
      all.filter((term) => term.relative === relative),
      ({ argument }) => intern(argument),
    ),
  );
  const alone = terms.filter(
    ({ argument }) =>
      !isX(argument) &&
      isEnclosable(problem, argument) &&
      !contains(argument, ({ kind }) => kind === "callback"),
  );
  const open = alone
    .filter((term) => !isProvedGentle(problem, term))
    .map((term) => ({ term, centres: centresOf(problem, term.argument) }));
  const varies = (e: Expr): boolean => isX(e) || e.kind === "unknown";
  return {
    centred: open.flatMap(({ term, centres = [] }) =>
      centres.map((centre) => ({ ...term, centre })),
    ),
    searched: open.filter(({ centres }) => !centres).map(({ term }) => term),
    onUnknowns: terms.filter(
      ({ argument, steps }) =>
        (contains(argument, ({ kind }) => kind === "unknown") || repeatsMuch(argument)) &&
        (steps || degreeIn(argument, varies) > 1) &&
        maybeSharp(problem, argument),
    ),
  };
}

/** The zeros and the turning point of an argument that is linear or quadratic. A zero that is not real has no value. */
function centresOf(problem: Problem, argument: Expr): Expr[] | undefined {
  const zero = isolate(argument, (e) => isVariable(problem, e));
  if (zero) return [zero];
  const parabola = parabolaOf(problem.variable, argument);
  if (!parabola) return undefined;
  const { vertex, height, curvature } = parabola;
  const square = div(mul(num(-2), height), curvature);
  if (isZero(square) || valueOf(square)?.sign === -1) return [vertex];
  return [vertex, sub(vertex, call("sqrt", square)), add(vertex, call("sqrt", square))];
}

function hasParameter(problem: Problem, ...roots: readonly Expr[]): boolean {
  return findAll("symbol", ...roots).some((e) => !isVariable(problem, e));
}

/** If no request can change a term, its module need not look at it. */
function isProvedGentle(problem: Problem, { argument, relative }: SteepTerm): boolean {
  if (isHalfLine(problem) || hasParameter(problem, argument, ...problem.interval)) return false;
  const [a, b] = problem.interval.map((end) => approximate([], end));
  const enclose = enclosureOf(problem, enclosedTerms(problem, argument, 1));
  const edge = (i: number): number => a + ((b - a) * i) / PROOF_CELLS;
  return range(1, PROOF_CELLS).every((i) =>
    isGentle(enclose, relative, [edge(i - 1), edge(i)], b - a),
  );
}

function maybeSharp(problem: Problem, argument: Expr): boolean {
  return (
    hasParameter(problem, argument) ||
    findAll("number", argument).some(
      ({ value }) => Math.abs(Math.log(value.abs().toNumber())) > Math.log(MILD_CONSTANT),
    )
  );
}
