import { Rational } from "../algebra/rational.js";
import {
  ONE,
  ZERO,
  add,
  call,
  div,
  mul,
  num,
  sample,
  sub,
  substitute,
  substituteSymbols,
  sum,
  symbol,
  unknown,
} from "../expression/build.js";
import { toText } from "../expression/print.js";
import { type Expr, findAll } from "../expression/tree.js";
import { uniqueBy } from "../lists.js";
import { applied, clampedClass } from "./generic.js";
import { ENDS, type Equation, type Problem, type Unknown } from "./problem.js";
import {
  conditionsAt,
  derivativesUsed,
  explicitForm,
  hasFluxes,
  isLinear,
  orderOfUnknown,
  ordersNamedAt,
  pinnedBy,
  unknownNumber,
} from "./structure.js";

const X = symbol("x");
const fraction = (numerator: number, denominator: number): Expr =>
  num(Rational.of(numerator, denominator));

export interface Likeness {
  /** The equations' left side, with what the given problem makes it equal to. */
  readonly operator?: {
    readonly coefficients: readonly Expr[];
    readonly rightSides: readonly Expr[];
  };
  /** For a scheme that may be singular at an end: the middle half of the given interval, and not [0, 1]. */
  readonly avoidsEnds?: boolean;
}

/**
 * A well-behaved problem with a known solution and the structure of the given one: the
 * same unknowns and orders, the same derivatives in the equations, and the same values in the
 * conditions. A family derives the same scheme for both, so this one can confirm its order.
 */
export function manufacturedLike(
  problem: Problem,
  { operator, avoidsEnds }: Likeness = {},
): Problem {
  const [a, b] = problem.generic ? [ZERO, ONE] : problem.interval;
  const inside = (quarters: number): Expr => add(a, mul(fraction(quarters, 4), sub(b, a)));
  const interval = avoidsEnds ? ([inside(1), inside(3)] as const) : ([ZERO, ONE] as const);
  const exact = new Map(problem.unknowns.map(({ name }, j) => [name, manufacturedSolution(j)]));
  const solution = (name: string, order: number): Expr =>
    manufacturedSolution(unknownNumber(problem, name), order);
  const balanced = (side: Expr): Equation => {
    const forcing = substitute(side, (e) => {
      if (e.kind === "unknown") return solution(e.name, e.order);
      return e.kind === "sample"
        ? substituteSymbols(solution(e.name, e.order), new Map([["x", e.at]]))
        : undefined;
    });
    return { residual: sub(side, forcing), place: { text: `${toText(side)} = …` } };
  };
  return {
    name: "Manufactured problem",
    variable: "x",
    interval,
    parameters: problem.parameters.filter(({ name }) => name !== "x"),
    unknownParameters: [],
    unknowns: problem.unknowns,
    equations: equationSides(problem, operator).map(balanced),
    conditions: conditionSides(problem, interval).map(balanced),
    guess: new Map(),
    exact,
    coincidences: [],
  };
}

/** A scheme treats like unknowns alike, so a few of them show its order as well as many. */
const REPRESENTATIVES = { least: 2, most: 3 };

/** A small system in some of a large one's unknowns, one of each kind, to manufacture a problem like. */
export function representativeOf(problem: Problem): Problem {
  const kindOf = ({ name, order }: Unknown): string =>
    JSON.stringify([order, ...ENDS.map((end) => ordersNamedAt(problem, end, name))]);
  // To the kernel, an algebraic unknown is one of first order.
  const differential = problem.unknowns.filter(({ order }) => order > 0);
  const kinds = uniqueBy(differential, kindOf).slice(0, REPRESENTATIVES.most);
  const others = differential.filter((each) => !kinds.includes(each));
  const kept = [...kinds, ...others].slice(0, Math.max(kinds.length, REPRESENTATIVES.least));
  if (kept.length === problem.unknowns.length) return problem;

  const isKept = ({ name }: { name: string }): boolean => kept.some((each) => each.name === name);
  const lower = sum(
    derivativesUsed(problem).filter((e) => isKept(e) && e.order < orderOfUnknown(problem, e.name)),
  );
  const own = problem.conditions.filter(({ residual }) =>
    findAll("sample", residual).every(
      (e) => isKept(e) && e.order <= orderOfUnknown(problem, e.name),
    ),
  );
  const clamped = ENDS.flatMap((end, side) =>
    kept.flatMap(({ name, order }) =>
      clampedClass(order)[end].map((d) => sample(name, d, problem.interval[side])),
    ),
  );
  const stated = (residual: Expr): Equation => ({ residual, place: { text: toText(residual) } });
  return {
    ...problem,
    unknowns: kept,
    equations: kept.map(({ name, order }) =>
      stated(sub(unknown(name, order), isLinear(problem) ? lower : call("sin", lower))),
    ),
    conditions: own.length === clamped.length ? own : clamped.map(stated),
  };
}

/**
 * A derivative of exp(x/2) sin(ωx + 1), which is entire, has no symmetry, and has no derivative
 * that vanishes at an end. Each is exp(x/2) (A sin + B cos), and so stays short.
 */
export function manufacturedSolution(index: number, order = 0): Expr {
  const [growth, omega] = [Rational.of(1, 2), Rational.of(3 + index, 2)];
  let [a, b] = [Rational.of(1), Rational.of(0)];
  for (let d = 0; d < order; d++)
    [a, b] = [growth.mul(a).sub(omega.mul(b)), growth.mul(b).add(omega.mul(a))];
  const phase = add(mul(num(omega), X), ONE);
  const wave = add(mul(num(a), call("sin", phase)), mul(num(b), call("cos", phase)));
  return mul(call("exp", div(X, num(2))), wave);
}

function equationSides(problem: Problem, operator: Likeness["operator"]): Expr[] {
  const lower = derivativesUsed(problem, operator?.rightSides).filter(
    ({ name, order }) => order < orderOfUnknown(problem, name),
  );
  return problem.unknowns.map(({ name, order }, i) => {
    const [top, own] = [
      operator ? applied(operator.coefficients, name) : unknown(name, order),
      unknown(name),
    ];
    const coupling = lower.map((e, j) => mul(div(add(ONE, X), num(4 + 3 * j + 2 * i)), e));
    const implicit = explicitForm(problem) ? ZERO : div(call("atan", top), num(5));
    return sub(
      add(top, implicit),
      sum([
        div(isLinear(problem) ? own : add(own, div(call("sin", own), num(3))), num(2)),
        ...coupling,
      ]),
    );
  });
}

function conditionSides(problem: Problem, interval: Problem["interval"]): Expr[] {
  const separated =
    ENDS.flatMap((end) => conditionsAt(problem, end)).length === problem.conditions.length &&
    !hasFluxes(problem);
  return ENDS.flatMap((end, side) => {
    const at = interval[side];
    if (!separated || problem.unknownParameters.length > 0) {
      return problem.unknowns.flatMap(({ name, order }) =>
        clampedClass(order)[end].map((d) => sample(name, d, at)),
      );
    }
    return conditionsAt(problem, end).map((condition, i) => {
      const pinned = pinnedBy(condition)?.sample;
      const samples = pinned ? [pinned] : findAll("sample", condition.residual);
      // Signs as in a dissipative Robin condition, and sizes that differ from row to row.
      const weight = (name: string, order: number): Expr =>
        num(
          Rational.of(
            side === 0 && order % 2 === 1 ? -1 : 1,
            1 + order + unknownNumber(problem, name),
          ).pow(i + 1),
        );
      return sum(
        samples.map(({ name, order }) => mul(weight(name, order), sample(name, order, at))),
      );
    });
  });
}
