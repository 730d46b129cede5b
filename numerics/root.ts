import type { Scalars } from "./arithmetic.js";

/** The shortest step, as a share of the way from the start. What is left goes to `rootInStep`. */
const ROOT_FINEST_STEP = 2 ** -30;
/** The longest step is the larger of these shares of the start value and of the way from it. */
const ROOT_LONGEST_STEP = { ofStart: 0.01, ofWay: 0.15 };
/** The search ends at this multiple of the start value. */
const ROOT_REACH = 1e14;
/** A step is clear of roots if f leaves its chord by no more than this share of its size. */
const ROOT_BEND = 0.1;
/** For so many steps, ripples that are small beside f are followed too: they may lead to a pole. */
const ROOT_WARY_STEPS = 2000;
/** Enough to follow an exponential to its overflow on both sides, several times over. */
const ROOT_STEP_LIMIT = 20_000;
/** A root is compared with f this far to each side, where even a double root clears rounding. */
const ROOT_PROBE = { ofRoot: 2 ** -20, ofWay: 2 ** -15 };
/** There f must be so many times larger. At a pole or a jump it is not. */
const ROOT_DEPTH = 100;
/** At a double root, f is no larger than its change at one of these multiples of the uncertainty. */
const ROOT_BLUR = [-5, -3, -1, 2, 4, 6];

interface RootSample<T> {
  readonly x: T;
  readonly y: T;
  /** y as a double. */
  readonly value: number;
}

/**
 * The root of f nearest to `start`. The value is undefined if there is none, or if something nearer
 * cannot be told from a root, such as a stretch on which f underflows.
 */
export function nearestRoot<T>(real: Scalars<T>, f: (x: T) => T, start: T): T {
  const centre = rootSample(real, f, start);
  if (centre.value === 0) return rootInStep(real, f, start, centre, centre) ?? start;
  const unit = Math.abs(real.toNumber(start)) || 1;
  const [left, right] = [-1, 1].map((direction) => ({
    direction,
    near: centre,
    way: 0,
    step: ROOT_FINEST_STEP * unit,
  }));
  let best = { root: real.from(NaN), way: ROOT_REACH * unit };
  for (let count = 0; count < ROOT_STEP_LIMIT; count++) {
    const side = left.way <= right.way ? left : right;
    const { direction, near, way, step } = side;
    if (way >= best.way) return best.root;
    // A share that is not a half keeps the three points out of step with a period of f.
    const share = 0.4;
    const [inner, far] = [share, 1].map((part) =>
      rootSample(real, f, real.add(near.x, real.fromDouble(direction * part * step))),
    );
    if (!isClearOfRoots(near.value, inner.value, far.value, share, count < ROOT_WARY_STEPS)) {
      const rounding = 8 * Number.EPSILON * (Math.abs(real.toNumber(near.x)) || Number.EPSILON);
      const isFinest = step <= Math.max(ROOT_FINEST_STEP * way, rounding);
      const end = Math.sign(inner.value) === Math.sign(near.value) ? far : inner;
      // Rounding can flatten a double root before the finest step is reached, so look for it sooner.
      const isShort = isFinest || step <= ROOT_PROBE.ofRoot * way;
      const root = isShort ? rootInStep(real, f, start, near, isFinest ? end : near) : undefined;
      if (root !== undefined) {
        const distance = Math.abs(real.toNumber(real.sub(root, start)));
        const found = { root, way: Number.isNaN(distance) ? way : distance };
        if (found.way < best.way || (found.way === best.way && side === left)) best = found;
        side.way = Infinity;
      }
      side.step /= 2;
      if (root !== undefined || !isFinest) continue;
    }
    const { ofStart, ofWay } = ROOT_LONGEST_STEP;
    side.near = far;
    side.way += step;
    side.step = Math.min(2 * step, Math.max(ofStart * unit, ofWay * way));
  }
  return real.from(NaN);
}

function rootSample<T>(real: Scalars<T>, f: (x: T) => T, x: T): RootSample<T> {
  const y = f(x);
  return { x, y, value: real.toNumber(y) };
}

function isClearOfRoots(
  a: number,
  inner: number,
  b: number,
  share: number,
  wary: boolean,
): boolean {
  // This also passes over a stretch on which f is undefined or has overflowed.
  if (Object.is(a, inner) && Object.is(a, b)) return true;
  if (Math.sign(a) !== Math.sign(b) || Math.sign(a) !== Math.sign(inner)) return false;
  const size = Math.min(Math.abs(a), Math.abs(b));
  const change = wary ? Math.abs(b - a) + ROOT_FINEST_STEP * size : size;
  return Math.abs(inner - a - share * (b - a)) <= ROOT_BEND * Math.min(size, change);
}

/** A root in a step too short to halve, nothing if there is none, or an undefined value in doubt. */
function rootInStep<T>(
  real: Scalars<T>,
  f: (x: T) => T,
  start: T,
  near: RootSample<T>,
  far: RootSample<T>,
): T | undefined {
  const [size, way] = [near.x, real.sub(near.x, start)].map((x) => Math.abs(real.toNumber(x)));
  const scale = Math.max(size, way) || 1;
  const beside = (x: T, share: number): T => real.add(x, real.fromDouble(share * scale));
  const probe = Math.max(ROOT_PROBE.ofRoot, (ROOT_PROBE.ofWay * way) / scale);
  const probes = [-probe, probe];
  const [below, above] = probes.map((share) => real.toNumber(f(beside(near.x, share))));
  const isDeep = ({ value }: RootSample<T>): boolean =>
    [below, above].some((outer) => ROOT_DEPTH * Math.abs(value) < Math.abs(outer));
  if ((near.value === 0 || far.value === 0) && (below === 0 || above === 0)) return real.from(NaN);
  if (near.value === 0) return near.x;

  if (Math.sign(below) === Math.sign(above) && isDeep(near)) {
    // f may only touch zero. Its slope crosses zero there, which rounding blurs far less. The
    // wide difference serves where f is noisy, and the narrow one where it is lopsided.
    const [wide, narrow] = [Math.cbrt(real.epsilon) / 8, Math.cbrt(real.epsilon) ** 2];
    let bottom: RootSample<T> | undefined;
    for (const width of [wide, narrow]) {
      const slope = (x: T): T => real.sub(f(beside(x, width)), f(beside(x, -width)));
      const [from, to] = probes.map((share) => rootSample(real, slope, beside(near.x, share)));
      if (!(Math.sign(from.value) * Math.sign(to.value) < 0)) break;
      bottom = rootSample(real, f, rootByFalsePosition(real, slope, from, to).x);
      const { x, value } = bottom;
      const blur = ROOT_BLUR.map((times) => real.toNumber(f(beside(x, times * narrow))) - value);
      if (blur.some((change) => Math.abs(value) <= Math.abs(change))) return x;
    }
    if (bottom && Math.sign(bottom.value) !== Math.sign(below)) far = bottom;
    else if (bottom && isDeep(bottom)) return real.from(NaN);
  }
  if (Math.sign(near.value) === Math.sign(far.value)) return undefined;
  const crossing = rootByFalsePosition(real, f, near, far);
  return isDeep(crossing) ? crossing.x : undefined;
}

/** Where f changes its sign, or ceases to be defined, between two points. */
function rootByFalsePosition<T>(
  real: Scalars<T>,
  f: (x: T) => T,
  near: RootSample<T>,
  far: RootSample<T>,
): RootSample<T> {
  const sign = ({ y }: RootSample<T>): number => Math.sign(real.compare(y, real.zero));
  const two = real.from(2);
  if (Number.isNaN(far.value)) [near, far] = [far, near];
  for (let step = 0; step < 4 * real.bits && sign(far) !== 0; step++) {
    // False position, with the Illinois rule: an end that stays put counts for half as much.
    const share = Number.isFinite(far.value - near.value)
      ? real.div(far.y, real.sub(far.y, near.y))
      : real.div(real.one, two);
    const next = rootSample(real, f, real.add(far.x, real.mul(share, real.sub(near.x, far.x))));
    if (real.compare(next.x, far.x) === 0) break;
    if (Number.isNaN(next.value)) near = next;
    else
      [near, far] = [sign(next) === sign(far) ? { ...near, y: real.div(near.y, two) } : far, next];
  }
  return far;
}
