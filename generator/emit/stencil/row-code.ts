// A row's residual as an expression, with its gradient by the chain rule.
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import {
  type Form,
  type Stage,
  type Term,
  highestDerivative,
  inputsOf,
  symbolsOf,
  term,
} from "../../derive/relation.js";
import { ONE, ZERO, div, fromPolynomial, mul, num, pow, sum } from "../../expression/build.js";
import { differentiate, partialInUnknown } from "../../expression/derivative.js";
import { type Expr, findAll, interner } from "../../expression/tree.js";
import { InputError } from "../../input-error.js";
import { groupBy, range, uniqueBy } from "../../lists.js";
import type { Equation } from "../../problem/problem.js";
import { derivativesUsed, isVariable } from "../../problem/structure.js";
import { isNode, pointOf } from "../../scheme/grid.js";
import type { Row } from "../../scheme/stencil.js";
import { positionOf } from "../../weights/frame.js";
import { vanishingMoments } from "../../weights/limit.js";
import { formulasOf } from "../../weights/rule.js";
import { plus } from "../code/indices.js";
import { load, member } from "../code/values.js";
import { stepCode } from "../steps.js";
import type { Addressing } from "./addressing.js";
import { type Block, type Linearised, combined, constant } from "./blocks.js";
import { dividedDifferences, nestedDifferences, weightedSum } from "./differences.js";
import type { NodalArrays } from "./nodal-arrays.js";
import { type Kernel, STAGE, type Staged, WeightCode } from "./weight-code.js";

export interface StencilKernel extends Kernel {
  readonly addressing: Addressing;
  readonly arrays: NodalArrays;
}

/** The code of one row, at the place where it stands. */
export class RowCode {
  private readonly kernel: StencilKernel;
  private readonly row: Omit<Row, "form">;
  private readonly weights: WeightCode;
  private readonly block: Block;
  private readonly stages = new Map<Stage, Linearised>();

  constructor(kernel: StencilKernel, row: Omit<Row, "form">) {
    this.kernel = kernel;
    this.row = row;
    const isInterior = row.role === "interior";
    this.block = isInterior ? kernel.blocks.interior : kernel.blocks.ends;
    const surroundings = {
      isInterior,
      x: this.isNode(Rational.ZERO) ? this.nodeX(Rational.ZERO) : member("mesh", "b"),
      step: (distance: number) => this.step(distance),
      partial: (derivative: number) => this.partial(derivative),
    };
    this.weights = new WeightCode(row, surroundings, kernel);
  }

  residual(form: Form): Linearised {
    const { equation } = this.row;
    return equation === undefined
      ? this.form(form, Math.min(...form.map(({ derivative }) => derivative)))
      : this.applied(this.kernel.addressing.problem.equations[equation].residual, form[0]);
  }

  condition({ residual }: Equation): Linearised {
    const { addressing, problemCode } = this.kernel;
    const { rightSides } = addressing.scheme;
    const intern = interner();
    const samples = uniqueBy(findAll("sample", residual), intern);
    const inputs = samples.map((e) => {
      const target = addressing.targetOf(e);
      const item = { ...term(1, 0, 0), ...target };
      if (!addressing.isFromEquation(target)) return this.value(item);
      const side = rightSides.explicit?.[target.unknown] ?? ZERO;
      const args = rightSides.targetsIn(side).map((each) => ({ ...item, ...each }));
      return this.applied(side, { ...item, stage: { kind: "equation", args } });
    });
    const which = (e: Expr): number =>
      e.kind === "sample" ? samples.findIndex((known) => intern(known) === intern(e)) : -1;
    const bound = (root: Expr): Expr => problemCode.bind(root, (e) => inputs[which(e)]?.value);
    const partials = samples.map((_, k) =>
      bound(differentiate(residual, (e) => (which(e) === k ? ONE : undefined))),
    );
    return { value: bound(residual), gradient: combined(inputs, partials) };
  }

  /** The form's value, divided by h^base. `lookUp` gives the values that are not the scheme's own. */
  form(form: Form, base: number, lookUp?: (item: Term) => Expr | undefined): Linearised {
    const { addressing } = this.kernel;
    const lowest = Math.min(...form.map(({ derivative }) => derivative));
    const depth = Math.max(highestDerivative(form), base) - lowest;
    const groups = groupBy(
      form.toSorted((p, q) => p.derivative - q.derivative),
      ({ derivative, stage }) => `${derivative} ${Boolean(stage)}`,
    );
    const parts = [...groups.values()].map((terms) => {
      const [first] = terms;
      const isStored = !first.stage && !lookUp?.(first);
      const inputs = terms.map((item) => {
        const given = lookUp?.(item);
        return given ? constant(given) : isStored ? this.entry(item) : this.value(item);
      });
      const value =
        isStored && first.derivative === lowest && addressing.fieldOf(first) >= 0
          ? this.differences(terms, depth)
          : weightedSum(
              terms.map(({ weight }, j) => ({ weight, value: inputs[j].value })),
              this.weights.of,
            );
      const factor = this.steps(first.derivative - lowest, isStored ? this.stored(first).power : 0);
      return {
        value: mul(factor, value),
        gradient: combined(
          inputs,
          terms.map(({ weight }) => mul(this.weights.of(weight), factor)),
        ),
      };
    });
    const value = sum(parts.map((part) => part.value));
    const varying = [...this.weights.varying];
    const slopes = varying.map((weight) =>
      differentiate(value, (e) => (e === weight.value ? ONE : undefined)),
    );
    const gradient = combined(
      [...parts, ...varying.filter((_, k) => slopes[k] !== ZERO)],
      [...parts.map(() => ONE), ...slopes.filter((slope) => slope !== ZERO)],
    );
    return divided({ value, gradient }, this.steps(base - lowest));
  }

  /** The derivative itself, unscaled. */
  value(item: Term): Linearised {
    const { stage } = item;
    if (!stage || stage.kind === "moment")
      return divided(this.entry(item), stepCode(this.stored(item).power));
    const { addressing, arrays } = this.kernel;
    if (arrays.holds(item.unknown) && addressing.isPointwise(item, this.row))
      return arrays.rightSide(item.unknown, this.row.role, this.pointOf(item.at));
    const known = this.stages.get(stage);
    if (known) return known;
    const { value, gradient } =
      stage.kind === "estimate"
        ? this.form(stage.form, item.derivative)
        : this.applied(this.sideOf(item), item);
    const named = { value: this.block.define(this.nameOf(item), value), gradient };
    this.stages.set(stage, named);
    return named;
  }

  private sideOf({ unknown, derivative }: Term): Expr {
    const { scheme, problem } = this.kernel.addressing;
    const times = derivative - problem.unknowns[unknown].order;
    if (times > 0) this.requireFormula("derivatives of f");
    return scheme.rightSides.of(unknown, times);
  }

  private requireFormula(what: string): void {
    if (this.kernel.addressing.problem.generic)
      throw new InputError(
        `This scheme takes ${what}, which a callback does not give. Name a --problem.`,
      );
  }

  /** A function of x and the unknowns, at a term's point and on its arguments. */
  private applied(root: Expr, item: Term): Linearised {
    const { addressing, arrays, problemCode } = this.kernel;
    const used = derivativesUsed(addressing.problem, [root]);
    const inputs = used.map((e) => {
      const { unknown, derivative } = addressing.targetOf(e);
      const [argument] = inputsOf(item).filter(
        (each) => each.unknown === unknown && each.derivative === derivative,
      );
      return this.value(argument);
    });
    const valueOf = (name: string, order: number): Expr =>
      inputs[used.findIndex((e) => e.name === name && e.order === order)].value;
    const binding = this.isNode(item.at)
      ? arrays.atNode(addressing.nodeCode(this.row.role, this.pointOf(item.at)), valueOf)
      : (e: Expr): Expr | undefined => {
          if (e.kind === "unknown") return valueOf(e.name, e.order);
          if (!isVariable(addressing.problem, e) && !problemCode.isWorthTabulating(e))
            return undefined;
          return this.weights.inIteration(
            this.weights.atRow("term", problemCode.at(e, this.weights.point(item.at))),
          );
        };
    const partials = used.map(({ name, order }) =>
      problemCode.bind(partialInUnknown(root, name, order), binding),
    );
    return { value: problemCode.bind(root, binding), gradient: combined(inputs, partials) };
  }

  /** Of f in its own unknown, at the row's point 0. Below the top of a split unknown it is 0. */
  private partial(derivative: number): Staged {
    const { addressing, problemCode } = this.kernel;
    const { centre, context } = this.row;
    if (centre?.stage?.kind !== "equation") return { ...constant(ZERO), stage: STAGE.mesh };
    this.requireFormula("the partials of f as parameters");
    const { name, order } = addressing.problem.unknowns[centre.unknown];
    const root = partialInUnknown(this.sideOf(centre), name, order - context.m + derivative);
    const hint = `df_d${name}${derivative || ""}`;
    if (findAll("unknown", root).length > 0) {
      const { value, gradient } = this.applied(root, centre);
      return { value: this.block.define(hint, value), gradient, stage: STAGE.iterate };
    }
    return findAll("symbol", root).some((e) => isVariable(addressing.problem, e))
      ? this.weights.atRow(hint, problemCode.at(root, this.weights.point(Rational.ZERO)))
      : {
          ...constant(this.kernel.blocks.mesh.define(hint, problemCode.bind(root))),
          stage: STAGE.mesh,
        };
  }

  private differences(terms: Form, depth: number): Expr {
    const { role, frame, rules, context } = this.row;
    const { addressing } = this.kernel;
    const formulas = formulasOf(rules);
    if (frame || symbolsOf(terms).some((name) => !formulas.has(name))) {
      const sorted = terms.toSorted((p, q) => p.at.compare(q.at));
      const exact = Math.min(depth, vanishingMoments(sorted, this.row, context));
      const items = sorted.map((item) => {
        const position = fromPolynomial(positionOf(item.at, frame, context));
        const x = frame ? this.nodeX(item.at) : position;
        return { weight: fromPolynomial(item.weight), position, value: this.entry(item).value, x };
      });
      const total = dividedDifferences(items, exact, (weight) => this.weights.ofExpr(weight));
      return frame && exact > 1 ? mul(this.steps(exact - 1), total) : total;
    }
    const nodes = terms.map(({ at }) => addressing.node(role, this.pointOf(at)));
    const items = range(Math.min(...nodes), Math.max(...nodes)).map((node) => {
      const point = role === "interior" ? node : pointOf(context.grid, role, node);
      return {
        weight: Polynomial.sum(
          terms.filter((_, j) => nodes[j] === node).map(({ weight }) => weight),
        ),
        value: this.entry({ ...terms[0], at: Rational.from(point - (this.row.shift ?? 0)) }).value,
      };
    });
    const isEvenlySpaced = terms.every(({ at }) => at.sub(terms[0].at).isInteger);
    const moments = symbolsOf(terms).length > 0 ? vanishingMoments(terms, this.row, context) : 0;
    const vanishing = isEvenlySpaced ? moments : Math.min(moments, 1);
    return nestedDifferences(
      role === "right" ? items.reverse() : items,
      depth,
      this.weights.of,
      vanishing,
    );
  }

  private stored(item: Term): ReturnType<Addressing["stored"]> {
    return this.kernel.addressing.stored(this.row.role, item, this.pointOf(item.at));
  }

  private entry(item: Term): Linearised {
    const { column } = this.stored(item);
    return {
      value: load("z", this.kernel.addressing.indexCode(this.row.role, column)),
      gradient: new Map([[column, ONE]]),
    };
  }

  /** The row's h to a power, over the power of the mean step by which a field is stored. */
  private steps(power: number, stored = 0): Expr {
    if (!this.row.frame) return stepCode(power - stored);
    const own = pow(this.step(0), num(Math.abs(power)));
    return div(power < 0 ? div(ONE, own) : own, stepCode(stored));
  }

  private step(distance: number): Expr {
    const { role, frame, shift = 0 } = this.row;
    if (!frame) return stepCode(1);
    // On the midpoints, node i lies in step i.
    const origin = role === "interior" ? 2 * frame.origin : frame.origin - shift;
    return load(
      "steps",
      plus({ left: 0, interior: "i", right: "n" }[role], frame.unit + distance - origin),
    );
  }

  /** In the coordinates of the row's role. */
  private pointOf(at: Rational): number {
    return at.toNumber() + (this.row.shift ?? 0);
  }

  private isNode(at: Rational): boolean {
    const { role, shift, context } = this.row;
    return isNode(context.grid, shift === undefined ? role : "interior", at);
  }

  private nodeX(at: Rational): Expr {
    return load("x", this.kernel.addressing.nodeCode(this.row.role, this.pointOf(at)));
  }

  /** du_m1_2 is u'[-1/2], and a value that the file names keeps its name. */
  private nameOf({ stage, unknown, derivative, at }: Term): string {
    const { unknowns } = this.kernel.addressing.problem;
    const { name, order } = unknowns[unknown];
    const own = unknowns.length > 1 ? `_${name}` : "";
    if (stage && stage.kind !== "moment" && stage.name) return stage.name + own;
    const [letter, times] =
      stage?.kind === "equation" ? [`f${own}`, derivative - order] : [name, derivative];
    return `${["", "d"][times] ?? `d${times}`}${letter}_${at
      .add(this.row.shift ?? 0)
      .toString()
      .replace("-", "m")}`;
  }
}

function divided({ value, gradient }: Linearised, by: Expr): Linearised {
  return {
    value: div(value, by),
    gradient: new Map([...gradient].map(([column, entry]) => [column, div(entry, by)])),
  };
}
