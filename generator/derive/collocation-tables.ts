// The tables of a collocation element, from its points.
import { horner } from "../../numerics/basis/polynomials.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { factorial } from "../algebra/rational.js";
import { range } from "../lists.js";
import { type Wide, integrated, lagrangeBasis, withRoots } from "./quadrature.js";

export interface ElementTables {
  readonly points: readonly BigFloat[];
  /** Near both ends, where a defect is largest, but inside, where the equation is defined. */
  readonly checks: readonly BigFloat[];
  /** integrals[q − 1][r][s]: Lagrange polynomial s, integrated q times from 0, at point r; the last r is 1. */
  readonly integrals: readonly (readonly (readonly BigFloat[])[])[];
  /** powers[q − 1][s]: that polynomial in τ = 2t − 1, integrated q times from τ = −1. */
  readonly powers: readonly (readonly (readonly BigFloat[])[])[];
  readonly errorConstants: readonly number[];
  /** The size of Π (t − point)/k! at the check points. */
  readonly defectConstant: number;
}

const SAMPLES = 40;

export function elementTables(
  wide: Wide,
  points: readonly BigFloat[],
  highestOrder: number,
): ElementTables {
  const repeatedly = (polynomials: BigFloat[][], from: BigFloat): BigFloat[][][] =>
    range(1, highestOrder).map(
      () => (polynomials = polynomials.map((polynomial) => integrated(wide, polynomial, from))),
    );
  const taus = points.map((t) => wide.sub(wide.add(t, t), wide.one));
  const inset = wide.div(points.find((t) => t.toNumber() > 0) ?? wide.one, wide.from(4));
  const checks = [inset, wide.sub(wide.one, inset)];
  const defect = withRoots(wide, points);
  const atChecks = Math.max(...checks.map((t) => Math.abs(horner(wide, defect, t).toNumber())));
  const largest = (polynomial: readonly BigFloat[]): number =>
    Math.max(
      ...range(0, SAMPLES).map((i) =>
        Math.abs(horner(wide, polynomial, wide.fromDouble(i / SAMPLES)).toNumber()),
      ),
    );
  return {
    points,
    checks,
    integrals: repeatedly(lagrangeBasis(wide, points), wide.zero).map((basis) =>
      [...points, wide.one].map((t) => basis.map((polynomial) => horner(wide, polynomial, t))),
    ),
    powers: repeatedly(lagrangeBasis(wide, taus), wide.neg(wide.one)),
    errorConstants: [
      1,
      ...repeatedly([defect], wide.zero).map(([polynomial]) => largest(polynomial) / atChecks),
    ],
    defectConstant: atChecks / Number(factorial(points.length)),
  };
}
