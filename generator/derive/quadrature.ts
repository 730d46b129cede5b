// Points and weights that are not rational. They are computed with many spare digits, and so are
// still rounded just once when they are printed.
import { horner } from "../../numerics/basis/polynomials.js";
import type { Elementary } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { Rational } from "../algebra/rational.js";
import { range } from "../lists.js";

export type Wide = Elementary<BigFloat>;

/** Monomial coefficients of degree k cancel to about 0.8 k digits. */
export function widerThan(digits: number | undefined, degree: number): Wide {
  return bigArithmetic((digits ?? 17) + 15 + degree);
}

export function toRational({ mantissa, exponent }: BigFloat): Rational {
  return Rational.of(
    mantissa << BigInt(Math.max(exponent, 0)),
    1n << BigInt(Math.max(-exponent, 0)),
  );
}

/** Polynomials here are lists of coefficients, lowest power first. */
export function withRoots(wide: Wide, roots: readonly BigFloat[]): BigFloat[] {
  return roots.reduce(
    (product, root) =>
      [wide.zero, ...product].map((shifted, r) =>
        wide.sub(shifted, wide.mul(root, product[r] ?? wide.zero)),
      ),
    [wide.one],
  );
}

/** The antiderivative that vanishes at `from`. */
export function integrated(
  wide: Wide,
  polynomial: readonly BigFloat[],
  from = wide.zero,
): BigFloat[] {
  const higher = polynomial.map((coefficient, power) =>
    wide.div(coefficient, wide.from(power + 1)),
  );
  return [wide.neg(wide.mul(from, horner(wide, higher, from))), ...higher];
}

export function lagrangeBasis(wide: Wide, points: readonly BigFloat[]): BigFloat[][] {
  return points.map((point) => {
    const product = withRoots(
      wide,
      points.filter((other) => other !== point),
    );
    const size = horner(wide, product, point);
    return product.map((coefficient) => wide.div(coefficient, size));
  });
}

/** Of the interpolatory rule on [0, 1]. */
export function quadratureWeights(wide: Wide, points: readonly BigFloat[]): BigFloat[] {
  return lagrangeBasis(wide, points).map((polynomial) =>
    horner(wide, integrated(wide, polynomial), wide.one),
  );
}

/** One more than the degree to which that rule is exact. */
export function quadratureOrder(wide: Wide, points: readonly BigFloat[]): number {
  const weights = quadratureWeights(wide, points);
  const errorOn = (degree: number): number => {
    const sum = points.reduce(
      (total, point, j) =>
        wide.add(total, wide.mul(weights[j], wide.pow(point, wide.from(degree)))),
      wide.zero,
    );
    return Math.abs(wide.sub(sum, wide.ratio(1n, BigInt(degree + 1))).toNumber());
  };
  return (
    range(points.length, 2 * points.length - 1).find(
      (degree) => errorOn(degree) > Math.sqrt(wide.epsilon),
    ) ?? 2 * points.length
  );
}
