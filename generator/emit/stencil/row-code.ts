// A row's residual as an expression, with its gradient by the chain rule.
import { Polynomial } from "../../algebra/polynomial.js";
import { type Estimate, type Form, type Term, highestDerivative } from "../../derive/relation.js";
import { ONE, ZERO, add, div, isZero, mul, num, sum } from "../../expression/build.js";
import { differentiate, partialInUnknown } from "../../expression/derivative.js";
import { type Expr, findAll, interner } from "../../expression/tree.js";
import { groupBy, range, uniqueBy } from "../../lists.js";
import { derivativesUsed } from "../../problem/structure.js";
import type { Role } from "../../scheme/scheme.js";
import type { IndexLike } from "../code/indices.js";
import { load } from "../code/values.js";
import { type Binding, type ProblemCode, indexIn } from "../problem-code.js";
import { stepCode } from "../steps.js";
import type { Addressing } from "./addressing.js";
import { nestedDifferences, weightedSum } from "./differences.js";
import type { PlacedRow } from "./placement.js";

export interface Linearised {
  readonly value: Expr;
  /** By column. */
  readonly gradient: ReadonlyMap<number, Expr>;
}

type Target = Pick<Term, "unknown" | "derivative">;

export class RowCode {
  /** Terms in x alone, which go into the arrays g1, g2, … */
  readonly tables: Expr[] = [];
  /** Weights that depend on θ, which are named w[0], w[1], … */
  readonly weights: Polynomial[] = [];
  private readonly addressing: Addressing;
  private readonly problemCode: ProblemCode;
  private readonly intern = interner();

  constructor(addressing: Addressing, problemCode: ProblemCode) {
    this.addressing = addressing;
    this.problemCode = problemCode;
  }

  row({ role, row }: PlacedRow): Linearised {
    const { problem } = this.addressing;
    if (row.kind === "relation")
      return this.form(role, row.form, Math.min(...row.form.map(({ derivative }) => derivative)));
    if (row.kind === "equation")
      return this.applied(role, problem.equations[row.equation].residual, row.at, row.estimates);
    const { residual } = row.condition;
    const samples = uniqueBy(findAll("sample", residual), this.intern);
    const inputs = samples.map((e) => this.value(role, this.addressing.targetOf(e), 0));
    const which = (e: Expr): number =>
      e.kind === "sample"
        ? samples.findIndex((known) => this.intern(known) === this.intern(e))
        : -1;
    const bound = (root: Expr): Expr => this.problemCode.bind(root, (e) => inputs[which(e)]?.value);
    const partials = samples.map((_, k) =>
      bound(differentiate(residual, (e) => (which(e) === k ? ONE : undefined))),
    );
    return { value: bound(residual), gradient: combined(inputs, partials) };
  }

  /** The form's value, divided by h^base. */
  form(
    role: Role,
    form: Form,
    base: number,
    lookUp?: (item: Term) => Expr | undefined,
  ): Linearised {
    const lowest = Math.min(...form.map(({ derivative }) => derivative));
    const depth = Math.max(highestDerivative(form), base) - lowest;
    const parts = [...groupBy(form, ({ derivative }) => derivative)]
      .sort(([p], [q]) => p - q)
      .map(([derivative, terms]) => {
        const fromEquation = this.addressing.isFromEquation(terms[0]);
        const given = terms.map((item) => lookUp?.(item));
        const power =
          fromEquation || given[0]
            ? 0
            : this.addressing.stored(role, terms[0], terms[0].at.toNumber()).power;
        const inputs = terms.map((item, j) => {
          const known = given[j];
          if (known) return { value: known, gradient: new Map() };
          return fromEquation
            ? this.rightSide(role, item)
            : this.entry(role, item, item.at.toNumber());
        });
        const weighted = terms.map(({ weight }, j) => ({ weight, value: inputs[j].value }));
        const differenced =
          derivative === lowest && !given[0] && this.addressing.fieldOf(terms[0]) >= 0;
        const value = differenced
          ? this.differences(role, terms, depth)
          : weightedSum(weighted, this.weightCode);
        const factor = stepCode(derivative - lowest - power);
        return {
          value: mul(factor, value),
          gradient: combined(
            inputs,
            terms.map(({ weight }) => mul(this.weightCode(weight), factor)),
          ),
        };
      });
    return perStep(
      {
        value: sum(parts.map(({ value }) => value)),
        gradient: combined(
          parts,
          parts.map(() => ONE),
        ),
      },
      base - lowest,
    );
  }

  /** A function of x and the unknowns, at a node. */
  applied(role: Role, root: Expr, at: number, estimates: readonly Estimate[] = []): Linearised {
    const { addressing } = this;
    const used = derivativesUsed(addressing.problem, [root]);
    const inputs = used.map((e) => {
      const target = addressing.targetOf(e);
      const estimate = estimates.find(
        ({ unknown, derivative }) => unknown === target.unknown && derivative === target.derivative,
      );
      return estimate
        ? this.form(role, estimate.form, target.derivative)
        : this.value(role, target, at);
    });
    const binding = this.atNode(
      addressing.nodeCode(role, at),
      (name, order) => inputs[used.findIndex((e) => e.name === name && e.order === order)].value,
    );
    const partials = used.map(({ name, order }) =>
      this.problemCode.bind(partialInUnknown(root, name, order), binding),
    );
    return { value: this.problemCode.bind(root, binding), gradient: combined(inputs, partials) };
  }

  atNode(node: IndexLike, valueOf: (name: string, order: number) => Expr): Binding {
    return (e) => {
      if (this.problemCode.isWorthTabulating(e))
        return load(`g${indexIn(this.tables, this.intern(e)) + 1}`, node);
      if (e.kind === "unknown") return valueOf(e.name, e.order);
      return e.kind === "symbol" && e.name === this.addressing.problem.variable
        ? load("x", node)
        : undefined;
    };
  }

  /** The derivative itself, unscaled. */
  value(role: Role, target: Target, at: number): Linearised {
    if (this.addressing.isFromEquation(target))
      return this.applied(role, this.addressing.rightSides[target.unknown], at);
    return perStep(this.entry(role, target, at), this.addressing.stored(role, target, at).power);
  }

  /** The arrays that hold a pointwise F and its derivative in each field. */
  arraysOf(unknown: number): {
    readonly name: string;
    readonly partials: { name: string; field: number; partial: Expr }[];
  } {
    const { problem, rightSides, scheme } = this.addressing;
    const name = problem.unknowns.length === 1 ? "f" : `f${unknown + 1}`;
    const partials = scheme.fields.map((field, index) => ({
      name: scheme.fields.length === 1 ? "df" : `df${unknown * scheme.fields.length + index + 1}`,
      field: index,
      partial: partialInUnknown(
        rightSides[unknown],
        problem.unknowns[field.unknown].name,
        field.derivative,
      ),
    }));
    return { name, partials: partials.filter(({ partial }) => !isZero(partial)) };
  }

  private entry(role: Role, target: Target, at: number): Linearised {
    const { column } = this.addressing.stored(role, target, at);
    return {
      value: load("z", this.addressing.indexCode(role, column)),
      gradient: new Map([[column, ONE]]),
    };
  }

  private rightSide(role: Role, item: Term): Linearised {
    const { addressing } = this;
    const at = item.at.toNumber();
    if (!addressing.isPointwise(item.unknown))
      return this.applied(role, addressing.rightSides[item.unknown], at, item.estimates);
    const [{ name, partials }, node] = [this.arraysOf(item.unknown), addressing.nodeCode(role, at)];
    const gradient = partials.map(
      ({ name: array, field }) =>
        [
          addressing.stored(role, addressing.scheme.fields[field], at).column,
          load(array, node),
        ] as const,
    );
    return { value: load(name, node), gradient: new Map(gradient) };
  }

  private differences(role: Role, terms: Form, depth: number): Expr {
    const { addressing } = this;
    const nodes = terms.map(({ at }) => addressing.node(role, at.toNumber()));
    const items = range(Math.min(...nodes), Math.max(...nodes)).map((node) => ({
      weight: Polynomial.sum(terms.filter((_, j) => nodes[j] === node).map(({ weight }) => weight)),
      value: this.entry(role, terms[0], role === "interior" ? node : addressing.point(role, node))
        .value,
    }));
    return nestedDifferences(role === "right" ? items.reverse() : items, depth, this.weightCode);
  }

  private readonly weightCode = (weight: Polynomial): Expr => {
    if (weight.constant) return num(weight.constant);
    const known = this.weights.find((other) => other.equals(weight)) ?? weight;
    return this.intern(load("w", indexIn(this.weights, known)));
  };
}

function perStep({ value, gradient }: Linearised, power: number): Linearised {
  const scale = (e: Expr): Expr =>
    power >= 0 ? div(e, stepCode(power)) : mul(e, stepCode(-power));
  return {
    value: scale(value),
    gradient: new Map([...gradient].map(([column, entry]) => [column, scale(entry)])),
  };
}

/** Σ factor × gradient */
function combined(inputs: readonly Linearised[], factors: readonly Expr[]): Map<number, Expr> {
  const total = new Map<number, Expr>();
  inputs.forEach(({ gradient }, k) => {
    for (const [column, entry] of gradient)
      total.set(column, add(total.get(column) ?? ZERO, mul(factors[k], entry)));
  });
  return total;
}
