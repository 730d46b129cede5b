import { eigenvaluesOf } from "../../eigenvalues.js";
import type { Part } from "../workspace.js";

/** The modes of a system, or of an order above two: the eigenvalues of its companion matrix. */
export function systemModes<T, P>(): Part<T, P> {
  return {
    rates(
      { layout: { entries, slots, orders }, sizes: { equations, stateAt, states } },
      partials,
      at,
    ) {
      const size = stateAt[equations];
      // Each equation's factors of the states, and then of the highest derivatives.
      const rows = Array.from({ length: equations }, () =>
        new Array<number>(size + equations).fill(0),
      );
      entries.forEach(([equation, slot], entry) => {
        const [j, derivative] = slots[slot];
        if (j < equations)
          rows[equation][derivative < orders[j] ? stateAt[j] + derivative : size + j] =
            partials[at + entry];
      });
      rows.forEach((pivot, j) => {
        for (const row of rows) {
          const multiplier = row === pivot ? 0 : row[size + j] / pivot[size + j];
          for (let column = 0; column < row.length && multiplier !== 0; column++)
            row[column] -= multiplier * pivot[column];
        }
      });
      const companion = rows.flatMap((row, j) =>
        Array.from({ length: orders[j] }, (_, d) =>
          row
            .slice(0, size)
            .map((factor, state) =>
              d + 1 < orders[j] ? Number(state === stateAt[j] + d + 1) : -factor / row[size + j],
            ),
        ),
      );
      const rates = eigenvaluesOf(companion).map(([rise, turn]) => ({ rise, turn }));
      while (rates.length < states) rates.push({ rise: 0, turn: 0 });
      return rates.sort((p, q) => q.rise - p.rise);
    },
  };
}
