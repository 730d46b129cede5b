// Where a function of x changes its sign: from samples, or with certainty from enclosures.
import { type Scalars, gapOf, sizeOf } from "./arithmetic.js";
import { type Span, holdsZero } from "./spans.js";

/** Between two points at which f has opposite signs, to the last bit. f may jump there. */
export function signChange<T>(real: Scalars<T>, f: (x: T) => T, left: T, right: T): T {
  let [atLeft, atRight] = [f(left), f(right)];
  const side = real.compare(atLeft, real.zero);
  // False position takes turns with bisection, which bounds the steps. A zero at 0 never runs out of bits.
  for (let step = 0; step < 4 * real.bits; step++) {
    const share = step % 2 === 0 ? real.div(atLeft, real.sub(atLeft, atRight)) : real.from(0.5);
    const x = real.add(left, real.mul(share, real.sub(right, left)));
    if (!(real.compare(left, x) < 0 && real.compare(x, right) < 0)) {
      if (step % 2 === 1) break;
      continue;
    }
    const value = f(x);
    const sign = real.compare(value, real.zero);
    if (sign === 0) return x;
    if (sign < 0 === side < 0) [left, atLeft] = [x, value];
    else [right, atRight] = [x, value];
  }
  return sizeOf(real, atLeft) < sizeOf(real, atRight) ? left : right;
}

export interface Zeros<T> {
  /** In rising order. */
  readonly crossings: T[];
  /** Where |f| has a minimum without a change of sign. */
  readonly dips: T[];
}

/** Two zeros between neighbouring points show as a dip of |f|, so each dip is followed to its bottom. */
export function zerosOnGrid<T>(real: Scalars<T>, f: (x: T) => T, grid: readonly T[]): Zeros<T> {
  const [crossings, dips]: T[][] = [[], []];
  const samples = grid
    .map((x) => ({ x, y: real.toNumber(f(x)) }))
    .filter(({ y }) => y < 0 || y > 0);
  for (let i = 1; i < samples.length; i++) {
    const [left, middle, right] = [samples[i - 1], samples[i], samples[i + 1]];
    const sign = Math.sign(middle.y);
    if (sign * left.y < 0) crossings.push(signChange(real, f, left.x, middle.x));
    else if (right && sign * left.y > sign * middle.y && sign * right.y >= sign * middle.y) {
      const bottom = bottomOfDip(real, (x) => sign * real.toNumber(f(x)), [
        left.x,
        middle.x,
        right.x,
      ]);
      if (sign * real.toNumber(f(bottom)) >= 0) dips.push(bottom);
      else
        crossings.push(signChange(real, f, left.x, bottom), signChange(real, f, bottom, right.x));
    }
  }
  return { crossings, dips };
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;
/** A dip whose sides are within this share of its bottom cannot reach 0. */
const FLAT_DIP = 0.05;

/** Golden-section search, which stops at the first negative height. */
function bottomOfDip<T>(real: Scalars<T>, height: (x: T) => number, bracket: readonly T[]): T {
  let [near, middle, far] = bracket.map((x) => ({ x, y: height(x) }));
  const distance = (x: T): number => gapOf(real, x, middle.x);
  for (let step = 0; step < 2 * real.bits && middle.y >= 0; step++) {
    if (Math.max(near.y, far.y) <= (1 + FLAT_DIP) * middle.y) break;
    if (distance(near.x) > distance(far.x)) [near, far] = [far, near];
    const x = real.add(
      middle.x,
      real.mul(real.fromDouble(GOLDEN_SECTION), real.sub(far.x, middle.x)),
    );
    const next = { x, y: height(x) };
    if (next.y < middle.y) [near, middle] = [middle, next];
    else far = next;
  }
  return middle.x;
}

/** On a range of x: a term and its first two derivatives, then the tests at whose zeros these may jump. */
export type Enclosure = (x: Span) => readonly Span[];

/** About a second's work. */
const CELL_LIMIT = 5e5;
/** A cell whose enclosure is within this multiple of a point's shows only round-off. */
const BLURRED = 4;
/** A zero at 0 is followed no further than to this share of the range. */
const FINEST_SHARE = 1e-40;

export interface Bracket {
  readonly from: number;
  readonly to: number;
  /** Whether round-off hides the sign here. If not, there is one change of sign at most. */
  readonly blurred: boolean;
}

/**
 * Ranges, in rising order, outside which a derivative (0 or 1) of the term has no zero. Undefined if
 * they are too many to find.
 */
export function bracketZeros(
  enclose: Enclosure,
  derivative: number,
  a: number,
  b: number,
): Bracket[] | undefined {
  const brackets: Bracket[] = [];
  const pending: Span[] = [[a, b]];
  for (let count = 0, cell; (cell = pending.pop()); count++) {
    if (count === CELL_LIMIT) return undefined;
    const [from, to] = cell;
    const all = enclose(cell);
    const [value, slope] = [all[derivative], all[derivative + 1]];
    if (!holdsZero(value) || value[0] === value[1]) continue;
    const middle = (from + to) / 2;
    const [low, high] = enclose([middle, middle])[derivative];
    const smooth = !all.slice(3).some(holdsZero) && value[1] - value[0] < Infinity;
    // The mean value theorem gives the tighter bound on a short cell.
    const reach = (Math.max(-slope[0], slope[1]) * (to - from)) / 2;
    if (smooth && (low > reach || high < -reach)) continue;
    const single = smooth && (slope[0] > 0 || slope[1] < 0);
    const blurred = !single && smooth && reach <= BLURRED * (high - low);
    const finest = to - from <= 4 * Number.EPSILON * Math.abs(middle) + FINEST_SHARE * (b - a);
    if (!single && !blurred && !finest) pending.push([middle, to], [from, middle]);
    else brackets.push({ from, to, blurred });
  }
  return brackets;
}
