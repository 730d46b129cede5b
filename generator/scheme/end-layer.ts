// What the rows at one end must determine, as h → 0.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type Univariate, divided } from "../algebra/univariate.js";
import { parasiticFactor, valueTerms } from "../derive/parasitic.js";
import { type Form, collected, symbolsOf } from "../derive/relation.js";
import { rationalOf } from "../derive/undetermined.js";
import { range } from "../lists.js";
import type { End } from "../problem/problem.js";
import { type Recurrence, spareRows } from "./recurrence.js";
import { type StencilRows, atZeroStep } from "./stencil.js";

/**
 * Near an end, the error is a smooth function plus a layer: errors of the end's own derivatives and
 * loose nodes, and parasitic solutions. The end rows must determine the layer. This is their matrix,
 * by columns: what each part of the layer adds to each row.
 */
export interface Layer {
  readonly derivatives: readonly Column[];
  readonly nodes: readonly Column[];
  /**
   * Those that die out away from the end have a rational basis only if they are all or none. So all
   * are taken unless none is wanted, and there may be more columns than rows.
   */
  readonly parasitic: readonly Column[];
  /** The parasitic polynomial, with z as one step away from the end. Column j is the power j of a remainder by it. */
  readonly inward: Univariate;
}

export type Column = readonly Rational[];

/** Undefined while a weight that matters is a free symbol. */
export function layerAt(recurrence: Recurrence, end: End, scheme: StencilRows): Layer | undefined {
  const { rows, derivatives, looseNodes } = recurrence.ends[end];
  const forms = rows.map(({ form }) =>
    collected(atZeroStep(form, scheme.theta)).filter(
      ({ derivative }) => derivative < recurrence.top,
    ),
  );
  const factor = parasiticFactor(atZeroStep(recurrence.interior.form, scheme.theta));
  if (!factor || symbolsOf(forms.flat()).length > 0) return undefined;
  const nodeOf = (at: Rational): number =>
    Math.ceil(at.abs().toNumber()) - (end === "right" && scheme.grid === "knots-open" ? 1 : 0);
  const total = (terms: Form): Rational =>
    Rational.sum(terms.map(({ weight }) => rationalOf(weight)));
  const onNode = (form: Form, node: number): Rational =>
    total(valueTerms(form).filter(({ at }) => nodeOf(at) === node));
  // A row acts on the parasitic solutions as its remainder by their polynomial does.
  const inward = end === "left" ? factor : factor.toReversed();
  const remainders = forms.map((form) => {
    const last = Math.max(...form.map(({ at }) => nodeOf(at)));
    const weights = range(looseNodes, last).map((node) => onNode(form, node));
    return divided(weights, inward).remainder;
  });
  const modes = spareRows(recurrence.ends[end]) > 0 ? range(0, factor.length - 2) : [];
  return {
    inward,
    derivatives: derivatives.map((d) =>
      forms.map((form) => total(form.filter(({ derivative }) => derivative === d))),
    ),
    nodes: range(0, looseNodes - 1).map((node) => forms.map((form) => onNode(form, node))),
    parasitic: modes.map((mode) => remainders.map((remainder) => remainder[mode])),
  };
}

/** For the weights of a combination of an end's rows. */
export class RowCombination {
  private readonly names: readonly string[];
  private readonly system: LinearSystem;

  constructor(rowCount: number) {
    this.names = range(1, rowCount).map((row) => `row${row}`);
    this.system = new LinearSystem(this.names);
  }

  /** Requires the combination to have this entry in a column, and says whether it can. */
  require(column: Column, entry: number): boolean {
    const sum = Polynomial.sum(column.map((w, row) => Polynomial.symbol(this.names[row]).mul(w)));
    return this.system.add(sum.sub(entry)) !== "contradictory";
  }

  /** Each row's weight; undefined where the requirements leave it open. */
  get weights(): (Rational | undefined)[] {
    const solution = this.system.solution();
    return this.names.map((name) => solution.get(name)?.constant);
  }

  /** If every entry required was 0: independent combinations that span all that are left. */
  get basis(): Rational[][] {
    const solution = this.system.solution();
    const weights = this.names.map((name) => solution.get(name) ?? Polynomial.symbol(name));
    return this.names
      .filter((name) => !solution.has(name))
      .map((free) => weights.map((weight) => rationalOf(weight.coefficient(free, 1))));
  }
}
