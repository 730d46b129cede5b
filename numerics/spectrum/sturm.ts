// Sturm's count, for one equation of second order with a condition at each end. The solution that
// meets the left condition has one zero for each eigenvalue below λ, or one less; the right condition tells which.
import { equationsAt } from "../collocation/parts/pointwise.js";
import type { Workspace } from "../collocation/workspace.js";
import { type EigenProblem, JOLTS, coefficientsAt, jolt } from "./pencil.js";

/** An end is singular if the equation's lower terms outweigh its highest by this much, over the whole length. */
const SINGULAR_RATIO = 1e10;

/**
 * The theorem needs the waves to quicken with λ everywhere, and the conditions to turn the same way.
 * Returns 1 if they do, −1 if they do with −λ, and 0 if neither. The current mesh gives the points.
 */
export function sturmSign<T, P>(problem: EigenProblem<T, P>): number {
  const { w } = problem;
  const { real, layout, current, sizes, linearised } = w;
  const { k, entries, states } = sizes;
  const derivativeOf = (entry: number): number => w.slotDerivatives[w.entrySlots[entry]];
  const slopes = problem.equationSlopes();
  const signs = new Set<number>();
  for (let i = 0, at = 0; i < current.n; i++) {
    coefficientsAt(w, i);
    for (let r = 0; r < k; r++) {
      const leading = real.toNumber(linearised[r * (entries + 1) + entries - 1]);
      for (let entry = 0; entry < entries; entry++) {
        const slope = real.toNumber(slopes[at++]);
        if (slope !== 0) signs.add(derivativeOf(entry) === 0 ? Math.sign(slope / leading) : NaN);
      }
    }
  }
  if (signs.size === 0) return 0;
  const [rows, rowSlopes] = [
    conditionRows(w),
    Array.from(problem.conditionSlopes(), real.toNumber),
  ];
  layout.conditions.forEach((station, row) => {
    const [ofValue, ...others] = rowSlopes.slice(row * (states + 1), (row + 1) * (states + 1));
    const { after, before } = slopeFactors(rows[row]);
    // At the left end u'/u must fall with λ, at the right it must rise, and across a point it must fall.
    const turning = (station === 1 ? -ofValue : ofValue) / after;
    if (ofValue !== 0) signs.add(Number.isFinite(turning) ? Math.sign(turning) : NaN);
    if (others.some((slope) => slope !== 0) || (station > 1 && !(after * before < 0)))
      signs.add(NaN);
  });
  const [sign] = signs;
  return signs.size === 1 ? sign || 0 : 0;
}

function conditionRows<T>({ real, kernel, domain, sizes, slotValues }: Workspace<T>): number[][] {
  const width = sizes.states + 1;
  const rows = real.vector(sizes.states * width);
  kernel.conditions(domain.p, slotValues, 0, rows);
  const all = Array.from(rows, real.toNumber);
  return Array.from({ length: sizes.states }, (_, row) =>
    all.slice(row * width, (row + 1) * width),
  );
}

/** A condition's factors of u' after its point and before it. It reads the latter as the former less a jump. */
function slopeFactors([, slope, ...jumps]: readonly number[]): { after: number; before: number } {
  const jump = jumps.reduce((sum, factor) => sum + factor, 0);
  return { after: slope + jump, before: -jump };
}

export function isSingularEnd<T>(w: Workspace<T>, end: number): boolean {
  const { domain, layout } = w;
  if (end === 1 && w.hooks.tail) return false;
  const { partials } = equationsAt(w, domain.p, domain.stations[end], w.slotValues);
  const [lower, highest] = [false, true].map((isHighest) =>
    layout.entries.reduce((sum, [, slot], entry) => {
      const [j, derivative] = layout.slots[slot];
      const size = Math.abs(partials[entry]) / domain.length ** derivative;
      return (derivative === layout.orders[j]) === isHighest ? sum + size : sum;
    }, 0),
  );
  return !(lower < SINGULAR_RATIO * highest);
}

/**
 * The eigenvalues below the posed λ, on a current mesh that follows its waves; NaN if a term is undefined.
 * Beside a singular end, the polynomials' signs mean nothing, and the mesh leaves no room for a zero.
 */
export function sturmCount<T>(w: Workspace<T>, singular: readonly boolean[]): number {
  const { layout, current } = w;
  const rows = conditionRows(w);
  const [[leftValue, leftSlope], [rightValue, rightSlope]] = [0, 1].map(
    (end) => rows[layout.conditions.indexOf(end)],
  );
  let [value, slope, zeros] = [leftSlope, -leftValue, 0];
  w.work.budget -= current.n;
  w.reserve();
  for (let i = 0; ; i++) {
    const [a, b, c, d] = transferMatrix(w, i);
    if (i === current.n - 1) {
      // The right condition, carried back to the last node but one, is α u + β u' = 0.
      const [alpha, beta] = [rightValue * a + rightSlope * c, rightValue * b + rightSlope * d];
      if (Number.isNaN(alpha + beta + slope)) return NaN;
      const behind = !singular[1] && beta * rightSlope < 0;
      return zeros + Number(behind) + Number(slope / value < -alpha / beta && value !== 0);
    }
    const before = Math.sign(value) || Math.sign(slope);
    [value, slope] = [a * value + b * slope, c * value + d * slope];
    if ((Math.sign(value) || Math.sign(slope)) !== before && !(i === 0 && singular[0])) zeros++;
    for (let row = 0; row < rows.length; row++) {
      const station = layout.conditions[row];
      if (station < 2 || current.nodeOf[station] !== i + 1) continue;
      const { after, before } = slopeFactors(rows[row]);
      slope = -(rows[row][0] * value + before * slope) / after;
    }
    const size = Math.abs(value) + Math.abs(slope) * current.width(i);
    [value, slope] = [value / size, slope / size];
  }
}

/** What interval i makes of (u, u'), row by row. The problem is homogeneous, so both columns are free. */
function transferMatrix<T>(w: Workspace<T>, i: number, jolts = 0): number[] {
  const { real, kernel, current, sizes, linearised } = w;
  const { columns, columnSize, columnCount } = w.marching;
  coefficientsAt(w, i);
  jolt(w, linearised, i, jolts);
  for (let state = 0; state < sizes.states; state++) {
    columns[state] = state === 0 ? real.one : real.zero;
    columns[columnSize + state] = state === 1 ? real.one : real.zero;
  }
  const [h, to] = [real.sub(current.x[i + 1], current.x[i]), columnCount * columnSize];
  const isCarried =
    kernel.propagate?.(h, linearised, columns, 0, to, 2) || w.hooks.propagate?.(w, h, 0, to, 2);
  const matrix = [0, columnSize, 1, columnSize + 1].map((at) =>
    isCarried ? real.toNumber(columns[to + at]) : NaN,
  );
  if (!matrix.every(Number.isFinite) && jolts < JOLTS.most) return transferMatrix(w, i, jolts + 1);
  // What starts from 0 has no second zero here. If it seems to, an odd number of points has turned a steep mode over.
  return matrix[1] < 0 ? matrix.map((entry) => -entry) : matrix;
}
