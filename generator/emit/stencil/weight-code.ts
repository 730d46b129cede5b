// A row's weights as code. Each is computed at the earliest stage at which all its inputs are known.
import { signedContent } from "../../algebra/fraction.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { THETA } from "../../derive/taylor.js";
import {
  ONE,
  ZERO,
  add,
  call,
  div,
  fromPolynomial,
  isZero,
  mul,
  num,
  sub,
  substituteSymbols,
  symbol,
} from "../../expression/build.js";
import { partialInSymbol } from "../../expression/derivative.js";
import { toText } from "../../expression/print.js";
import { type Expr, contains, findAll, interner } from "../../expression/tree.js";
import { InputError } from "../../input-error.js";
import type { Row } from "../../scheme/stencil.js";
import { partialOrder, problemName, unmarked, writtenOut } from "../../weights/context.js";
import { positionOf, ratioDistance } from "../../weights/frame.js";
import { linearParts } from "../../weights/probe.js";
import { type WeightRule, formulasOf, namesOf } from "../../weights/rule.js";
import { REAL, asReal, data, load, member, pureCall, runtime } from "../code/values.js";
import type { ProblemCode } from "../problem-code.js";
import { type Block, type Blocks, type Linearised, combined, constant } from "./blocks.js";
import type { WeightFunctions } from "./weight-functions.js";

export const STAGE = { mesh: 0, row: 1, iterate: 2 } as const;

export interface Staged extends Linearised {
  readonly stage: (typeof STAGE)[keyof typeof STAGE];
}

/** What a row's weights need to know of the place where it stands. */
export interface Surroundings {
  /** An end row is one row, so what belongs to it belongs to the mesh. */
  readonly isInterior: boolean;
  /** Of the row's point 0. */
  readonly x: Expr;
  /** So many steps after the row's own h. */
  step(distance: number): Expr;
  partial(derivative: number): Staged;
}

export interface Kernel {
  readonly blocks: Blocks;
  readonly functions: WeightFunctions;
  readonly problemCode: ProblemCode;
  /** Undefined for float64. */
  readonly digits: number | undefined;
}

const LONGEST_LABEL = 40;

export class WeightCode {
  /** Those that change with the iterate, as `of` has given them. */
  readonly varying = new Set<Linearised>();
  private readonly row: Pick<Row, "context" | "rules" | "frame" | "line">;
  private readonly place: Surroundings;
  private readonly kernel: Kernel;
  private readonly intern = interner();
  private readonly byExpr = new Map<Expr, Staged>();
  private readonly byName = new Map<string, Staged | undefined>();

  constructor(row: WeightCode["row"], place: Surroundings, kernel: Kernel) {
    this.row = row;
    this.place = place;
    this.kernel = kernel;
  }

  /** Code for the iterations. Multiples of one polynomial share its value. */
  readonly of = (weight: Polynomial): Expr => {
    if (weight.constant) return num(weight.constant);
    const scale = signedContent(weight);
    return mul(num(scale), this.ofExpr(fromPolynomial(weight.mul(Rational.ONE.div(scale)))));
  };

  /** The same for any expression in the row's symbols. */
  ofExpr(value: Expr): Expr {
    const staged = this.evaluated(value, "w", true);
    if (staged.gradient.size > 0) this.varying.add(staged);
    return this.inIteration(staged);
  }

  inIteration(staged: Staged): Expr {
    return this.readAt(STAGE.iterate, staged);
  }

  /** For a term of the problem at a point that is no node. */
  atRow(hint: string, value: Expr): Staged {
    return { ...constant(this.blockFor(this.rowStage).define(hint, value)), stage: this.rowStage };
  }

  /** The point so far from the row's own, as code for the row's block. */
  point(at: Rational): Expr {
    const { frame, context } = this.row;
    const offset = mul(fromPolynomial(positionOf(at, frame, context)), symbol("h"));
    return this.evaluated(add(symbol("x"), offset), "point", false).value;
  }

  private get rowStage(): Staged["stage"] {
    return this.place.isInterior ? STAGE.row : STAGE.mesh;
  }

  private blockFor(stage: Staged["stage"]): Block {
    const { blocks } = this.kernel;
    return [blocks.mesh, blocks.rows, this.place.isInterior ? blocks.interior : blocks.ends][stage];
  }

  private readAt(stage: Staged["stage"], staged: Staged): Expr {
    const isEarlier = staged.stage === STAGE.row && stage === STAGE.iterate;
    return isEarlier ? this.kernel.blocks.kept(staged.value) : staged.value;
  }

  /** The latest of their stages, and the code that reads them there. */
  private together(inputs: readonly Staged[]): { stage: Staged["stage"]; args: Expr[] } {
    const stage = Math.max(STAGE.mesh, ...inputs.map((input) => input.stage)) as Staged["stage"];
    return { stage, args: inputs.map((input) => this.readAt(stage, input)) };
  }

  private evaluated(value: Expr, hint: string, isWeight: boolean): Staged {
    const isParameter = (name: string): boolean =>
      this.row.context.parameters.some((each) => each.name === name);
    if (value.kind === "symbol" && !(isWeight && isParameter(value.name)))
      return this.named(value.name);
    const key = this.intern(value);
    const staged =
      this.byExpr.get(key) ?? (isWeight ? this.weight(value, hint) : this.plain(value, hint));
    this.byExpr.set(key, staged);
    return staged;
  }

  private named(name: string): Staged {
    const known = this.byName.get(name);
    if (known) return known;
    if (this.byName.has(name))
      throw new InputError(
        `The weight ${name} depends on itself, through the arguments at which a partial of f is taken. Give f[0] estimates whose weights are fixed.`,
      );
    this.byName.set(name, undefined);
    const staged = this.newlyNamed(name);
    this.byName.set(name, staged);
    return staged;
  }

  private newlyNamed(name: string): Staged {
    const { context, rules = [], frame } = this.row;
    const { place, rowStage } = this;
    const fixed = (value: Expr): Staged => ({ ...constant(value), stage: STAGE.mesh });
    const rule = rules.find((each) => namesOf(each).includes(name));
    if (rule?.kind === "formula") return this.evaluated(rule.value, name, true);
    if (rule) {
      const values = this.solved(rule);
      values.forEach((value, j) => this.byName.set(rule.names[j], value));
      return values[rule.names.indexOf(name)];
    }
    const parameter = context.parameters.find((each) => each.name === name);
    if (parameter) return this.evaluated(parameter.value, name, false);
    const [distance, derivative] = [ratioDistance(name, context), partialOrder(name, context)];
    if (distance !== undefined) return this.atRow(name, div(place.step(distance), place.step(0)));
    if (derivative !== undefined) return place.partial(derivative);
    if (name === "x") return { ...constant(place.x), stage: rowStage };
    if (name === "h") return { ...constant(place.step(0)), stage: frame ? rowStage : STAGE.mesh };
    if (name === "n") return fixed(asReal("n"));
    return fixed(this.kernel.problemCode.bind(symbol(problemName(name) ?? name)));
  }

  /** In the module's own arithmetic. */
  private plain(value: Expr, hint: string, checked = (code: Expr): Expr => code): Staged {
    const names = [...new Set(findAll("symbol", value).map(({ name }) => name))];
    const inputs = names.map((name) => this.named(name));
    const { stage, args: read } = this.together(inputs);
    // As a number, 0 would fold a product whose other factor is infinite.
    const args = read.map((arg) => (isZero(arg) ? member(REAL, "zero") : arg));
    const bound = (e: Expr): Expr =>
      substituteSymbols(e, new Map(names.map((name, i) => [name, args[i]])));
    const slopes = names.map((name, i) =>
      inputs[i].gradient.size > 0 ? bound(partialInSymbol(value, name)) : ZERO,
    );
    const code = stage === STAGE.iterate ? bound(value) : checked(bound(value));
    return {
      stage,
      value: this.blockFor(stage).define(hint, code),
      gradient: combined(inputs, slopes),
    };
  }

  /** A closed form with functions in it may cancel, or be 0/0, so it has an arithmetic of its own. */
  private weight(value: Expr, hint: string): Staged {
    const { context, rules } = this.row;
    // That arithmetic cannot branch, so a parameter that does stays an input.
    const parameters = context.parameters.filter(
      (each) => findAll("choice", each.value).length === 0,
    );
    const whole = ["h", THETA].reduce(
      (e, name) => writtenOut(e, { ...context, parameters }, name),
      substituteSymbols(value, formulasOf(rules)),
    );
    const divides = (e: Expr): boolean =>
      e.kind === "binary" && e.operator === "/" && e.right.kind !== "number";
    const finite = (code: Expr): Expr =>
      pureCall(runtime("finiteWeight"), REAL, data(this.label(hint, value)), code);
    if (!contains(whole, ({ kind }) => kind === "call"))
      return this.plain(value, hint, contains(value, divides) ? finite : undefined);
    const names = findAll("symbol", whole).map(({ name }) => name);
    const { stage } = this.together(names.map((name) => this.named(name)));
    if (stage === STAGE.mesh) return this.wide(whole, hint);
    if (!names.includes("h")) return this.plain(value, hint, finite);
    const series =
      this.kernel.digits === undefined &&
      this.kernel.functions.series(hint, this.label(hint, whole), whole);
    if (!series) return this.wide(whole, hint);
    const variable = this.evaluated(series.variable, THETA, false);
    const slope = variable.gradient.size > 0 ? pureCall(series.slope(), variable.value) : ZERO;
    return {
      stage: variable.stage,
      value: this.blockFor(variable.stage).define(hint, pureCall(series.value, variable.value)),
      gradient: combined([variable], [slope]),
    };
  }

  private wide(value: Expr, hint: string, withGradient = true): Staged {
    const { callee, inputs: names } = this.kernel.functions.wide(
      hint,
      this.label(hint, value),
      value,
    );
    const inputs = names.map((name) => this.named(name));
    const { stage, args } = this.together(inputs);
    const slopes = names.map((name, i) =>
      withGradient && inputs[i].gradient.size > 0
        ? this.readAt(stage, this.wide(partialInSymbol(value, name), `${hint}Slope`, false))
        : ZERO,
    );
    return {
      stage,
      value: this.blockFor(stage).define(hint, load(pureCall(callee, ...args), 0)),
      gradient: combined(inputs, slopes),
    };
  }

  private solved(rule: Exclude<WeightRule, { kind: "formula" }>): Staged[] {
    const { frame, context } = this.row;
    const staged = (value: Polynomial): Staged => this.evaluated(fromPolynomial(value), "w", true);
    const labels = rule.names.map((name) => this.label(name));
    if (rule.kind === "system") {
      const width = rule.names.length + 1;
      const entries = rule.conditions.flatMap((condition) =>
        linearParts(condition, rule.names).map(staged),
      );
      return this.called(rule.names, entries, (args) =>
        pureCall(
          runtime("solvedWeights"),
          REAL,
          data(labels),
          rule.conditions.map((_, i) => args.slice(i * width, (i + 1) * width)),
        ),
      );
    }
    const fit = this.kernel.functions.fit(rule, labels, context);
    const groups = [
      [fit.needsPoint ? symbol("x") : ZERO, fit.needsStep ? symbol("h") : ONE].map((e) =>
        this.evaluated(e, "w", false),
      ),
      fit.points.map((at) =>
        this.evaluated(fromPolynomial(positionOf(at, frame, context)), "at", false),
      ),
      fit.factors.map(staged),
      fit.inputs.map((name) => this.named(name)),
    ];
    return this.called(rule.names, groups.flat(), (args) => {
      const rest = [...args];
      const [own, ...lists] = groups.map(({ length }) => rest.splice(0, length));
      return pureCall(fit.callee, ...own, ...lists);
    });
  }

  /** A derived weight by its name, any other by its formula, and each with its row's line. */
  private label(name: string, value?: Expr): string {
    const { rules = [], line } = this.row;
    const isDerived = rules.some(
      (rule) => rule.kind === "formula" && rule.name === name && !rule.isWritten,
    );
    const text = value && !isDerived ? toText(unmarked(value)) : name;
    return (text.length > LONGEST_LABEL ? name : text) + (line ? ` (line ${line})` : "");
  }

  /** A solve has no formula to differentiate, so its slopes are central differences. */
  private called(
    names: readonly string[],
    inputs: readonly Staged[],
    calling: (args: Expr[]) => Expr,
  ): Staged[] {
    const { stage, args } = this.together(inputs);
    const block = this.blockFor(stage);
    const values = block.defineEach(names, calling(args));
    // The cube root of the arithmetic's precision balances a central difference's two errors.
    const share = num(Rational.of(10).pow(-Math.round((this.kernel.digits ?? 16) / 3)));
    const slopes = inputs.map(({ gradient }, i) => {
      if (gradient.size === 0) return names.map(() => ZERO);
      const change = block.define("change", mul(share, add(call("abs", args[i]), ONE)));
      const [above, below] = [add, sub].map((moved) =>
        block.defineEach(
          names.map((name) => `${name}Moved`),
          calling(args.with(i, moved(args[i], change))),
        ),
      );
      return names.map((_, j) => div(sub(above[j], below[j]), mul(num(2), change)));
    });
    return values.map((value, j) => ({
      stage,
      value,
      gradient: combined(
        inputs,
        slopes.map((each) => each[j]),
      ),
    }));
  }
}
