// Eigenvalues of a small real matrix, by the shifted QR algorithm in complex doubles.

type Complex = [real: number, imaginary: number];

/** A few steps find most eigenvalues. After this many, the diagonal entry has to do. */
const QR_STEP_LIMIT = 100;
const BALANCING_SWEEPS = 8;

/** Overwrites the matrix. */
export function eigenvaluesOf(matrix: number[][]): Complex[] {
  balanceMatrix(matrix);
  const [re, im] = [matrix, matrix.map((row) => row.map(() => 0))];
  const size = (i: number, j: number): number => Math.abs(re[i][j]) + Math.abs(im[i][j]);
  /** The similarity in the plane of i and i + 1 that turns (a, b) into (r, 0). */
  const rotate = (i: number, last: number, [ar, ai]: Complex, [br, bi]: Complex): void => {
    const r = Math.hypot(ar, ai, br, bi);
    if (br === 0 && bi === 0) return;
    [ar, ai, br, bi] = [ar / r, ai / r, br / r, bi / r];
    for (let j = 0; j <= last; j++) {
      const [xr, xi, yr, yi] = [re[i][j], im[i][j], re[i + 1][j], im[i + 1][j]];
      re[i][j] = ar * xr + ai * xi + br * yr + bi * yi;
      im[i][j] = ar * xi - ai * xr + br * yi - bi * yr;
      re[i + 1][j] = ar * yr - ai * yi - br * xr + bi * xi;
      im[i + 1][j] = ar * yi + ai * yr - br * xi - bi * xr;
    }
    for (let j = 0; j <= last; j++) {
      const [xr, xi, yr, yi] = [re[j][i], im[j][i], re[j][i + 1], im[j][i + 1]];
      re[j][i] = xr * ar - xi * ai + yr * br - yi * bi;
      im[j][i] = xr * ai + xi * ar + yr * bi + yi * br;
      re[j][i + 1] = yr * ar + yi * ai - xr * br - xi * bi;
      im[j][i + 1] = yi * ar - yr * ai + xr * bi - xi * br;
    }
  };
  const entry = (i: number, j: number): Complex => [re[i][j], im[i][j]];
  const n = re.length;
  for (let j = 0; j < n - 2; j++)
    for (let i = n - 2; i > j; i--) rotate(i, n - 1, entry(i, j), entry(i + 1, j));
  for (let last = n - 1, step = 0; last > 0; step++) {
    let first = last;
    while (
      first > 0 &&
      size(first, first - 1) > Number.EPSILON * (size(first, first) + size(first - 1, first - 1))
    )
      first--;
    if (first === last || step === QR_STEP_LIMIT) {
      [last, step] = [last - 1, 0];
      continue;
    }
    // Rayleigh's shift, now and then moved off the axes and diagonals, where a tie between two eigenvalues would stall it.
    const nudge = step % 8 === 1 ? size(last, last - 1) / 2 : 0;
    const shifted: Complex = [
      re[first][first] - re[last][last] - nudge,
      im[first][first] - im[last][last] - nudge / Math.E,
    ];
    rotate(first, last, shifted, entry(first + 1, first));
    for (let i = first + 1; i < last; i++) rotate(i, last, entry(i, i - 1), entry(i + 1, i - 1));
  }
  return re.map((_, i) => entry(i, i));
}

/** Scales rows and columns to like sizes, so that the unknowns' units do not matter. */
function balanceMatrix(matrix: number[][]): void {
  for (let sweep = 0, changed = true; changed && sweep < BALANCING_SWEEPS; sweep++) {
    changed = false;
    matrix.forEach((row, i) => {
      let [across, down] = [0, 0];
      row.forEach((value, j) => {
        if (j !== i) [across, down] = [across + Math.abs(value), down + Math.abs(matrix[j][i])];
      });
      // With nothing else in its row or its column, the diagonal entry is an eigenvalue by itself.
      const factor = across === 0 || down === 0 ? 0 : Math.sqrt(across / down);
      changed ||= factor === 0 ? across + down > 0 : factor > 2 || factor < 0.5;
      row.forEach((value, j) => {
        if (j !== i) [row[j], matrix[j][i]] = [factor && value / factor, matrix[j][i] * factor];
      });
    });
  }
}
