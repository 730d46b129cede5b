// Every mode that decays along a half-line meets the conditions at infinity by itself, so the other
// conditions must fix it.
import { type Failure, failed } from "../../outcome.js";
import { ratesAt } from "../modes.js";
import { begin, halved, startAgain } from "../start.js";
import type { Reached, Start, Workspace } from "../workspace.js";
import { type Stretch, freeModeDecay, rowsAt } from "./end-conditions.js";
import { equationsAt, slotsAt } from "./pointwise.js";

/** Far out, a mode whose |λ x| is above this is an exponential, and one below it a power of x. */
const EXPONENTIAL = 200;
/** A power's decay is read from this multiple of the cut to its square. */
const POWER_RATIO = 16;
/** Modes are counted at these multiples of the cut: at several, since a coefficient may oscillate. */
const COUNTED_AT = [1, 1.37, 2.71, 4.19, 9.3].map((times) => 1e6 * times);
/** A double eigenvalue is known to this share of the largest. */
const RATE_NOISE = 1e-7;
/** A shorter probe, relative to the cut, could not be laid out in doubles. */
const LEAST_REACH = 1e-9;
/** The intervals of a probe, for each doubling of x or for its whole length. */
const PROBE_INTERVALS = { doubling: 12, all: 64 };
/** Where the short probe is read, as shares of its length: clear of what either end excites. */
const SHORT_PROBE = { further: 0.3, nearer: 0.8, width: 0.1 };
/** In a probe, a mode that shrinks by the first factor tends to 0, and by the second does so faster than a power. */
const DECAY = { slow: 0.7, fast: 1e-6 };

/** Refuses a solution to which a decaying mode can be added. */
export function withFixedTail<T, P>(
  w: Workspace<T, P>,
  solution: Reached<T>,
): Reached<T> | Failure {
  const { real, domain, sizes } = w;
  const atInfinity = rowsAt(w, 1).length;
  if (atInfinity === 0) return solution;
  const tail = startAgain(w, solution.spline);
  const at = (multiple: number): number =>
    real.toNumber(domain.stations[0]) + multiple * domain.length;
  /** λ x, at this multiple of the cut. */
  const exponentsAt = (multiple: number): number[][] => {
    const x = real.fromDouble(at(multiple));
    const { partials } = equationsAt(w, domain.p, x, slotsAt(w, tail, x));
    return ratesAt(w, partials, 0).map(({ rise, turn }) =>
      [rise, turn].map((part) => part * multiple * domain.length),
    );
  };
  const far = exponentsAt(POWER_RATIO ** 2);
  const decaying = (multiple: number): number => {
    const exponents = exponentsAt(multiple);
    const least = Math.max(EXPONENTIAL, RATE_NOISE * fastestOf(exponents));
    return exponents.filter(([rise]) => rise < -least).length;
  };
  if (COUNTED_AT.every((multiple) => decaying(multiple) > sizes.states - atInfinity))
    return manyTails();

  // Collocation misjudges a mode on intervals that are long for it, so exponentials get a short probe.
  const reach = Math.min(POWER_RATIO ** 2, EXPONENTIAL / fastestOf(exponentsAt(1)));
  const short = Array.from({ length: PROBE_INTERVALS.all }, (_, i) =>
    at(1 + (reach * (i + 1)) / PROBE_INTERVALS.all),
  );
  const stretch = (share: number): Stretch => [
    at(1 + share * reach),
    at(1 + (share + SHORT_PROBE.width) * reach),
  ];
  const hasFast = fastestOf(far) > EXPONENTIAL;
  if (
    hasFast &&
    reach > LEAST_REACH &&
    decayAlong(w, tail, short, stretch(SHORT_PROBE.further), stretch(SHORT_PROBE.nearer)) <
      DECAY.fast
  )
    return manyTails();

  const doublings = 2 * Math.log2(POWER_RATIO) + 2;
  const long = Array.from({ length: doublings * PROBE_INTERVALS.doubling }, (_, i) =>
    at(2 ** ((i + 1) / PROBE_INTERVALS.doubling)),
  );
  const octave = (multiple: number): Stretch => [at(multiple), at(2 * multiple)];
  const hasSlow = far.some((rate) => Math.hypot(...rate) <= EXPONENTIAL);
  const decay = hasSlow
    ? decayAlong(w, tail, long, octave(POWER_RATIO), octave(POWER_RATIO ** 2))
    : 1;
  if (decay > DECAY.slow || (hasFast && decay < DECAY.fast)) return solution;
  if (w.linear || !hasFast) return manyTails();
  // As in Falkner and Skan's flows, where the solution that decays fastest is the one that is meant.
  const warning =
    "The conditions at infinity are also met by solutions that approach their limits like a power. This is the one that approaches them fastest.";
  return { ...solution, warnings: [...solution.warnings, warning] };
}

function fastestOf(exponents: readonly number[][]): number {
  return Math.max(...exponents.map((parts) => Math.hypot(...parts)));
}

/** `freeModeDecay`, on the solution's mesh with these nodes beyond its cut. */
function decayAlong<T>(
  w: Workspace<T>,
  tail: Start<T>,
  beyond: readonly number[],
  further: Stretch,
  nearer: Stretch,
): number {
  const { real, domain } = w;
  const [a, , ...inner] = domain.stations;
  const end = beyond[beyond.length - 1];
  w.domain = {
    ...domain,
    stations: [a, real.fromDouble(end), ...inner],
    length: end - real.toNumber(a),
  };
  begin(w, { ...tail, nodes: [...(tail.nodes ?? []), ...halved(beyond)] }, 1);
  const decay = freeModeDecay(w, 1, further, nearer);
  w.domain = domain;
  return decay;
}

function manyTails(): Failure {
  return failed(
    "singular",
    "More modes decay along the half-line than its other conditions fix, and each meets the conditions at infinity. The problem has many solutions.",
    Infinity,
  );
}
