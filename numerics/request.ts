// Checks on what the caller of an emitted module passes in.
import { type Scalars, gapOf, sizeOf } from "./arithmetic.js";
import { type Failure, failed, roughly } from "./outcome.js";

/** Thrown while a request is read; `answering` turns it into a failure. */
export class BadRequest extends RangeError {}

export function answering<Result>(solve: () => Result): Result | Failure {
  try {
    return solve();
  } catch (error) {
    if (error instanceof BadRequest) return failed("bad-input", error.message);
    throw error;
  }
}

const NO_OVERRIDES = new Map<string, never>();

/** The parameters that the caller overrides. A misspelt name must not pass unnoticed. */
export function overrides<T>(
  real: Scalars<T>,
  names: readonly string[],
  given?: object,
): Map<string, T> {
  if (!given) return NO_OVERRIDES;
  const values = new Map<string, T>();
  for (const [name, value] of Object.entries(given) as [string, T | undefined][]) {
    if (!names.includes(name)) {
      throw new BadRequest(
        `There is no parameter "${name}". There are: ${names.join(", ") || "none"}.`,
      );
    }
    if (value !== undefined) values.set(name, finiteValue(real, name, real.from(value)));
  }
  return values;
}

export function finiteValue<T>(real: Scalars<T>, name: string, value: T): T {
  if (Number.isFinite(real.toNumber(value))) return value;
  throw new BadRequest(`"${name}" has no finite value for these parameters.`);
}

/** For two expressions that were equal when the module was generated, and must stay so. */
export function requireSamePoint<T>(real: Scalars<T>, point: T, expected: T): void {
  const gap = gapOf(real, point, expected);
  if (gap <= 8 * real.epsilon * sizeOf(real, expected)) return;
  const [from, to] = [expected, point].map((x) => roughly(real.toNumber(x)));
  throw new BadRequest(
    `These parameters move the condition at ${to} away from the end at ${from}. Write both with the same expression and regenerate.`,
  );
}

export function requireInterval<T>(real: Scalars<T>, a: T, b: T): void {
  const length = real.toNumber(real.sub(b, a));
  if (!(length > 0 && length < Infinity)) {
    throw new BadRequest("The interval must be finite, and its left end below its right end.");
  }
}

export function requireTolerance(tol: number): void {
  if (!(tol > 0 && tol < 1))
    throw new BadRequest(`The tolerance must lie between 0 and 1, but is ${tol}.`);
}

export function requireEffort(effort: number): void {
  if (!(effort > 0)) throw new BadRequest(`The effort must be above 0, but is ${effort}.`);
}

/** Of an eigenvalue or a fold: 1e-10, or eight digits less than were asked for, to which big floats add five. */
export function fineTolerance<T>({ epsilon }: Scalars<T>): number {
  return Number(`1e${Math.min(-10, Math.round(Math.log10(epsilon)) + 8 + 5)}`);
}

/** `share` is how much of the largest size fits in 2 GB. */
export function requireSize(n: number, least: number, most: number, share = 1): void {
  if (Number.isInteger(n) && n >= least && n <= most) return;
  const beyond =
    share < 1 && n > most ? ` With more than 2 GB of memory, it takes up to ${most}.` : "";
  throw new BadRequest(
    `n is ${n}, but this scheme needs a whole number from ${least} to ${Math.round(share * most)}.${beyond}`,
  );
}

/** Boundary data in a request to a module that takes its equation as a callback. */
export function boundaryData<T>(
  real: Scalars<T>,
  name: string,
  given: readonly (T | number | string)[],
  count: number,
): T[] {
  if (given?.length !== count) throw new BadRequest(`"${name}" must list ${count} value(s).`);
  return given.map((value) => finiteValue(real, name, real.from(value)));
}

/** ∂f/∂(its argument number `index`), by a forward difference. */
export function differenced<T>(
  real: Scalars<T>,
  f: (...args: T[]) => T,
  index: number,
): (...args: T[]) => T {
  return (...args) => {
    const step = real.from(Math.sqrt(real.epsilon) * (sizeOf(real, args[index]) || 1));
    const moved = args.map((value, i) => (i === index ? real.add(value, step) : value));
    return real.div(real.sub(f(...moved), f(...args)), step);
  };
}

/** Checks the arguments of `evaluate`, and returns the unknown's number. */
export function evaluationTarget<T>(
  real: Scalars<T>,
  unknowns: readonly string[],
  unknown: string,
  [a, x, b]: readonly [T, T, T],
  derivative: number,
): number {
  if (!unknowns.includes(unknown)) {
    throw new BadRequest(`There is no unknown "${unknown}". There are: ${unknowns.join(", ")}.`);
  }
  if (!Number.isInteger(derivative) || derivative < 0) {
    throw new BadRequest(`The derivative must be 0, 1, 2, …, not ${derivative}.`);
  }
  const [left, at, right] = [a, x, b].map((value) => real.toNumber(value));
  // An end that the caller computed in another way may differ by a rounding.
  const slack = 4 * Number.EPSILON * Math.max(Math.abs(left), Math.abs(right));
  if (!(at >= left - slack && at <= right + slack)) {
    throw new BadRequest(`${at} lies outside the interval [${left}, ${right}].`);
  }
  return unknowns.indexOf(unknown);
}
