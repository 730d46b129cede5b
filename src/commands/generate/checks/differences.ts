// Partial derivatives, held against central differences of the values.
import { groupBy } from "../../../../generator/lists.js";
import type { Elementary } from "../../../../numerics/arithmetic.js";
import type { Real } from "../../../compile/solver.js";

export type Entry = readonly [row: number, column: number, value: Real];

export interface Differentiable {
  /** A point that a solve has visited. */
  readonly near: readonly Real[];
  values(at: readonly Real[]): readonly Real[];
  /** Those that are left out are zero. */
  partials(at: readonly Real[]): readonly Entry[];
  /** If a row pins one value, the others may leave out their derivatives in it. */
  readonly omitsPinned?: boolean;
}

/** As a share of each value: far enough to leave any kink or zero that the solve stands on. */
const DEPARTURE = 0.05;
/** No value is moved by less than it would be if it were this share of the largest. */
const LEAST_SIZE = 0.1;
/** In epsilon^(1/3), at which truncation and round-off are alike. */
const STEPS = [4, 1];
/** Float64 leaves about 1e-10, and a wrong term in h² f changes a row by 1e-4. */
const AGREEMENT = 1e-7;
/** A mismatch counts if it is this many times what the differences are uncertain by. */
const CLEAR = 100;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The first row whose partial derivatives are wrong, if there is one. */
export function wrongRow(real: Elementary<Real>, subject: Differentiable): number | undefined {
  const sizes = subject.near.map((value) => Math.abs(real.toNumber(value)));
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0) || 1;
  // Irregular in sign and size, so that no two errors cancel.
  const direction = sizes.map((size, j) => {
    const spread = ((j + 1) ** 2 * GOLDEN) % 1;
    return (spread < 0.5 ? spread - 1 : spread) * Math.max(size, LEAST_SIZE * largest);
  });
  // The departure keeps each sign, and so stays within the domain of a root or a logarithm.
  const at = subject.near.map((value, j) => {
    const away = DEPARTURE * Math.abs(direction[j]) * (real.toNumber(value) < 0 ? -1 : 1);
    return real.add(value, real.fromDouble(away));
  });
  const entries = subject.partials(at).filter(([, , value]) => real.toNumber(value) !== 0);
  const wrong = mismatches(real, subject, at, entries, direction);
  if (wrong.length === 0 || !subject.omitsPinned) return wrong[0];

  const pins = [...groupBy(entries, ([row]) => row).values()].filter((row) => row.length === 1);
  const held = [...direction];
  for (const [[, column]] of pins) held[column] = 0;
  return (
    wrong.find((row) => pins.some(([[own]]) => own === row)) ??
    mismatches(real, subject, at, entries, held)[0]
  );
}

/** The rows whose derivative along a direction is not what the entries give. */
function mismatches(
  real: Elementary<Real>,
  { values }: Differentiable,
  at: readonly Real[],
  entries: readonly Entry[],
  direction: readonly number[],
): number[] {
  const moved = (by: number): readonly Real[] =>
    values(at.map((value, j) => real.add(value, real.fromDouble(by * direction[j]))));
  const steps = STEPS.map((step) => step * Math.cbrt(Math.max(real.epsilon, Number.EPSILON)));
  const [coarse, fine] = steps.map((step) => {
    const [above, below] = [moved(step), moved(-step)];
    return above.map((value, row) => real.toNumber(real.sub(value, below[row])) / (2 * step));
  });
  const [predicted, scales] = [fine.map(() => 0), fine.map(() => 0)];
  for (const [row, column, value] of entries) {
    const term = real.toNumber(value) * direction[column];
    predicted[row] += term;
    scales[row] += Math.abs(term);
  }
  return values(at).flatMap((value, row) => {
    // A term that has saturated, as tanh does, changes by less than a rounding.
    if (fine[row] === 0) return [];
    const roundOff = (real.epsilon * Math.abs(real.toNumber(value))) / steps[1];
    const doubt = Math.abs(coarse[row] - fine[row]) + roundOff;
    return Math.abs(predicted[row] - fine[row]) > AGREEMENT * scales[row] + CLEAR * doubt
      ? row
      : [];
  });
}
