import type { Tie } from "../model.js";
import type { Part } from "../workspace.js";

/** Conditions across a point. There, a slot jumps by a constant that is solved for. */
export function interfaces<T, P>(jumps: readonly Tie[]): Part<T, P> {
  return {
    survey(w, domain) {
      const { real, sizes } = w;
      const cross = (node: number, count: number): void => {
        const { columns, columnSize, columnCount } = w.marching;
        for (const [constant, station, [component, derivative]] of jumps) {
          for (let c = 0; c < count && w.current.nodeOf[station] === node; c++) {
            const at = (node * columnCount + c) * columnSize;
            const target = at + sizes.stateAt[component] + derivative;
            columns[target] = real.add(columns[target], columns[at + sizes.stateAt[constant]]);
          }
        }
      };
      return { ...domain, crossings: [...domain.crossings, cross] };
    },
  };
}
