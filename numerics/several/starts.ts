// Varied starts. Solutions with layers and spikes come in families that share their parts, so the
// starts are made from those found so far, as well as from the problem's own.
import { ownStart, startAgain } from "../collocation/start.js";
import type { Curve, Reached, Workspace } from "../collocation/workspace.js";
import { OWN_STARTS } from "../collocation/parts/own-start.js";
import { scatterFrom } from "../scatter.js";

/** A disturbance has a size between these multiples of its unknown's, evenly in the logarithm, and mostly the middle ones. */
const DISTURBANCE_SIZE = { spread: 3, wideSpread: 30, wideFrom: 0.5 };
/** Draws lie between −1 and 1. Above these, a start takes no size from the solutions, and a solution is turned upside down. */
const DRAW_ABOVE = { blind: 1 / 3, negated: 0.6 };
/** It is a sum of so many half waves at most, or a bump whose width is down to this share of the interval. */
const DISTURBANCE_SHAPE = { waves: 8, narrowest: 0.02 };

/** Amplitude, half waves along the interval, and phase. */
type Wave = readonly [number, number, number];

/** Arches of these heights are tried both ways up, in units of 1 and of the first solution's size. */
const ARCH_HEIGHTS = [2, 4, 8, 16, 32, 64];
/** A start takes no size beyond this multiple of the first solution's, or of 1. Else an endless row of solutions would run away. */
const SIZE_LIMIT = 30;

/** First the ordinary search's own, and arches. Then, in turn: the own one disturbed, a solution disturbed, and two spliced. */
export function startNumber<T>(
  w: Workspace<T>,
  number: number,
  found: readonly Reached<T>[],
): Curve<T> {
  const { unknowns } = w.layout;
  const own = w.hooks.newton?.ownStart(w, number - 1);
  if (own) return own;
  const firstSizes = unknowns.map((_, j) => found.at(0)?.scales[j] || 1);
  const height = ARCH_HEIGHTS.at(Math.max(0, number - OWN_STARTS - 1) >> 2);
  if (height) {
    const amplitudes = firstSizes.map(
      (size) => (number & 1 ? -height : height) * (number & 2 ? size : 1),
    );
    return withWaves(
      w,
      ownStart(w),
      amplitudes.map((amplitude) => [[amplitude, 1, 0]]),
      [],
    );
  }
  const next = scatterFrom(number);
  const anySolution = (): Curve<T> => {
    const curve = startAgain(w, found[Math.floor(((next() + 1) / 2) * found.length)].spline);
    const turned = next() > 0 || w.hooks.tail ? curve : mirrored(w, curve);
    return next() > DRAW_ABOVE.negated ? negated(w, turned) : turned;
  };
  const kind = found.length === 0 ? 0 : number % (found.length === 1 ? 2 : 3);
  if (kind === 2) return spliced(w, anySolution(), anySolution(), (next() + 1) / 2);
  // The solutions so far may be far smaller than the others, so some starts take no size from them.
  const isBlind = next() > DRAW_ABOVE.blind;
  const sizes = firstSizes.map((first, j) => {
    const largest = Math.max(0, ...found.map(({ scales }) => scales[j]));
    return (!isBlind && Math.min(largest, SIZE_LIMIT * Math.max(1, first))) || 1;
  });
  return disturbedStart(w, kind === 0 ? ownStart(w) : anySolution(), sizes, next);
}

function negated<T>({ real, sizes }: Workspace<T>, { value }: Curve<T>): Curve<T> {
  return {
    value: (j, derivative, x) =>
      j < sizes.equations ? real.neg(value(j, derivative, x)) : value(j, derivative, x),
  };
}

function mirrored<T>({ real, domain: { stations } }: Workspace<T>, curve: Curve<T>): Curve<T> {
  const sum = real.add(stations[0], stations[1]);
  return {
    value(component, derivative, x) {
      const value = curve.value(component, derivative, real.sub(sum, x));
      return derivative % 2 === 0 ? value : real.neg(value);
    },
  };
}

/** One curve up to this share of the interval, and the other beyond. */
function spliced<T>(
  { real, domain }: Workspace<T>,
  left: Curve<T>,
  right: Curve<T>,
  share: number,
): Curve<T> {
  const joint = real.add(domain.stations[0], real.fromDouble(share * domain.length));
  return {
    value: (component, derivative, x) =>
      (real.compare(x, joint) < 0 ? left : right).value(component, derivative, x),
  };
}

/** By a sum of a few waves, or by a bump. `sizes` are those of the unknowns. */
function disturbedStart<T>(
  w: Workspace<T>,
  base: Curve<T>,
  sizes: readonly number[],
  next: () => number,
): Curve<T> {
  const { layout } = w;
  const share = (): number => (next() + 1) / 2;
  const { spread, wideSpread, wideFrom } = DISTURBANCE_SIZE;
  const size = (next() > wideFrom ? wideSpread : spread) ** next();
  const shapes = layout.unknowns.map((_, j): Wave[] => {
    const amplitude = size * sizes[j];
    if (next() > 0) {
      const count = Math.ceil(DISTURBANCE_SHAPE.waves * share() ** 2);
      const phase = next() > 0 ? 0 : Math.PI * next();
      return Array.from({ length: count }, (_, i) => [
        (2 * amplitude * next()) / Math.sqrt(count),
        i + 1,
        phase,
      ]);
    }
    // A bump is a sum of waves too, which gives its derivatives by the same rule.
    // It stands more often near an end, where layers are.
    const [centre, width] = [
      (1 - Math.cos(Math.PI * share())) / 2,
      DISTURBANCE_SHAPE.narrowest ** share() / 2,
    ];
    const count = Math.ceil(1 / width);
    const height = (2 * Math.sign(next()) * amplitude) / count;
    return Array.from({ length: count }, (_, i) => [
      height * (1 - i / count),
      i,
      Math.PI * (0.5 - i * centre),
    ]);
  });
  return withWaves(
    w,
    base,
    shapes,
    layout.parameters.map(() => 1 + size * next()),
  );
}

/** Adds waves to each unknown, and multiplies each unknown parameter by its factor. */
function withWaves<T>(
  w: Workspace<T>,
  base: Curve<T>,
  shapes: readonly (readonly Wave[])[],
  factors: readonly number[],
): Curve<T> {
  const { real, domain } = w;
  const a = real.toNumber(domain.stations[0]);
  return {
    value(component, derivative, x) {
      const own = base.value(component, derivative, x);
      const factor = factors[component - w.sizes.equations];
      if (factor !== undefined) return real.mul(own, real.fromDouble(factor));
      const t = (real.toNumber(x) - a) / domain.length;
      let sum = 0;
      for (const [amplitude, waves, phase] of shapes[component] ?? []) {
        const rate = (Math.PI * waves) / domain.length;
        sum +=
          amplitude * rate ** derivative * Math.sin(Math.PI * (waves * t + derivative / 2) + phase);
      }
      return real.add(own, real.fromDouble(sum));
    },
  };
}
