import { Rational, binomial, factorial } from "../algebra/rational.js";
import { range } from "../lists.js";
import { ENDS, type ProblemClass } from "../problem/problem.js";
import { derivativeOf, valueOfAt } from "../algebra/univariate.js";

/**
 * The coefficients of s^i t^j in R(s, t) for s ≤ t: the reproducing kernel, under
 * ⟨u, v⟩ = Σ_(i<r) u^(i)(0) v^(i)(0) + ∫ u^(r) v^(r), of the functions on [0, 1] whose data vanish.
 */
export function reproducingKernel(
  r: number,
  data: Pick<ProblemClass, "left" | "right">,
): Rational[][] {
  const powers = range(0, 2 * r - 1);
  // Σ_(i<r) s^i t^i/(i!)² + ∫₀ˢ (s − z)^(r−1) (t − z)^(r−1) dz/((r − 1)!)², by the beta integral.
  let kernel = powers.map((i) =>
    powers.map((j) => {
      if (i === j && i < r) return Rational.of(1n, factorial(i) ** 2n);
      const sign = (i - r) % 2 === 0 ? 1n : -1n;
      return i >= r && i + j === 2 * r - 1
        ? Rational.of(sign * binomial(2 * r - 1, i), factorial(2 * r - 1))
        : Rational.ZERO;
    }),
  );
  // Each condition λ projects out its own representer g: R ← R − g(s) g(t)/λ(g).
  for (const [at, end] of ENDS.entries()) {
    for (const d of data[end]) {
      const inOtherVariable = (i: number): Rational[] =>
        end === "right" ? kernel[i] : kernel.map((row) => row[i]);
      const representer = powers.map((i) => valueOfAt(derivativeOf(inOtherVariable(i), d), at));
      const norm = valueOfAt(derivativeOf(representer, d), at);
      kernel = kernel.map((row, i) =>
        row.map((entry, j) => entry.sub(representer[i].mul(representer[j]).div(norm))),
      );
    }
  }
  return kernel;
}
