import type { Vector } from "../arithmetic.js";
import { type Failure, acrossPole } from "../outcome.js";
import type { Workspace } from "./workspace.js";

/** Fails if a divisor of the equations changes its sign along the iterate, other than at a station. */
export function crossedPole<T>(w: Workspace<T>, iterate: Vector<T>): Failure | undefined {
  const { real, kernel, current, layout } = w;
  let signs: number[] = [];
  for (let i = 0, offset = 0; i < current.n && kernel.divisors; i++) {
    if (current.nodeOf.includes(i)) signs = [];
    const h = real.sub(current.x[i + 1], current.x[i]);
    for (let r = 0; r < w.sizes.k; r++, offset += layout.nonlinearSlots) {
      const point = real.add(current.x[i], real.mul(h, w.tables.points[r]));
      const divisors = kernel.divisors(w.p, point, iterate, offset);
      for (let j = 0; j < divisors.length; j++) {
        const sign = real.compare(divisors[j], real.zero);
        if (sign * signs[j] < 0) return acrossPole(real.toNumber(point));
        signs[j] = sign;
      }
    }
  }
  return undefined;
}
