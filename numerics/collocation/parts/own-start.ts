// Where Newton's method starts if it is given no other solution.
import type { Start, Workspace } from "../workspace.js";

/** Without symmetry, so that it has a part in every mode. */
export const LOPSIDED = [1, 1, -3];

/** What the later tries add to the first start, in powers of t = (x − a)/(b − a): arches and shifts. */
const DISTURBANCES: readonly (readonly number[])[] = [
  [],
  [0, 4, -4],
  [1],
  [0, -4, 4],
  LOPSIDED,
  [-1],
  [0.1],
  [10],
];

export function variedStart<T>(w: Workspace<T>, attempt: number): Start<T> | undefined {
  return attempt > DISTURBANCES.length ? undefined : polynomialStart(w, DISTURBANCES[attempt - 1]);
}

/**
 * The user's guess, or else the polynomial of lowest degree that has the given values. A disturbed
 * start leaves the given derivatives out: the steep slope of a layer would throw it far off.
 */
export function polynomialStart<T>(w: Workspace<T>, disturbance?: readonly number[]): Start<T> {
  const { real, kernel } = w;
  const { p, stations, length } = w.domain;
  const a = real.toNumber(stations[0]);
  const polynomials: number[][] = [];
  return {
    value(component, derivative, x) {
      const guess = kernel.guess?.(p, component, derivative, x);
      if (guess !== undefined) return guess;
      polynomials[component] ??=
        component < w.layout.unknowns.length ? throughGiven(w, component, disturbance) : [];
      const t = (real.toNumber(x) - a) / length;
      let sum = 0;
      for (let power = polynomials[component].length - 1; power >= derivative; power--)
        sum = sum * t + polynomials[component][power] * falling(power, derivative);
      return real.fromDouble(derivative === 0 ? sum : sum / length ** derivative);
    },
  };
}

function falling(power: number, count: number): number {
  let product = 1;
  for (let i = 0; i < count; i++) product *= power - i;
  return product;
}

/** The entries are of size 1, so a smaller pivot is a zero. */
const LEAST_FITTING_PIVOT = 1e-9;

/** Elimination column by column, passing over each power of t that the given values cannot fix. */
function throughGiven<T>(
  w: Workspace<T>,
  component: number,
  disturbance?: readonly number[],
): number[] {
  const { real } = w;
  const { p, stations, length } = w.domain;
  const all = w.kernel.given(p).filter(([slot]) => slot[0] === component);
  const values = all.filter(([slot]) => slot[1] === 0);
  const given = disturbance || values.length === 0 ? values : all;
  const size = given.length + w.layout.orders[component];
  const rows = given.map(([[, derivative], station, value]) => {
    const t = real.toNumber(real.sub(stations[station], stations[0])) / length;
    const row = [];
    for (let power = 0, factor = 1; power < size; power++) {
      row.push(power < derivative ? 0 : falling(power, derivative) * factor);
      if (power >= derivative) factor *= t;
    }
    row.push(real.toNumber(value) * length ** derivative);
    return row;
  });
  const pivots: number[] = [];
  for (let power = 0; power < size && pivots.length < rows.length; power++) {
    const done = pivots.length;
    for (let i = done + 1; i < rows.length; i++)
      if (Math.abs(rows[i][power]) > Math.abs(rows[done][power]))
        [rows[i], rows[done]] = [rows[done], rows[i]];
    if (Math.abs(rows[done][power]) < LEAST_FITTING_PIVOT) continue;
    for (const row of rows) {
      const multiplier = row === rows[done] ? 0 : row[power] / rows[done][power];
      for (let j = power; j <= size; j++) row[j] -= multiplier * rows[done][j];
    }
    pivots.push(power);
  }
  const coefficients = [...(disturbance ?? [])];
  pivots.forEach((power, i) => {
    while (coefficients.length <= power) coefficients.push(0);
    coefficients[power] += rows[i][size] / rows[i][power];
  });
  return coefficients;
}
