// A basis scheme's space and weighting, as calls on the runtime's shared parts.
import { gaussPoints } from "../../../numerics/gauss.js";
import type { Rational } from "../../algebra/rational.js";
import { splinePieces } from "../../derive/b-splines.js";
import { quadratureWeights, widerThan } from "../../derive/quadrature.js";
import { ONE, ZERO, call, div, isZero, mul, num, sub, symbol } from "../../expression/build.js";
import { derivativeAlong } from "../../expression/derivative.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { ENDS } from "../../problem/problem.js";
import type { BasisScheme, Offsets, SpaceSpec, WeightingSpec } from "../../scheme/basis.js";
import { type Index, affine, plus } from "../code/indices.js";
import type { Statement, Type } from "../code/nodes.js";
import { BLANK, assign, define, procedure, returning } from "../code/statements.js";
import {
  type Operand,
  type Parameter,
  REAL,
  arrow,
  infix,
  instance,
  invoke,
  list,
  load,
  member,
  named,
  record,
  runtime,
  shorthand,
  spread,
  stackedList,
  table,
  typed,
  whole,
} from "../code/values.js";
import { INTERVAL, type ProblemCode } from "../problem-code.js";

/** A mapping that is not affine is differentiated this far beyond the equation's order. */
const SPARE_DERIVATIVES = 4;

const N = whole("n");
const SPACE = named("space");

export class PartsCode {
  /** For the top of the module. */
  readonly tables: Statement[] = [];
  private readonly scheme: BasisScheme;
  private readonly problemCode: ProblemCode;
  private readonly digits: number | undefined;
  private readonly highest: readonly [trial: number, test: number];

  constructor(
    scheme: BasisScheme,
    problemCode: ProblemCode,
    digits: number | undefined,
    highest: readonly [number, number],
  ) {
    this.scheme = scheme;
    this.problemCode = problemCode;
    this.digits = digits;
    this.highest = highest;
  }

  /** Defines `space`. */
  space(spec: SpaceSpec): Statement[] {
    if (spec.kind === "b-splines") {
      const { weighting } = this.scheme;
      const top = Math.max(
        spec.degree,
        weighting.kind === "integrals" ? (weighting.testDegree ?? 0) : 0,
      );
      this.tabulate(
        "pieces",
        stackedList(range(0, top).map((degree) => splinePieces(degree).map(reals))),
      );
      const offsets = ([first, weights]: Offsets): Operand => [first, reals(weights)];
      const rules = spec.differences.map(({ derivative, central, forward, backward }) =>
        record({
          derivative,
          central: offsets(central),
          forward: offsets(forward),
          backward: offsets(backward),
        }),
      );
      if (rules.length === 0) return [define("space", bSplines(spec.degree))];
      this.tabulate(typed("rules", { listOf: { runtime: "DifferenceRule" } }), stackedList(rules));
      return [define("space", bSplines(spec.degree, named("rules")))];
    }
    if (spec.kind === "kernel") {
      this.tabulate("coefficients", stackedList(spec.coefficients.map(reals)));
      const parts = record({
        ...shorthand("coefficients", "operator", "liftFactor"),
        shift: spec.lift.shift,
        liftSize: spec.lift.size,
      });
      return [
        this.listOf("operator", spec.operator),
        this.listOf("liftFactor", this.jet(spec.lift.factor)),
        define("space", shared("kernelSpace", INTERVAL, N, parts)),
      ];
    }
    const [size, mapping] = [plus("n", spec.extra), named("mapping")];
    if (spec.kind === "listed")
      this.tabulate("polynomials", stackedList(spec.polynomials.map(reals)));
    const jets =
      spec.kind === "listed"
        ? shared("listedJets", named("polynomials"), size, mapping)
        : spec.kind === "bernstein"
          ? shared("bernsteinJets", size, mapping)
          : shared("recurrenceJets", arrow(["j"], list(spec.step)), size, mapping);
    return [
      this.listOf("mapping", this.jet(spec.mapping)),
      define("jets", jets),
      define("space", shared("denseSpace", INTERVAL, size, named("jets"))),
    ];
  }

  /** Defines `weighting`. */
  weighting(spec: WeightingSpec): Statement[] {
    const { highest } = this;
    if (spec.kind === "knots") {
      const { extra, from, margin } = spec;
      return [
        define("weighting", shared("knotCollocation", SPACE, highest[0], extra, from, margin)),
      ];
    }
    if (spec.kind === "points") {
      return [
        define("shares", shares(spec)),
        define(
          "weighting",
          shared("pointCollocation", SPACE, INTERVAL, highest[0], named("shares"), spec.dropped),
        ),
      ];
    }
    const wide = widerThan(this.digits, spec.points);
    const points = gaussPoints(wide, spec.points);
    this.tabulate("points", table(points));
    this.tabulate("weights", table(quadratureWeights(wide, points)));
    const parts = record({
      ...shorthand("points", "weights"),
      equations: this.scheme.integrand.length,
      highest,
      constraints: spec.constraints.map(({ equation, end, weights }) => [
        equation,
        ENDS.indexOf(end),
        weights.map((weight) => this.problemCode.bind(weight)),
      ]),
    });
    return [
      define("tests", spec.testDegree ? bSplines(spec.testDegree) : SPACE),
      define("weighting", shared("galerkin", SPACE, named("tests"), INTERVAL, parts)),
    ];
  }

  /** A function's derivatives, up to the last that is not zero. */
  private jet(e: Expr): Expr[] {
    const { variable } = this.problemCode.problem;
    const derivatives = range(0, this.highest[0] + SPARE_DERIVATIVES).map((d) =>
      derivativeAlong(e, variable, d),
    );
    return derivatives.slice(0, 1 + derivatives.findLastIndex((derivative) => !isZero(derivative)));
  }

  private listOf(name: string, values: readonly Expr[]): Statement {
    const result: Type = { listOf: "real" };
    const body = [
      define(typed("out", result), []),
      ...values.map((value, i) => assign(load("out", i), this.problemCode.at(value))),
      returning(named("out")),
    ];
    return procedure(name, [typed("x", "real")], body, result);
  }

  private tabulate(name: Parameter, value: Expr): void {
    this.tables.push(define(name, value), BLANK);
  }
}

/** A call on one of the runtime's parts, each of which takes the arithmetic first. */
function shared(name: string, ...args: readonly Operand[]): Expr {
  return invoke(runtime(name), REAL, ...args);
}

function bSplines(degree: number, ...rules: readonly Expr[]): Expr {
  return instance(runtime("BSplines"), REAL, INTERVAL, N, named("pieces"), degree, ...rules);
}

function reals(values: readonly Rational[]): Expr[] {
  return values.map((value) => num(value));
}

function shares({ grid, extra }: Extract<WeightingSpec, { kind: "points" }>): Expr {
  const count = (more: number): Index => plus("n", extra + more);
  const withEnds = (inner: Expr): Expr => list([ZERO, spread(inner), ONE]);
  const cosine = div(
    sub(ONE, call("cos", mul({ kind: "constant", name: "pi" }, symbol("t")))),
    num(2),
  );
  const projected = (angles: Expr): Expr => invoke(member(angles, "map"), arrow(["t"], cosine));
  if (grid === "uniform") return shared("equalShares", count(-1));
  if (grid === "legendre") return withEnds(shared("gaussPoints", count(-2)));
  if (grid === "chebyshev-lobatto") return projected(shared("equalShares", count(-1)));
  // Gauss's points lie halfway, in the angle, between Lobatto's.
  const isOdd = arrow(["_", "i"], infix(infix(whole("i"), "%", 2), "===", 1));
  return withEnds(
    projected(invoke(member(shared("equalShares", affine(2, count(-2))), "filter"), isOdd)),
  );
}
