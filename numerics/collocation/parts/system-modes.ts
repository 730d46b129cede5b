import { eigenvaluesOf } from "../../eigenvalues.js";
import type { Part, Rate, Workspace } from "../workspace.js";

/** The modes of a system, or of an order above two: the eigenvalues of its companion matrix. */
export function systemModes<T, P>(): Part<T, P> {
  let rows: number[][] | undefined;
  let companion: number[][] | undefined;
  return {
    rates(w, partials, at) {
      const { equations, stateAt, states } = w.sizes;
      const size = stateAt[equations];
      rows ??= doubleRows(equations, size + equations);
      companion ??= doubleRows(size, size);
      solveForHighest(w, partials, at, rows);
      for (let j = 0; j < equations; j++) {
        const last = stateAt[j + 1] - 1;
        const factor = -1 / rows[j][size + j];
        for (let state = 0; state < size; state++) {
          for (let i = stateAt[j]; i < last; i++) companion[i][state] = state === i + 1 ? 1 : 0;
          companion[last][state] = factor * rows[j][state];
        }
      }
      const rates: Rate[] = [];
      for (const value of eigenvaluesOf(companion)) addRate(rates, value[0], value[1]);
      while (rates.length < states) addRate(rates, 0, 0);
      return rates;
    },
  };
}

/** A NaN makes the engine store them as doubles from the start. */
function doubleRows(count: number, length: number): number[][] {
  return Array.from({ length: count }, () => Array.from({ length }, () => NaN));
}

/** Gives each equation's factors of the states, and then of the highest derivatives, of which it keeps one. */
function solveForHighest<T>(
  {
    layout: { orders },
    sizes,
    entryEnds,
    entrySlots,
    slotComponents,
    slotDerivatives,
  }: Workspace<T>,
  partials: Float64Array,
  at: number,
  rows: number[][],
): void {
  const { equations, stateAt } = sizes;
  const size = stateAt[equations];
  for (let equation = 0, entry = 0; equation < equations; equation++) {
    const row = rows[equation];
    for (let column = 0; column < row.length; column++) row[column] = 0;
    for (; entry < entryEnds[equation]; entry++) {
      const j = slotComponents[entrySlots[entry]];
      const derivative = slotDerivatives[entrySlots[entry]];
      if (j < equations)
        row[derivative < orders[j] ? stateAt[j] + derivative : size + j] = partials[at + entry];
    }
  }
  for (let j = 0; j < equations; j++) {
    const pivot = rows[j];
    for (const row of rows) {
      const multiplier = row === pivot ? 0 : row[size + j] / pivot[size + j];
      for (let column = 0; column < row.length && multiplier !== 0; column++)
        row[column] -= multiplier * pivot[column];
    }
  }
}

/** Keeps the fastest growing first. For so few, insertion is several times as fast as the engine's sort. */
function addRate(rates: Rate[], rise: number, turn: number): void {
  let i = rates.length;
  for (; i > 0 && rates[i - 1].rise < rise; i--) rates[i] = rates[i - 1];
  rates[i] = { rise, turn };
}
