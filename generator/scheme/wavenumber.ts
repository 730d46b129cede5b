import { type Relation, relationWithValues } from "../derive/relation.js";
import type { SplineRelation } from "../derive/spline-relation.js";
import { THETA } from "../derive/taylor.js";
import { isZero } from "../expression/build.js";
import type { Expr } from "../expression/tree.js";
import type { ThetaWeights } from "./stencil.js";

/** A spline's relation for a given k. At k = 0 its weights are their limits. */
export function atWavenumber(
  { weights, ...relation }: SplineRelation,
  wavenumber?: Expr,
): { relation: Relation; theta?: ThetaWeights } {
  if (weights.length === 0 || !wavenumber) return { relation };
  if (!isZero(wavenumber)) return { relation, theta: { wavenumber, weights } };
  return {
    relation: relationWithValues(
      relation,
      new Map(weights.map(({ name, series }) => [name, series.coefficient(THETA, 0)])),
    ),
  };
}
