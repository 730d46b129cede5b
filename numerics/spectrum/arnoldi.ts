// The eigenvalues of a pencil near a shift, in doubles, by Arnoldi's method with several starts.
// One start alone would show a multiple eigenvalue just once.
import { type Complex, eigenvaluesOf } from "../eigenvalues.js";
import type { Failure } from "../outcome.js";
import { scatterFrom } from "../scatter.js";
import type { Pencil } from "./model.js";

/** What is left of a vector below this share is round-off, and so is an eigenvalue below this share of the largest. */
const KRYLOV_NOISE = 1e-12;

/** Ritz's values, the nearest to the shift first. The near ones are right, and the far ones are not. */
export function ritzValues<T>(
  pencil: Pencil<T>,
  shift: number,
  starts: number,
  steps: number,
): Complex[] | Failure {
  const { real, size } = pencil;
  const [from, to] = [real.vector(size), real.vector(size)];
  let trouble: Failure | undefined;
  const applied = (vector: Float64Array): Float64Array => {
    for (let i = 0; i < size; i++) from[i] = real.fromDouble(vector[i]);
    trouble ??= pencil.invert(real.fromDouble(shift), from, to);
    const image = new Float64Array(size);
    for (let i = 0; i < size; i++) image[i] = real.toNumber(to[i]);
    return image;
  };
  const basis: Float64Array[] = [];
  const next = scatterFrom(steps);
  // A start is an image too, which has no part in the eigenvalues at infinity.
  const addStart = (): unknown => extendBasis(basis, applied(new Float64Array(size).map(next)));
  for (let i = 0; i < starts; i++) addStart();
  const columns: number[][] = [];
  while (columns.length < steps && !trouble) {
    if (columns.length === basis.length) addStart();
    if (columns.length === basis.length) break;
    columns.push(extendBasis(basis, applied(basis[columns.length])));
  }
  if (trouble) return trouble;
  const values = eigenvaluesOf(columns.map((_, i) => columns.map((column) => column[i] ?? 0)));
  const largest = Math.max(...values.map((value) => Math.hypot(...value)));
  return values
    .map(([re, im]) => ({ re, im, size: Math.hypot(re, im) }))
    .filter(({ size }) => size > KRYLOV_NOISE * largest)
    .sort((p, q) => q.size - p.size)
    .map(({ re, im, size }) => [shift - re / size / size, im / size / size]);
}

/** Adds what is new in the vector, if anything is, and returns its coordinates. */
function extendBasis(basis: Float64Array[], vector: Float64Array): number[] {
  const coordinates = basis.map(() => 0);
  const before = Math.sqrt(dotOf(vector, vector));
  // Twice is enough.
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((other, j) => {
      const amount = dotOf(vector, other);
      coordinates[j] += amount;
      for (let i = 0; i < vector.length; i++) vector[i] -= amount * other[i];
    });
  }
  const left = Math.sqrt(dotOf(vector, vector));
  if (!(left > KRYLOV_NOISE * before)) return coordinates;
  basis.push(vector.map((value) => value / left));
  return [...coordinates, left];
}

function dotOf(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
