// Ends at which the equations are singular.
import { VANISHING } from "../../numerics/collocation/parts/singular-ends.js";
import { bracketZeros } from "../../numerics/zeros.js";
import { Rational } from "../algebra/rational.js";
import {
  ONE,
  ZERO,
  add,
  call,
  div,
  mul,
  neg,
  num,
  sub,
  substitute,
  valueOf,
} from "../expression/build.js";
import { isUnknown, partialInUnknown } from "../expression/derivative.js";
import { factorsOf } from "../expression/factors.js";
import {
  type Comparison,
  type Expr,
  contains,
  findAll,
  interner,
  nodesOf,
} from "../expression/tree.js";
import { uniqueBy } from "../lists.js";
import { approximate, parametersNeeded } from "./constants.js";
import { enclosedTerms, enclosureOf } from "./enclosure.js";
import type { Definition, End, Equation, Problem } from "./problem.js";
import {
  endOf,
  isEnclosable,
  isHalfLine,
  isInVariableAlone,
  isVariable,
  isVarying,
  orderOfUnknown,
  ordersNamedAt,
  pinnedBy,
} from "./structure.js";

const tenTo = (power: number): Rational => Rational.of(10).pow(power);

/** Exponents are read this far inside an end, relative to its distance from 0: half the digits of a double. */
const READING_INSET = tenTo(-8);
/** A limit is read a few units of round-off inside. */
const LIMIT_INSET = { float64: Rational.of(2).pow(-50), spareDigits: 3 };
/** In u'' + γ u'/x + δ u/x², what counts as γ ≥ 1 and as δ = 0. A larger γ belongs to a stronger singularity. */
const BOUNDED = { leastGamma: 0.99, mostGamma: 100, mostDelta: 1e-3 };
/** So much of a half-line is searched for singular points inside it. */
const SEARCHED_LENGTH = 100;

/** The problem's own parameters, and each variant with one of these at 0: how a request most often makes an end singular. */
function likelyParameters(
  { parameters }: Problem,
  roots: readonly Expr[],
): (readonly Definition[])[] {
  const variants = parametersNeeded(parameters, roots).map((zeroed) =>
    parameters.map((definition) =>
      definition === zeroed ? { ...definition, value: ZERO } : definition,
    ),
  );
  return [parameters, ...variants];
}

/** From an end to a point inside. Next to 0, numbers are dense, so there the share counts twice. */
function insetAt(problem: Problem, end: End, share: Rational): Expr {
  const [a, b] = problem.interval;
  const length = isHalfLine(problem) ? ONE : sub(b, a);
  const size = mul(num(share), add(call("abs", end === "left" ? a : b), mul(num(share), length)));
  return end === "left" ? size : neg(size);
}

function at(problem: Problem, root: Expr, point: Expr): Expr {
  return substitute(root, (e) => (isVariable(problem, e) ? point : undefined));
}

/** The factors in the variable alone that the equations divide by, and that may vanish. */
export function singularFactorsOf(problem: Problem): Expr[] {
  const residuals = problem.equations.map(({ residual }) => residual);
  const leading = residuals.flatMap((residual) =>
    problem.unknowns.map(({ name, order }) => partialInUnknown(residual, name, order)),
  );
  const divisors = nodesOf(...residuals).flatMap((e) => {
    if (e.kind === "call") return e.name === "tan" ? [call("cos", e.argument)] : [];
    if (e.kind !== "binary") return [];
    return e.operator === "/"
      ? [e.right]
      : e.operator === "^" && valueOf(e.right)?.sign !== 1
        ? [e.left]
        : [];
  });
  const ends = (isHalfLine(problem) ? ["left"] : ["left", "right"]) as End[];
  const mayVanish = (factor: Expr): boolean =>
    ends.some((end, side) => {
      const point = problem.interval[side];
      const [onEnd, inside] = [
        point,
        add(point, insetAt(problem, end, Rational.ofDecimal(String(VANISHING.inside)))),
      ].map((x) => at(problem, factor, x));
      return likelyParameters(problem, [onEnd]).some((parameters) => {
        const size = Math.abs(approximate(parameters, inside));
        return size > 0 && Math.abs(approximate(parameters, onEnd)) <= VANISHING.share * size;
      });
    });
  const factors = [...leading, ...divisors]
    .flatMap(factorsOf)
    .filter((e) => isInVariableAlone(problem, e));
  return uniqueBy(factors, interner()).filter(
    (factor) =>
      mayVanish(factor) || (isEnclosable(problem, factor) && vanishesInside(problem, factor)),
  );
}

/** For the parameters' own values. */
function vanishesInside(problem: Problem, factor: Expr): boolean {
  const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
  const enclose = enclosureOf(problem, enclosedTerms(problem, factor, 1));
  return bracketZeros(enclose, 0, a, isHalfLine(problem) ? a + SEARCHED_LENGTH : b)?.length !== 0;
}

/**
 * At an end where u'' + γ u'/x = … with γ ≥ 1, one solution is unbounded, so boundedness is a
 * condition already and a given value of u is one too many. Returns what boundedness demands, the
 * equation's own limit, to be solved with in place of that value, which is then checked. If γ
 * depends on the parameters, the result chooses between the two.
 */
export function boundednessInPlaceOf(
  problem: Problem,
  condition: Equation,
  digits?: number,
): Expr | undefined {
  const [pinned, end] = [pinnedBy(condition)?.sample, endOf(problem, condition)];
  if (!pinned || !end || pinned.order !== 0 || orderOfUnknown(problem, pinned.name) !== 2)
    return undefined;
  if (end === "right" && isHalfLine(problem)) return undefined;
  // A condition on the slope states boundedness already, so the value picks among the bounded solutions.
  if (ordersNamedAt(problem, end, pinned.name).includes(1)) return undefined;
  const equation =
    problem.equations.find(({ residual }) =>
      contains(residual, (e) => isUnknown(e, pinned.name, 2)),
    )?.residual ?? ZERO;
  const [byValue, bySlope, byCurvature] = [0, 1, 2].map((order) =>
    partialInUnknown(equation, pinned.name, order),
  );
  const varies = (e: Expr): boolean => contains(e, (part) => isVarying(problem, part));
  const reading = insetAt(problem, end, READING_INSET);
  const read = (e: Expr): Expr => at(problem, div(e, byCurvature), add(pinned.at, reading));
  const gamma = mul(reading, read(bySlope));
  // With a term in u/x², the value is fixed by the equation, and the exponents are others.
  const delta = varies(byValue) ? ZERO : call("abs", mul(mul(reading, reading), read(byValue)));
  const tests: [Expr, Comparison, number][] = [
    [gamma, ">", BOUNDED.leastGamma],
    [gamma, "<", BOUNDED.mostGamma],
    [delta, "<", BOUNDED.mostDelta],
  ];
  const holds = (parameters: readonly Definition[]): boolean =>
    tests.every(
      ([e, comparison, limit]) =>
        (approximate(parameters, e) - limit) * (comparison === ">" ? 1 : -1) > 0,
    );
  if (varies(gamma) || singularFactorsOf(problem).length === 0) return undefined;
  const movable = findAll("symbol", gamma, delta).length > 0;
  if (
    !likelyParameters(problem, [gamma, delta]).some(holds) &&
    !(movable && Math.abs(approximate(problem.parameters, gamma)) > BOUNDED.mostDelta)
  )
    return undefined;

  const inset = insetAt(
    problem,
    end,
    digits === undefined ? LIMIT_INSET.float64 : tenTo(-digits - LIMIT_INSET.spareDigits),
  );
  const limit = substitute(
    at(problem, mul(div(inset, byCurvature), equation), add(pinned.at, inset)),
    (e) => {
      if (e.kind !== "unknown") return undefined;
      return e.order === orderOfUnknown(problem, e.name)
        ? ZERO
        : { ...pinned, name: e.name, order: e.order };
    },
  );
  if (!movable) return limit;
  return tests.reduceRight<Expr>(
    (then, [left, comparison, bound]) => ({
      kind: "choice",
      comparison,
      left,
      right: num(Rational.ofDecimal(String(bound))),
      then,
      otherwise: condition.residual,
    }),
    limit,
  );
}
