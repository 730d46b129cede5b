// A change of variable, x = origin + scale × s, fixes a free end and turns (−∞, b] round. The whole
// line is folded into two halves, each with its own copy of the unknowns.
import {
  ONE,
  ZERO,
  add,
  div,
  mul,
  neg,
  num,
  pow,
  rebuild,
  sample,
  sub,
  substitute,
  substituteSymbols,
  symbol,
} from "../../expression/build.js";
import { leftHalfName } from "../../../numerics/restated/charts.js";
import { INFINITY } from "../../expression/parse.js";
import { toText } from "../../expression/print.js";
import { type Expr, type ExprOf, contains, findAll, sameExpr } from "../../expression/tree.js";
import { InputError } from "../../input-error.js";
import { range } from "../../lists.js";
import { approximate, atStartValues } from "../constants.js";
import type { Chart, Equation, Problem } from "../problem.js";
import {
  interfaceOf,
  isAutonomousOnLine,
  isInfinite,
  isVariable,
  isVarying,
} from "../structure.js";

const HALF_LINE = [ZERO, symbol(INFINITY)] as const;
const OTHER_SIDE = { "+": "-", "-": "+" } as const;
/** Two shares of the interval that are closer than this are the same. */
const SAME_SHARE = 1e-12;

export function onFixedInterval(problem: Problem): Problem {
  const [a, b] = problem.interval;
  if (isInfinite(a))
    return isInfinite(b)
      ? folded(problem)
      : mapped(problem, { origin: b, scale: num(-1) }, HALF_LINE);
  if (![a, b].some((end) => contains(end, (e) => isVarying(problem, e)))) return problem;
  return isInfinite(b)
    ? mapped(problem, { origin: a, scale: ONE }, HALF_LINE)
    : mapped(problem, { origin: a, scale: sub(b, a), isStretched: true }, [ZERO, ONE]);
}

/** One copy of the problem's functions, in the new variable. */
class Copy {
  readonly nameOf: (name: string) => string;
  private readonly problem: Problem;
  private readonly chart: Chart;
  private readonly variable: string;

  constructor(
    problem: Problem,
    chart: Chart,
    variable: string,
    nameOf = (name: string): string => name,
  ) {
    this.problem = problem;
    this.chart = chart;
    this.variable = variable;
    this.nameOf = nameOf;
  }

  get isReversed(): boolean {
    return sameExpr(this.chart.scale, num(-1));
  }

  term(root: Expr): Expr {
    const { origin, scale } = this.chart;
    return substitute(root, (e) => {
      if (e.kind === "unknown") return this.scaled(e);
      return isVariable(this.problem, e)
        ? add(origin, mul(scale, symbol(this.variable)))
        : undefined;
    });
  }

  /** `at` is the new variable's value at its point. */
  sample(e: ExprOf<"sample">, at: Expr): Expr {
    return this.scaled({ ...e, at, side: e.side && this.isReversed ? OTHER_SIDE[e.side] : e.side });
  }

  integral(e: ExprOf<"integral">): Expr {
    return mul(this.isReversed ? ONE : this.chart.scale, rebuild(e, [this.term(e.operand)]));
  }

  get functions(): Required<Pick<Problem, "unknowns" | "equations" | "definitions" | "guess">> {
    const { problem, nameOf } = this;
    const { unknowns, equations, definitions = [], guess } = problem;
    return {
      unknowns: unknowns.map(({ name, order }) => ({ name: nameOf(name), order })),
      equations: equations.map((equation) => ({
        ...equation,
        residual: this.term(equation.residual),
      })),
      definitions: definitions.map(({ name, value }) => ({
        name: nameOf(name),
        value: this.term(value),
      })),
      guess: new Map([...guess].map(([name, value]) => [nameOf(name), this.term(value)])),
    };
  }

  private scaled(e: ExprOf<"unknown" | "sample">): Expr {
    return div({ ...e, name: this.nameOf(e.name) }, pow(this.chart.scale, num(e.order)));
  }
}

/** The new variable is named by its formula, so that a module's messages stay true. */
function mapped(problem: Problem, chart: Chart, interval: Problem["interval"]): Problem {
  const variable = toText(div(sub(symbol(problem.variable), chart.origin), chart.scale));
  const copy = new Copy(problem, chart, variable);
  const ends = copy.isReversed ? interval.toReversed() : interval;
  const conditions = problem.conditions.map((condition) => ({
    ...condition,
    residual: substitute(condition.residual, (e) => {
      if (e.kind === "integral") return copy.integral(e);
      if (e.kind !== "sample") return undefined;
      const end = ends[problem.interval.findIndex((point) => sameExpr(point, e.at))];
      return copy.sample(e, end ?? fixedShare(problem, chart, e, condition));
    }),
  }));
  return { ...problem, ...copy.functions, variable, interval, conditions, chart };
}

/** The new variable at an inner point, which must not move with the unknown parameters. */
function fixedShare(
  problem: Problem,
  { origin, scale }: Chart,
  e: ExprOf<"sample">,
  { place }: Equation,
): Expr {
  const share = div(sub(e.at, origin), scale);
  const shifts = problem.unknownParameters.map(
    ({ name }, i) => [name, div(add(mul(symbol(name), num(10 + i)), ONE), num(8))] as const,
  );
  const [atStart, shifted] = [share, substituteSymbols(share, new Map(shifts))].map((value) =>
    atStartValues(problem, value),
  );
  const [p, q] = [atStart, shifted].map((value) => approximate(problem.parameters, value));
  if (Math.abs(p - q) <= SAME_SHARE * Math.abs(p)) return atStart;
  const [a, b] = problem.interval.map((end) => toText(end));
  throw new InputError(
    `With a free end, an inner point must keep its place between ${a} and ${b}, as their middle does. ${toText(e.at)} does not.`,
    place,
    e.offset,
  );
}

/** The fold lies at the first point that a condition names, which moves with the parameters as that does. */
function folded(problem: Problem): Problem {
  const samples = findAll("sample", ...problem.conditions.map(({ residual }) => residual));
  const pin = samples.find(({ at }) => !isInfinite(at))?.at;
  const origin = pin ?? ZERO;
  const variable = `|${toText(sub(symbol(problem.variable), origin))}|`;
  const right = new Copy(problem, { origin, scale: ONE }, variable);
  const left = new Copy(problem, { origin, scale: num(-1) }, variable, leftHalfName);
  const halfOf = ({ at, side }: ExprOf<"sample">): Copy =>
    (sameExpr(at, origin) ? side === "-" : approximate(problem.parameters, sub(at, origin)) < 0)
      ? left
      : right;
  const onHalf = (e: ExprOf<"sample">): Expr => {
    const half = halfOf(e);
    if (sameExpr(e.at, origin)) return half.sample({ ...e, side: undefined }, ZERO);
    const offset = sub(e.at, origin);
    return half.sample(e, isInfinite(e.at) ? HALF_LINE[1] : half === left ? neg(offset) : offset);
  };
  const inHalves = (condition: Equation): Equation => {
    const tied = interfaceOf(condition);
    return {
      place: condition.place,
      residual: substitute(condition.residual, (e) => {
        if (e.kind === "integral") return add(right.integral(e), left.integral(e));
        return e.kind === "sample" ? onHalf(e) : undefined;
      }),
      replaces: tied && { name: halfOf(tied).nameOf(tied.name), order: tied.order },
    };
  };
  const replaced = problem.conditions.flatMap((condition) => interfaceOf(condition) ?? []);
  const joins = problem.unknowns.flatMap(({ name, order }) =>
    range(0, order - 1)
      .filter(
        (d) => !replaced.some((e) => e.name === name && e.order === d && sameExpr(e.at, origin)),
      )
      .map((d): Equation => {
        const value = sample(name, d, origin) as ExprOf<"sample">;
        return {
          residual: sub(value, { ...value, side: "-" }),
          place: { text: "The two halves join smoothly" },
        };
      }),
  );
  const [one, other] = [right.functions, left.functions];
  return {
    ...problem,
    variable,
    interval: HALF_LINE,
    unknowns: [...one.unknowns, ...other.unknowns],
    equations: [...one.equations, ...other.equations],
    definitions: [...one.definitions, ...other.definitions],
    guess: new Map([...one.guess, ...other.guess]),
    conditions: [...problem.conditions, ...joins].map(inHalves),
    chart: { origin, scale: ONE, isFolded: true, isShiftable: !pin && isAutonomousOnLine(problem) },
  };
}
