import type { Arithmetic } from "./arithmetic.js";

/** The search begins at this fraction of the start value, and widens by the ratio below. */
const ROOT_FIRST_RADIUS = 0.01;
const ROOT_WIDENING = 1.15;
const ROOT_SEARCH_STEPS = 250;

/** The root of f nearest to `start`, or an undefined value if the search finds none. */
export function nearestRoot<T>(real: Arithmetic<T>, f: (x: T) => T, start: T): T {
  const sample = (x: T): RootSample<T> => ({ x, y: f(x) });
  const centre = sample(start);
  if (real.compare(centre.y, real.zero) === 0) return start;
  const distance = (x: T): number => Math.abs(real.toNumber(real.sub(x, start)));
  let inner = [centre, centre];
  let radius = ROOT_FIRST_RADIUS * (Math.abs(real.toNumber(start)) || 1);
  for (let step = 0; step < ROOT_SEARCH_STEPS; step++, radius *= ROOT_WIDENING) {
    const outer = [-radius, radius].map((offset) => sample(real.add(start, real.from(offset))));
    const roots = outer.flatMap((end, side) => rootsBetween(real, sample, inner[side], end));
    if (roots.length > 0) return roots.sort((p, q) => distance(p) - distance(q))[0];
    inner = outer;
  }
  return real.from(NaN);
}

interface RootSample<T> {
  readonly x: T;
  readonly y: T;
}

/** Two roots closer together than the search's step show as a dip of |f|, without a sign change. */
function rootsBetween<T>(
  real: Arithmetic<T>,
  sample: (x: T) => RootSample<T>,
  near: RootSample<T>,
  far: RootSample<T>,
): T[] {
  const sign = ({ y }: RootSample<T>): number => Math.sign(real.compare(y, real.zero));
  const size = ({ y }: RootSample<T>): number => Math.abs(real.toNumber(y));
  const between = (share: number, from = near, to = far): RootSample<T> =>
    sample(real.add(from.x, real.mul(real.from(share), real.sub(to.x, from.x))));
  const falls = (from: RootSample<T>, to: RootSample<T>): boolean =>
    size(between(1e-4, from, to)) < size(from);

  for (let step = 0; step < 40 && sign(near) === sign(far); step++) {
    if (!falls(near, far) || !falls(far, near)) return [];
    const middle = between(0.5);
    if (sign(middle) === sign(near) && falls(middle, far)) near = middle;
    else far = middle;
  }
  if (!(sign(near) * sign(far) <= 0)) return [];
  const before = Math.max(size(near), size(far));
  // False position, with the Illinois rule: an end that stays put counts for half as much.
  for (let step = 0; step < 4 * real.bits && sign(far) !== 0; step++) {
    const change = real.div(real.mul(far.y, real.sub(near.x, far.x)), real.sub(far.y, near.y));
    const next = sample(real.add(far.x, change));
    if (real.compare(next.x, far.x) === 0 || Number.isNaN(sign(next))) break;
    near = sign(next) === sign(far) ? { x: near.x, y: real.div(near.y, real.from(2)) } : far;
    far = next;
  }
  // A pole changes the sign too, but f grows towards it.
  return size(far) < before / 100 || sign(far) === 0 ? [far.x] : [];
}
