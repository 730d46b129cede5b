// Varied starts: sums of a few waves or bumps, of many sizes, on the problem's own start or on a solution.
import type { Curve, Workspace } from "../collocation/workspace.js";
import { scatterFrom } from "../scatter.js";

/** A disturbance has a size between these multiples of its unknown's, evenly in the logarithm, and mostly the middle ones. */
const DISTURBANCE_SIZE = { spread: 3, wideSpread: 30, wideEvery: 4 };
/** It is a sum of so many half waves at most, or a bump whose width is down to this share of the interval. */
const DISTURBANCE_SHAPE = { waves: 8, narrowest: 0.02 };

/** Amplitude, half waves along the interval, and phase. */
type Wave = readonly [number, number, number];

/** The same curve for the same seed. `sizes` are those of the unknowns. */
export function disturbedStart<T>(
  w: Workspace<T>,
  base: Curve<T>,
  sizes: readonly number[],
  seed: number,
): Curve<T> {
  const { real, layout, domain } = w;
  const next = scatterFrom(seed);
  const share = (): number => (next() + 1) / 2;
  const { spread, wideSpread, wideEvery } = DISTURBANCE_SIZE;
  const size = (seed % wideEvery === 0 ? wideSpread : spread) ** next();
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
    const [centre, width] = [share(), DISTURBANCE_SHAPE.narrowest ** share() / 2];
    const count = Math.ceil(1 / width);
    const height = (2 * Math.sign(next()) * amplitude) / count;
    return Array.from({ length: count }, (_, i) => [
      height * (1 - i / count),
      i,
      Math.PI * (0.5 - i * centre),
    ]);
  });
  const factors = layout.parameters.map(() => 1 + size * next());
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
