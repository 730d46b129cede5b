// Where Newton's method starts if it is given no other solution.
import { asComponents } from "../algebraic.js";
import type { Given } from "../model.js";
import type { Curve, Start, Workspace } from "../workspace.js";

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

export const OWN_STARTS = DISTURBANCES.length + 1;

export function variedStart<T>(w: Workspace<T>, attempt: number): Start<T> | undefined {
  return attempt >= OWN_STARTS ? undefined : polynomialStart(w, DISTURBANCES[attempt - 1]);
}

/**
 * The user's guess, or else the polynomial of lowest degree that has the given values. A disturbed
 * start leaves the given derivatives out: the steep slope of a layer would throw it far off.
 */
export function polynomialStart<T>(w: Workspace<T>, disturbance?: readonly number[]): Start<T> {
  const { real, kernel } = w;
  const { p, stations, length } = w.domain;
  const a = real.toNumber(stations[0]);
  let given: Given<T>[] | undefined;
  const polynomials: number[][] = [];
  const unknowns: Curve<T> = {
    value(component, derivative, x) {
      const guess = kernel.guess?.(p, component, derivative, x);
      if (guess !== undefined) return guess;
      if (component >= w.layout.unknowns.length) return real.zero;
      given ??= kernel.given(p);
      const polynomial = (polynomials[component] ??= throughGiven(
        w,
        given,
        component,
        disturbance,
      ));
      const t = (real.toNumber(x) - a) / length;
      let sum = 0;
      for (let power = polynomial.length - 1; power >= derivative; power--)
        sum = sum * t + polynomial[power] * falling(power, derivative);
      for (let d = 0; d < derivative; d++) sum /= length;
      return real.fromDouble(sum);
    },
  };
  return { value: asComponents(real, w.carriers, unknowns) };
}

function falling(power: number, count: number): number {
  let product = 1;
  for (let i = 0; i < count; i++) product *= power - i;
  return product;
}

/** The entries are of size 1, so a smaller pivot is a zero. */
const LEAST_FITTING_PIVOT = 1e-9;

/** For each given value of a component: what each power of t adds to it, and then the value. */
function fittingRows<T>(
  { real, domain: { stations, length }, layout }: Workspace<T>,
  all: readonly Given<T>[],
  component: number,
  valuesOnly: boolean,
): number[][] {
  const own = all.filter((given) => given[0][0] === component);
  const values = own.filter((given) => given[0][1] === 0);
  const fitted = valuesOnly || values.length === 0 ? values : own;
  const size = fitted.length + layout.orders[component];
  return fitted.map((given) => {
    const derivative = given[0][1];
    const t = real.toNumber(real.sub(stations[given[1]], stations[0])) / length;
    const row = new Array<number>(size + 1);
    row[size] = real.toNumber(given[2]);
    for (let power = 0, factor = 1; power < size; power++) {
      row[power] = falling(power, derivative) * factor;
      if (power >= derivative) factor *= t;
      else row[size] *= length;
    }
    return row;
  });
}

/** Elimination column by column, passing over each power of t that the given values cannot fix. */
function throughGiven<T>(
  w: Workspace<T>,
  given: readonly Given<T>[],
  component: number,
  disturbance?: readonly number[],
): number[] {
  const rows = fittingRows(w, given, component, disturbance !== undefined);
  const size = rows.length + w.layout.orders[component];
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
  const coefficients = disturbance ? [...disturbance] : [];
  pivots.forEach((power, i) => {
    while (coefficients.length <= power) coefficients.push(0);
    coefficients[power] += rows[i][size] / rows[i][power];
  });
  return coefficients;
}
