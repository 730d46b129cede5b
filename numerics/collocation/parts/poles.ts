import { acrossPole } from "../../outcome.js";
import type { Terms } from "../model.js";
import type { Part } from "../workspace.js";

/** Refuses an iterate along which a divisor of the equations changes its sign, other than at a station. */
export function poles<T, P>(divisorsAt: Terms<T, P>): Part<T, P> {
  const signs: number[] = [];
  return {
    admit({ real, current, layout, tables, sizes, domain }, iterate) {
      const stations = current.nodeOf.length > 2 ? new Set(current.nodeOf) : undefined;
      for (let i = 0, offset = 0; i < current.n; i++) {
        const atStation = i === 0 || stations?.has(i);
        for (let r = 0; r < sizes.k; r++, offset += layout.nonlinearSlots) {
          const point = current.point(i, tables.points[r]);
          const divisors = divisorsAt(domain.p, point, iterate, offset);
          for (let j = 0; j < divisors.length; j++) {
            const side = real.compare(divisors[j], real.zero);
            if (side * signs[j] < 0 && !(atStation && r === 0))
              return acrossPole(layout.variable, real.toNumber(point));
            signs[j] = side > 0 ? 1 : side < 0 ? -1 : 0;
          }
        }
      }
      return undefined;
    },
  };
}
