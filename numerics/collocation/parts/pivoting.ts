import type { Arithmetic, Matrix, Vector } from "../../arithmetic.js";
import { denseProfile } from "../../envelope.js";
import type { Part, Workspace } from "../workspace.js";

/** The local equations by LU with pivoting, for a kernel that has no unrolled code or whose code may decline. */
export function pivoting<T, P>(real: Arithmetic<T>): Part<T, P> {
  let storage: readonly [Matrix<T>, Vector<T>] | undefined;
  return {
    propagate(w, h, from, to, count) {
      const size = w.sizes.equations * w.sizes.k;
      storage ??= [real.matrix(denseProfile(size)), real.vector(size)];
      return carryColumns(w, storage[0], storage[1], h, from, to, count);
    },
  };
}

/**
 * Carries columns across one interval. From each state at `from`, it solves the linearised
 * equations for the highest derivatives at the points, and writes the state at the interval's end
 * at `to`. The first column takes the right side; the others are homogeneous.
 */
function carryColumns<T>(
  w: Workspace<T>,
  local: Matrix<T>,
  rightSide: Vector<T>,
  h: T,
  from: number,
  to: number,
  count: number,
): boolean {
  const { real, layout, tables, linearised: a } = w;
  const { columns, columnSize } = w.marching;
  const { k, equations, states, stateAt } = w.sizes;
  const { orders, slots, entries } = layout;
  const stride = entries.length + equations;
  const powers = [real.one];
  for (let q = 0; q < tables.integrals.length; q++) powers.push(real.mul(powers[q], h));

  local.entries.fill(real.zero);
  entries.forEach(([equation, slot], entry) => {
    const [j, derivative] = slots[slot];
    const q = orders[j] - derivative;
    for (let r = 0; r < k && orders[j] > 0; r++) {
      const row = local.rowStart[equation * k + r] + j * k;
      const factor = real.mul(a[r * stride + entry], powers[q]);
      if (q === 0) local.entries[row + r] = real.add(local.entries[row + r], factor);
      else
        for (let s = 0; s < k; s++)
          local.entries[row + s] = real.add(
            local.entries[row + s],
            real.mul(factor, tables.integrals[q - 1][r * k + s]),
          );
    }
  });
  if (local.factor() >= 0) return false;

  for (let c = 0; c < count; c++, from += columnSize, to += columnSize) {
    for (let r = 0; r < k; r++) {
      const step = real.mul(tables.points[r], h);
      for (let e = 0; e < equations; e++)
        rightSide[e * k + r] = c === 0 ? a[r * stride + entries.length + e] : real.zero;
      for (let entry = 0; entry < entries.length; entry++) {
        const [j, derivative] = slots[entries[entry][1]];
        const row = entries[entry][0] * k + r;
        const known = taylorSum(
          w,
          columns,
          from + stateAt[j] + derivative,
          from + stateAt[j + 1],
          step,
        );
        rightSide[row] = real.sub(rightSide[row], real.mul(a[r * stride + entry], known));
      }
    }
    local.solve(rightSide);
    for (let i = 0; i < equations * k; i++) columns[from + states + i] = rightSide[i];
    for (let j = 0; j < orders.length; j++) {
      for (let state = stateAt[j], q = orders[j]; state < stateAt[j + 1]; state++, q--) {
        let integral = real.zero;
        for (let s = 0; s < k && q > 0; s++)
          integral = real.add(
            integral,
            real.mul(
              tables.integrals[q - 1][tables.integrals[q - 1].length - k + s],
              rightSide[j * k + s],
            ),
          );
        columns[to + state] = real.add(
          taylorSum(w, columns, from + state, from + stateAt[j + 1], h),
          real.mul(powers[q], integral),
        );
      }
    }
  }
  return true;
}

/** Σ v[first + q] step^q / q!, over the entries before `end`. */
function taylorSum<T>(
  { real }: Workspace<T>,
  v: Vector<T>,
  first: number,
  end: number,
  step: T,
): T {
  if (first >= end) return real.zero;
  let sum = v[end - 1];
  for (let at = end - 2; at >= first; at--)
    sum = real.add(v[at], real.div(real.mul(sum, step), real.from(at - first + 1)));
  return sum;
}
