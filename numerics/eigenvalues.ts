// Eigenvalues of a small real matrix, by Francis's double-shift QR algorithm.

export type Complex = [real: number, imaginary: number];

/** A few steps find most eigenvalues. After this many, the last diagonal entries have to do. */
const QR_STEP_LIMIT = 100;
/** Every so many steps, the shifts are moved, since a tie between eigenvalues can stall them. */
const QR_NUDGE_STEPS = 8;
const BALANCING_SWEEPS = 8;

/** Overwrites the matrix. */
export function eigenvaluesOf(matrix: number[][]): Complex[] {
  turnUpwards(matrix);
  balanceMatrix(matrix);
  reduceToHessenberg(matrix);
  const found: Complex[] = [];
  for (let last = matrix.length - 1, step = 1; last >= 0; step++) {
    let first = last;
    while (first > 0 && !splitsAbove(matrix, first)) first--;
    if (last - first > 1 && step < QR_STEP_LIMIT) {
      francisStep(matrix, first, last, step % QR_NUDGE_STEPS === 0);
      continue;
    }
    if (first === last) found.push([matrix[last][last], 0]);
    else addEigenvaluePair(matrix, --last, found);
    last--;
    step = 0;
  }
  return found;
}

function splitsAbove(matrix: number[][], i: number): boolean {
  const beside = Math.abs(matrix[i][i]) + Math.abs(matrix[i - 1][i - 1]);
  return !(Math.abs(matrix[i][i - 1]) > Number.EPSILON * beside);
}

/** Those of the 2 × 2 block from row i. */
function addEigenvaluePair(matrix: number[][], i: number, found: Complex[]): void {
  const corner = matrix[i + 1][i + 1];
  const half = (matrix[i][i] - corner) / 2;
  const product = matrix[i][i + 1] * matrix[i + 1][i];
  const root = Math.sqrt(Math.abs(half * half + product));
  const far = half < 0 ? half - root : half + root;
  if (half * half + product < 0) found.push([corner + half, root], [corner + half, -root]);
  else found.push([corner + far, 0], [corner - (far && product / far), 0]);
}

/** Chases the bulge of two shifts, the last 2 × 2 block's eigenvalues, down the rows from `first` to `last`. */
function francisStep(matrix: number[][], first: number, last: number, nudged: boolean): void {
  const nudge = nudged
    ? Math.abs(matrix[last][last - 1]) + Math.abs(matrix[last - 1][last - 2])
    : 0;
  const top = matrix[first][first];
  const upper = matrix[last - 1][last - 1] + nudge - top;
  const lower = matrix[last][last] + nudge / Math.E - top;
  const coupling = matrix[last - 1][last] * matrix[last][last - 1];
  let p = (upper * lower - coupling) / matrix[first + 1][first] + matrix[first][first + 1];
  let q = matrix[first + 1][first + 1] - top - upper - lower;
  let r = matrix[first + 2][first + 1];
  for (let i = first; i < last; i++) {
    // The last reflection has two rows, and its third weight is 0.
    const third = Math.min(i + 2, last);
    const one = matrix[i];
    const two = matrix[i + 1];
    const three = matrix[third];
    if (i > first) {
      p = one[i - 1];
      q = two[i - 1];
      r = i + 1 < last ? three[i - 1] : 0;
    }
    const length = (p < 0 ? -1 : 1) * Math.sqrt(p * p + q * q + r * r);
    if (length === 0) continue;
    // Householder's reflection is I − weight v vᵀ, with v = (1, q, r).
    const weight = 1 + p / length;
    q /= p + length;
    r /= p + length;
    if (i > first) {
      one[i - 1] = -length;
      two[i - 1] = three[i - 1] = 0;
    }
    for (let j = i; j <= last; j++) {
      const along = weight * (one[j] + q * two[j] + r * three[j]);
      one[j] -= along;
      two[j] -= along * q;
      three[j] -= along * r;
    }
    for (let j = Math.min(i + 3, last); j >= first; j--) {
      const row = matrix[j];
      const along = weight * (row[i] + q * row[i + 1] + r * row[third]);
      row[i] -= along;
      row[i + 1] -= along * q;
      row[third] -= along * r;
    }
  }
}

/** Transposes a matrix that has more zeros above its diagonal. That of a chain then splits with no work. */
function turnUpwards(matrix: number[][]): void {
  let surplus = 0;
  for (let i = 2; i < matrix.length; i++) {
    for (let j = 0; j < i - 1; j++)
      surplus += Number(matrix[j][i] === 0) - Number(matrix[i][j] === 0);
  }
  for (let i = 1; i < matrix.length && surplus > 0; i++) {
    for (let j = 0; j < i; j++) {
      const held = matrix[i][j];
      matrix[i][j] = matrix[j][i];
      matrix[j][i] = held;
    }
  }
}

/** By elimination with pivoting, as a similarity. */
function reduceToHessenberg(matrix: number[][]): void {
  const n = matrix.length;
  for (let m = 1; m < n - 1; m++) {
    let best = m;
    for (let i = m + 1; i < n; i++)
      if (Math.abs(matrix[i][m - 1]) > Math.abs(matrix[best][m - 1])) best = i;
    const pivot = matrix[best];
    matrix[best] = matrix[m];
    matrix[m] = pivot;
    for (let i = 0; i < n && best > m; i++) {
      const held = matrix[i][m];
      matrix[i][m] = matrix[i][best];
      matrix[i][best] = held;
    }
    for (let i = m + 1; i < n; i++) {
      const row = matrix[i];
      if (row[m - 1] === 0) continue;
      const multiplier = row[m - 1] / pivot[m - 1];
      row[m - 1] = 0;
      for (let j = m; j < n; j++) row[j] -= multiplier * pivot[j];
      for (let j = 0; j < n; j++) matrix[j][m] += multiplier * matrix[j][i];
    }
  }
}

/** Scales rows and columns to like sizes, so that the unknowns' units do not matter. */
function balanceMatrix(matrix: number[][]): void {
  const n = matrix.length;
  for (let sweep = 0, changed = true; changed && sweep < BALANCING_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      const row = matrix[i];
      let across = 0;
      let down = 0;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        across += Math.abs(row[j]);
        down += Math.abs(matrix[j][i]);
      }
      // With nothing else in its row or its column, the diagonal entry is an eigenvalue by itself.
      const factor = across === 0 || down === 0 ? 0 : Math.sqrt(across / down);
      if (factor === 0 ? across + down === 0 : factor < 2 && factor > 0.5) continue;
      changed = true;
      const reciprocal = factor && 1 / factor;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        row[j] *= reciprocal;
        matrix[j][i] *= factor;
      }
    }
  }
}
