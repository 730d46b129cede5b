// The functions of splinegen/numerics by which a module finds the weights that plain arithmetic cannot give.
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { isOfEquation } from "../../derive/relation.js";
import {
  ONE,
  div,
  fromPolynomial,
  mul,
  substituteSymbols,
  symbol,
} from "../../expression/build.js";
import { partialInSymbol } from "../../expression/derivative.js";
import { toText } from "../../expression/print.js";
import { toPolynomial } from "../../expression/to-polynomial.js";
import { toSeries } from "../../expression/to-series.js";
import { type Expr, findAll } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import { derivativeInX, operatorOf, problemName } from "../../weights/context.js";
import { unlessTooLong } from "../../weights/formula-rule.js";
import { linearParts } from "../../weights/probe.js";
import type { Context, WeightRule } from "../../weights/rule.js";
import { isShiftInvariant } from "../../weights/spaces.js";
import { returning } from "../code/statements.js";
import {
  REAL,
  arrowOver,
  data,
  invoke,
  record,
  runtime,
  stackedList,
  stackedRecord,
} from "../code/values.js";
import { type Block, Names } from "./blocks.js";

type Fit = Extract<WeightRule, { kind: "fit" }>;

export interface FitFunction {
  readonly callee: Expr;
  /** Whether the weights depend on where the row lies, and on the size of its step. */
  readonly needsPoint: boolean;
  readonly needsStep: boolean;
  /** The arguments of a call. */
  readonly points: readonly Fit["form"][number]["at"][];
  readonly factors: readonly Polynomial[];
  readonly inputs: readonly string[];
}

/** A weight that is a function of one small quantity, such as θ. */
export interface SeriesFunctions {
  readonly variable: Expr;
  readonly value: Expr;
  slope(): Expr;
}

/** With so many terms, a series in θ reaches float64's precision about as far as its closed form cancels. */
const SERIES_TERMS = 32;
const LARGEST_RADIUS = 2;
const NEGLIGIBLE_TERM = 2 ** -55;
const VARIABLE = "theta";

/** Each function is defined once, in the block of the mesh. Labels are what its messages call the weights. */
export class WeightFunctions {
  private readonly block: Block;
  private readonly known = new Map<string, Expr>();
  private readonly fits = new Map<Fit, FitFunction>();

  constructor(block: Block) {
    this.block = block;
  }

  /** Takes the symbols of the expression, and gives a list of one value. */
  wide(name: string, label: string, value: Expr): { callee: Expr; inputs: string[] } {
    const inputs = symbolsIn([value]);
    const callee = this.once(name, `wide ${toText(value)}`, () =>
      invoke(
        runtime("wideWeights"),
        REAL,
        data([label]),
        formulas(inputs, [value]),
        data(inputs.map((input) => problemName(input) ?? input)),
      ),
    );
    return { callee, inputs };
  }

  /** For float64 alone. Undefined unless one multiple of h is all that the weight depends on. */
  series(name: string, label: string, value: Expr): SeriesFunctions | undefined {
    const found = unlessTooLong(() => inOneVariable(value));
    if (!found) return undefined;
    const { variable, closedForm, series } = found;
    const defined = (hint: string, e: Expr, coefficients: readonly number[]): Expr =>
      this.once(hint, `series ${toText(e)}`, () =>
        invoke(
          runtime("seriesWeight"),
          data(label),
          formulas([VARIABLE], [e]),
          [...coefficients],
          radiusOf(coefficients),
        ),
      );
    return {
      variable,
      value: defined(name, closedForm, series),
      slope: () =>
        defined(
          `${name}Slope`,
          partialInSymbol(closedForm, VARIABLE),
          series.slice(1).map((c, j) => c * (j + 1)),
        ),
    };
  }

  fit(rule: Fit, labels: readonly string[], context: Context): FitFunction {
    const known = this.fits.get(rule) ?? this.newFit(rule, labels, context);
    this.fits.set(rule, known);
    return known;
  }

  private newFit(
    { names, form, tests }: Fit,
    labels: readonly string[],
    context: Context,
  ): FitFunction {
    const { count, functions, knots = [], green } = tests;
    const operatorFor = (item: Fit["form"][number]): readonly Expr[] | undefined =>
      context.operator && isOfEquation(item, context.m)
        ? operatorOf(context.operator, item.derivative - context.m)
        : undefined;
    const operators = form.map(operatorFor);
    const shapes = [...(functions ?? []), ...(functions && green ? [green] : [])];
    const inputs = symbolsIn([...shapes, ...operators.flatMap((each) => each ?? [])]).filter(
      (name) => name !== "x",
    );
    const inX = (values: readonly Expr[]): Expr => formulas(["x", ...inputs], values);
    const derivatives = (values: readonly Expr[]): Expr =>
      stackedList(
        range(0, Math.max(...form.map(({ derivative }) => derivative))).map((d) =>
          inX(values.map((value) => derivativeInX(value, d))),
        ),
      );
    const terms = form.flatMap(({ weight }, sample) =>
      linearParts(weight, names).flatMap((factor, j) =>
        factor.isZero ? [] : [{ factor, pair: [sample, j < names.length ? j : -1] }],
      ),
    );
    const samples = form.map(({ derivative }, i) =>
      record({ derivative, operator: operators[i] && inX(operators[i]) }),
    );
    const fit = stackedRecord({
      names: data(labels),
      samples: context.operator ? stackedList(samples) : samples,
      terms: data(terms.map(({ pair }) => pair)),
      count,
      functions: functions && derivatives(functions),
      knots: knots.length > 0 ? knots.map((_, j) => form.length + j) : undefined,
      green: functions && green && derivatives([green]),
    });
    const dependsOnX = symbolsIn(context.operator ?? []).includes("x");
    return {
      callee: this.block.define("fit", invoke(runtime("fittedWeights"), REAL, fit)),
      needsPoint: functions !== undefined && (dependsOnX || !isShiftInvariant(functions, context)),
      needsStep: functions !== undefined,
      points: [...form.map(({ at }) => at), ...knots],
      factors: terms.map(({ factor }) => factor),
      inputs,
    };
  }

  private once(name: string, key: string, make: () => Expr): Expr {
    const callee = this.known.get(key) ?? this.block.define(`${name}Of`, make());
    this.known.set(key, callee);
    return callee;
  }
}

function symbolsIn(values: readonly Expr[]): string[] {
  return [...new Set(findAll("symbol", ...values).map(({ name }) => name))];
}

/** (wide, …inputs) => [values], for any arithmetic. */
function formulas(inputs: readonly string[], values: readonly Expr[]): Expr {
  const names = new Names();
  const safe = inputs.map((name) =>
    name === "x" || name === "h" ? name : names.fresh(problemName(name) ?? name),
  );
  const renamed = new Map(inputs.map((name, i) => [name, symbol(safe[i])]));
  return arrowOver("wide", safe, [
    returning(values.map((value) => substituteSymbols(value, renamed))),
  ]);
}

function inOneVariable(
  value: Expr,
): { variable: Expr; closedForm: Expr; series: number[] } | undefined {
  const monomials = findAll("call", value).flatMap(
    ({ argument }) => toPolynomial(argument).monomials,
  );
  const [unit, another] = uniqueBy(monomials, ({ powers }) => powers.join());
  if (!unit || another || new Map(unit.powers).get("h") !== 1) return undefined;
  const rate = Polynomial.of([{ ...unit, coefficient: Rational.ONE }]).coefficient("h", 1);
  const series = toSeries(
    substituteSymbols(value, new Map([["h", div(symbol(VARIABLE), fromPolynomial(rate))]])),
    VARIABLE,
    SERIES_TERMS,
  );
  if (
    series.isZero ||
    series.symbols.some((name) => name !== VARIABLE) ||
    series.powersOf(VARIABLE)[0] < 0
  )
    return undefined;
  const withUnitRate = new Map([
    ...rate.symbols.map((name) => [name, ONE] as const),
    ["h", symbol(VARIABLE)],
  ]);
  return {
    variable: mul(fromPolynomial(rate), symbol("h")),
    closedForm: substituteSymbols(value, withUnitRate),
    series: range(0, SERIES_TERMS - 1).map(
      (power) => series.coefficient(VARIABLE, power).constant?.toNumber() ?? 0,
    ),
  };
}

/** How far out the last terms are still negligible beside the first. */
function radiusOf(series: readonly number[]): number {
  const [first, ...rest] = series.flatMap((c, power) => (c === 0 ? [] : [power]));
  const radii = rest
    .slice(-2)
    .map(
      (power) =>
        Math.abs((NEGLIGIBLE_TERM * series[first]) / series[power]) ** (1 / (power - first)),
    );
  return Number(Math.min(LARGEST_RADIUS, ...radii).toPrecision(2));
}
