// The size and the sign of a mode, which its equations leave open.
import type { Scalars } from "../arithmetic.js";
import { type Pieces, Spline } from "../collocation/pieces.js";
import type { Workspace } from "../collocation/workspace.js";

/** The first value above this share of the peak gives the sign. */
export const TELLING_SHARE = 1e-3;

function scalePieces<T>({ real, sizes, n, states, coefficients }: Pieces<T>, factor: T): void {
  for (let i = (n + 1) * sizes.states - 1; i >= 0; i--) states[i] = real.mul(states[i], factor);
  for (let i = n * sizes.coefficients - 1; i >= 0; i--)
    coefficients[i] = real.mul(coefficients[i], factor);
}

/** Of these components, at the nodes and between them. */
function peakOf<T>(
  { real, sizes, n, states, coefficients }: Pieces<T>,
  of: readonly number[],
): number {
  let peak = 0;
  for (const j of of) {
    peak = Math.max(
      peak,
      real.maxAbs(states, sizes.stateAt[j], (n + 1) * sizes.states, sizes.states),
      real.maxAbs(coefficients, sizes.coefficientAt[j], n * sizes.coefficients, sizes.coefficients),
    );
  }
  return peak;
}

/** Makes every tolerance relative to the current mode's peak. */
export function scaleToPeak<T>({ real, current, layout }: Workspace<T>): void {
  scalePieces(current, real.fromDouble(1 / peakOf(current, [...layout.unknowns.keys()])));
}

/** Scales the coarse mode in `w.other` to fit the current one, at its own nodes and middles. */
export function alignWithCoarse<T>({ real, current, other, sizes, layout }: Workspace<T>): void {
  const { states, stateAt, coefficients, coefficientAt } = sizes;
  let [product, square] = [real.zero, real.zero];
  for (let node = 0; node <= current.n; node++) {
    const i = node >> 1;
    for (let j = 0; j < layout.unknowns.length; j++) {
      const coarse =
        node & 1
          ? other.coefficients[i * coefficients + coefficientAt[j]]
          : other.states[i * states + stateAt[j]];
      product = real.add(product, real.mul(coarse, current.states[node * states + stateAt[j]]));
      square = real.add(square, real.mul(coarse, coarse));
    }
  }
  if (real.toNumber(product) !== 0) scalePieces(other, real.div(product, square));
}

/** The current mode, scaled so that the squares of these components have the integral 1. */
export function normalisedMode<T>(w: Workspace<T>, measured: readonly number[]): Spline<T> {
  const { real, current, sizes } = w;
  const { coefficients } = current;
  const least = TELLING_SHARE * peakOf(current, measured);
  // Half the integral of τ^power from −1 to 1, for the even powers.
  const moments = Array.from({ length: sizes.coefficients }, (_, half) =>
    real.div(real.one, real.fromDouble(2 * half + 1)),
  );
  let [integral, sign] = [real.zero, 0];
  for (const j of measured) {
    const count = sizes.coefficientAt[j + 1] - sizes.coefficientAt[j];
    for (let i = 0; i < current.n; i++) {
      const at = i * sizes.coefficients + sizes.coefficientAt[j];
      let mean = real.zero;
      for (let p = 0; p < count; p++) {
        let sum = real.zero;
        for (let q = p & 1; q < count; q += 2)
          sum = real.add(sum, real.mul(coefficients[at + q], moments[(p + q) >> 1]));
        mean = real.add(mean, real.mul(sum, coefficients[at + p]));
      }
      integral = real.add(integral, real.mul(mean, real.sub(current.x[i + 1], current.x[i])));
      for (const value of sign
        ? []
        : [current.states[i * sizes.states + sizes.stateAt[j]], coefficients[at]])
        if (!sign && Math.abs(real.toNumber(value)) > least) sign = Math.sign(real.toNumber(value));
    }
  }
  scalePieces(current, real.mul(real.fromDouble(sign || 1), reciprocalRoot(real, integral)));
  return new Spline(current);
}

/** 1/√a, by Newton's method from its value in doubles. */
export function reciprocalRoot<T>(real: Scalars<T>, a: T): T {
  const [half, three] = [real.fromDouble(0.5), real.fromDouble(3)];
  let root = real.fromDouble(1 / Math.sqrt(real.toNumber(a)));
  for (let bits = 50; bits < real.bits; bits *= 2)
    root = real.mul(real.mul(half, root), real.sub(three, real.mul(a, real.mul(root, root))));
  return root;
}
