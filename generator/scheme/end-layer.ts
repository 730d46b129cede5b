// What the rows at one end must determine, as h → 0.
import { LinearSystem } from "../algebra/linear-system.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { type Univariate, divided } from "../algebra/univariate.js";
import { type Form, symbolsOf, termsRead } from "../derive/relation.js";
import { rationalOf } from "../derive/undetermined.js";
import { ascending, range } from "../lists.js";
import { ENDS, type End } from "../problem/problem.js";
import { limitOf } from "../weights/limit.js";
import { characteristicOf } from "./characteristic.js";
import type { Component } from "./stencil.js";

/** The derivatives at an end that are unknowns of their own: those that its conditions or rows hold. */
export function endDerivatives(component: Component, end: End): number[] {
  const { context, unknowns, named } = component;
  const held = component[end].flatMap(termsRead).filter(({ stage }) => !stage);
  return ascending([...named[end], ...held.map(({ derivative }) => derivative)]).filter(
    (d) => d > 0 && d < context.m && !unknowns.includes(d),
  );
}

/** How many of an end's rows are left to hold parasitic solutions down. */
export function spareRows(component: Component, end: End): number {
  const loose = characteristicOf(component).loose[ENDS.indexOf(end)];
  return component[end].length - endDerivatives(component, end).length - loose;
}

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

/** Undefined while a weight that matters is a free symbol, and with several unknowns at a node. */
export function layerAt(component: Component, end: End): Layer | undefined {
  const { context, unknowns } = component;
  const forms = component[end].map((row) => limitOf(row, context));
  const { parasitic: factor, loose } = characteristicOf(component);
  if (!factor || unknowns.length > 1 || symbolsOf(forms.flat()).length > 0) return undefined;
  const looseNodes = loose[ENDS.indexOf(end)];
  const nodeOf = (at: Rational): number =>
    Math.ceil(at.abs().toNumber()) - (end === "right" && context.grid === "knots-open" ? 1 : 0);
  const total = (terms: Form): Rational =>
    Rational.sum(terms.map(({ weight }) => rationalOf(weight)));
  const onNode = (form: Form, node: number): Rational =>
    total(form.filter(({ derivative, at }) => derivative === 0 && nodeOf(at) === node));
  // A row acts on the parasitic solutions as its remainder by their polynomial does.
  const inward = end === "left" ? factor : factor.toReversed();
  const remainders = forms.map((form) => {
    const last = Math.max(0, ...form.map(({ at }) => nodeOf(at)));
    const weights = range(looseNodes, last).map((node) => onNode(form, node));
    return divided(weights, inward).remainder;
  });
  const modes = spareRows(component, end) > 0 ? range(0, factor.length - 2) : [];
  return {
    inward,
    derivatives: endDerivatives(component, end).map((d) =>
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
