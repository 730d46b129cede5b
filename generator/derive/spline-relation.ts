// The consistency relation of a spline of the greatest smoothness, from its B-spline.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { valueOf } from "../expression/build.js";
import { derivativeAlong } from "../expression/derivative.js";
import { toSeries } from "../expression/to-series.js";
import { type Expr, sameExpr } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import { range } from "../lists.js";
import { type Relation, convolved, difference, stencil } from "./relation.js";
import type { SplineSpace } from "./spline-space.js";
import { THETA } from "./taylor.js";
import { ThetaAlgebra } from "./theta-algebra.js";

/** A weight that depends on θ = k h. */
export interface ThetaWeight {
  readonly name: string;
  readonly closedForm: Expr;
  /** Its first terms: more than any truncation error needs. */
  readonly series: Polynomial;
}

export interface SplineRelation extends Relation {
  readonly weights: readonly ThetaWeight[];
}

/** z shifts by one step to the left. */
const Z = Polynomial.symbol("z");

/**
 * A spline is Σ c_l B(x − l), so Σ B^(m)(s) u[−s] = Σ B(s) u^(m)[−s] over the knots, or the
 * midpoints, in B's support. B = Σ p_j G(x − j), where G is the space's Green's function and
 * Σ p_j z^j = Π (1 − z exp μθ) annihilates its modes μ.
 */
export function splineRelation(
  space: SplineSpace,
  m: number,
  grid: "knots" | "midpoints",
): SplineRelation {
  const size = space.modes.length;
  const highest = requireSmoothness(space, m, grid);
  const first = grid === "knots" ? Rational.ONE : Rational.HALF;
  const algebra = new ThetaAlgebra(space.modes, first);
  const annihilator = space.modes
    .filter(({ frequency }) => frequency.sign >= 0)
    .reduce((product, { growth, frequency }) => {
      const shift = algebra.exp(growth).mul(Z);
      const pair = shift.mul(algebra.rotation(frequency)[0]).mul(2).sub(shift.pow(2));
      return algebra.reduced(product.mul(Polynomial.ONE.sub(frequency.isZero ? shift : pair)));
    }, Polynomial.ONE);
  const bSpline = (derivative: number): Polynomial => {
    const green = derivativeAlong(space.green, "x", derivative);
    const values = range(0, highest).map((s) =>
      algebra.valueAt(green, first.add(s)).mul(Polynomial.symbol(THETA, derivative)),
    );
    const at = (s: number): Polynomial =>
      Polynomial.sum(range(0, s).map((j) => annihilator.coefficient("z", j).mul(values[s - j])));
    return algebra.reduced(Polynomial.sum(range(0, highest).map((s) => at(s).mul(Z.pow(s)))));
  };

  let sides = [bSpline(m), bSpline(0)];
  for (const root of [-1, 1]) {
    for (let next; (next = sides.map((side) => withoutRoot(side, root))).every(Boolean);)
      sides = next as Polynomial[];
  }
  const width = Math.max(...sides.flatMap((side) => side.powersOf("z")));
  // The differences in the left side stay exact, whatever θ is.
  let differences = 0;
  for (let next; (next = withoutRoot(sides[0], 1)); differences++) sides[0] = next;

  const weights: ThetaWeight[] = [];
  const [left, right] = sides.map((side, i) =>
    range(0, width - (i === 0 ? differences : 0))
      .map((s) =>
        named(
          algebra.quotient(side.coefficient("z", s), sides[0].coefficient("z", 0)),
          ["alpha", "beta"][i],
          weights,
          size,
        ),
      )
      .reverse(),
  );
  const start = -Math.ceil(width / 2);
  return {
    left: convolved(stencil(left, 0, start), difference(differences, 0)),
    right: stencil(right, m, start),
    weights,
  };
}

/** Returns the highest derivative that the spline has at its nodes. */
export function requireSmoothness(
  { modes: { length: size } }: SplineSpace,
  derivative: number,
  grid: "knots" | "midpoints",
): number {
  const highest = grid === "knots" ? size - 2 : size - 1;
  if (derivative <= highest) return highest;
  throw new InputError(
    `A spline with ${size} pieces has no derivative of order ${derivative} at its ${grid}. That takes ${size + derivative - highest} pieces.`,
  );
}

/** The quotient by 1 − root × z, if it is exact. */
function withoutRoot(value: Polynomial, root: number): Polynomial | undefined {
  let [carried, quotient] = [Polynomial.ZERO, Polynomial.ZERO];
  for (const s of range(0, Math.max(...value.powersOf("z")))) {
    carried = carried.mul(root).add(value.coefficient("z", s));
    quotient = quotient.add(carried.mul(Z.pow(s)));
  }
  return carried.isZero ? quotient : undefined;
}

/** A number, or a symbol that is added to the list of weights. */
function named(closedForm: Expr, stem: string, weights: ThetaWeight[], pieces: number): Polynomial {
  const value = valueOf(closedForm);
  if (value) return Polynomial.from(value);
  const known = weights.find((weight) => sameExpr(weight.closedForm, closedForm));
  const name =
    known?.name ?? stem + (weights.filter((weight) => weight.name.startsWith(stem)).length + 1);
  if (!known) weights.push({ name, closedForm, series: toSeries(closedForm, THETA, pieces + 4) });
  return Polynomial.symbol(name);
}
