// A relation's truncation error, and the values of its free symbols that would shrink it.
import { LinearSystem } from "../algebra/linear-system.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { toText } from "../expression/print.js";
import { type ThetaWeights, seriesOfWeights } from "../scheme/stencil.js";
import { type Relation, leftMinusRight, symbolsOf, withValues } from "./relation.js";
import { type ErrorTerm, THETA, errorTerms, leadingError } from "./taylor.js";

export interface Truncation {
  /** Left minus right, up to the first term that no choice of the free symbols cancels. */
  readonly terms: readonly ErrorTerm[];
  readonly improvements: readonly Improvement[];
}

export interface Improvement {
  readonly values: ReadonlyMap<string, Polynomial>;
  /** The leading power with these values; undefined if nothing is left. */
  readonly power?: number;
}

export function truncationOf(relation: Relation, theta?: ThetaWeights): Truncation {
  const form = withValues(leftMinusRight(relation), seriesOfWeights(theta));
  const free = symbolsOf(form).filter((name) => name !== THETA);
  const system = new LinearSystem(free);
  const terms: ErrorTerm[] = [];
  const improvements: Improvement[] = [];
  for (const error of errorTerms(
    form,
    theta?.wavenumber.kind === "symbol" ? toText(theta.wavenumber) : undefined,
  )) {
    terms.push(error);
    const { coefficient } = error.parts[0];
    const outcome = free.length === 0 ? "contradictory" : system.add(coefficient);
    if (outcome === "contradictory") break;
    if (outcome === "implied") continue;
    const values = system.solution();
    const power = leadingError(withValues(form, values))?.power;
    improvements.push({ values, power });
    if (power === undefined) break;
  }
  return { terms, improvements };
}
