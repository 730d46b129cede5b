// A basis scheme's space and weighting, as calls on the runtime's shared parts.
import { gaussPoints } from "../../../numerics/gauss.js";
import type { Rational } from "../../algebra/rational.js";
import { splinePieces } from "../../derive/b-splines.js";
import { quadratureWeights, widerThan } from "../../derive/quadrature.js";
import { ONE, call, div, isZero, mul, num, sub, symbol } from "../../expression/build.js";
import { derivativeAlong } from "../../expression/derivative.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { ENDS } from "../../problem/problem.js";
import type { BasisScheme, Offsets, SpaceSpec, WeightingSpec } from "../../scheme/basis.js";
import type { Printer } from "../printer.js";
import type { ProblemCode } from "../problem-code.js";
import { type Statement, affine, assign, block, define, line } from "../statements.js";

/** A mapping that is not affine is differentiated this far beyond the equation's order. */
const SPARE_DERIVATIVES = 4;

export class PartsCode {
  /** For the top of the module. */
  readonly tables: Statement[] = [];
  private readonly scheme: BasisScheme;
  private readonly problemCode: ProblemCode;
  private readonly printer: Printer;
  private readonly highest: readonly [trial: number, test: number];

  constructor(
    scheme: BasisScheme,
    problemCode: ProblemCode,
    printer: Printer,
    highest: readonly [number, number],
  ) {
    this.scheme = scheme;
    this.problemCode = problemCode;
    this.printer = printer;
    this.highest = highest;
  }

  /** Defines `space`. */
  space(spec: SpaceSpec): Statement[] {
    const { printer } = this;
    if (spec.kind === "b-splines") {
      const { weighting } = this.scheme;
      const top = Math.max(
        spec.degree,
        weighting.kind === "integrals" ? (weighting.testDegree ?? 0) : 0,
      );
      this.table(
        "pieces",
        range(0, top).map(
          (degree) =>
            `[${splinePieces(degree)
              .map((piece) => this.list(piece))
              .join(", ")}]`,
        ),
      );
      const offsets = ([first, weights]: Offsets): string => `[${first}, ${this.list(weights)}]`;
      const rules = spec.differences.map(
        ({ derivative, central, forward, backward }) =>
          `{ derivative: ${derivative}, central: ${offsets(central)}, forward: ${offsets(forward)}, backward: ${offsets(backward)} }`,
      );
      if (rules.length > 0)
        this.table(`rules: ${printer.use("DifferenceRule")}<${printer.type}>[]`, rules);
      return [
        define(
          "space",
          `new ${printer.use("BSplines")}(real, p.interval, n, pieces, ${spec.degree}${rules.length > 0 ? ", rules" : ""})`,
        ),
      ];
    }
    if (spec.kind === "kernel") {
      this.table(
        "coefficients",
        spec.coefficients.map((row) => this.list(row)),
      );
      const parts = `{ coefficients, operator, liftFactor, shift: ${printer.expression(spec.lift.shift)}, liftSize: ${spec.lift.size} }`;
      return [
        this.listOf("operator", spec.operator),
        this.listOf("liftFactor", this.jet(spec.lift.factor)),
        define("space", `${printer.use("kernelSpace")}(real, p.interval, n, ${parts})`),
      ];
    }
    const size = affine(1, "n", spec.extra);
    if (spec.kind === "listed")
      this.table(
        "polynomials",
        spec.polynomials.map((polynomial) => this.list(polynomial)),
      );
    const jets =
      spec.kind === "listed"
        ? `${printer.use("listedJets")}(real, polynomials, ${size}, mapping)`
        : spec.kind === "bernstein"
          ? `${printer.use("bernsteinJets")}(real, ${size}, mapping)`
          : `${printer.use("recurrenceJets")}(real, (j) => [${spec.step.map((e) => printer.expression(e)).join(", ")}], ${size}, mapping)`;
    return [
      this.listOf("mapping", this.jet(spec.mapping)),
      define("jets", jets),
      define("space", `${printer.use("denseSpace")}(real, p.interval, ${size}, jets)`),
    ];
  }

  /** Defines `weighting`. */
  weighting(spec: WeightingSpec): Statement[] {
    const { printer, highest } = this;
    if (spec.kind === "knots") {
      return [
        define(
          "weighting",
          `${printer.use("knotCollocation")}(real, space, ${highest[0]}, [${spec.extra.join(", ")}], ${spec.from}, ${spec.margin})`,
        ),
      ];
    }
    if (spec.kind === "points") {
      return [
        define("shares", this.shares(spec)),
        define(
          "weighting",
          `${printer.use("pointCollocation")}(real, space, p.interval, ${highest[0]}, shares, [${spec.dropped.join(", ")}])`,
        ),
      ];
    }
    const wide = widerThan(printer.digits, spec.points);
    const points = gaussPoints(wide, spec.points);
    for (const [name, values] of [
      ["points", points],
      ["weights", quadratureWeights(wide, points)],
    ] as const) {
      this.tables.push(
        line(`const ${name} = [`),
        ...printer.tableLines(values, 1).map(line),
        line(printer.big ? "].map(real.from);" : "];"),
        line(""),
      );
    }
    const constraints = spec.constraints.map(
      ({ equation, end, weights }) =>
        `[${equation}, ${ENDS.indexOf(end)}, [${weights.map((weight) => printer.expression(this.problemCode.bind(weight))).join(", ")}]]`,
    );
    const parts = `{ points, weights, equations: ${this.scheme.integrand.length}, highest: [${highest.join(", ")}], constraints: [${constraints.join(", ")}] }`;
    return [
      define(
        "tests",
        spec.testDegree ? `new BSplines(real, p.interval, n, pieces, ${spec.testDegree})` : "space",
      ),
      define("weighting", `${printer.use("galerkin")}(real, space, tests, p.interval, ${parts})`),
    ];
  }

  private shares({ grid, extra }: Extract<WeightingSpec, { kind: "points" }>): string {
    const { printer } = this;
    const count = (more: number): string => affine(1, "n", extra + more);
    const equal = (intervals: string): string =>
      `${printer.use("equalShares")}(real, ${intervals})`;
    const cosine = printer.expression(
      div(sub(ONE, call("cos", mul({ kind: "constant", name: "pi" }, symbol("t")))), num(2)),
    );
    if (grid === "uniform") return equal(count(-1));
    if (grid === "legendre")
      return `[real.zero, ...${printer.use("gaussPoints")}(real, ${count(-2)}), real.one]`;
    if (grid === "chebyshev-lobatto") return `${equal(count(-1))}.map((t) => ${cosine})`;
    // Gauss's points lie halfway, in the angle, between Lobatto's.
    return `[real.zero, ...${equal(`2 * (${count(-2)})`)}.filter((_, i) => i % 2 === 1).map((t) => ${cosine}), real.one]`;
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
    const { problemCode, printer } = this;

    return block(`function ${name}(x: ${printer.type}): ${printer.type}[]`, [
      line(`const out: ${printer.type}[] = [];`),
      ...values.map((value, i) => assign(`out[${i}]`, problemCode.at(value, "x"))),
      line("return out;"),
    ]);
  }

  private list(values: readonly Rational[]): string {
    return `[${values.map((value) => this.printer.expression(num(value))).join(", ")}]`;
  }

  private table(declaration: string, items: readonly string[]): void {
    this.tables.push(
      line(`const ${declaration} = [`),
      ...items.map((item) => line(`  ${item},`)),
      line("];"),
      line(""),
    );
  }
}
