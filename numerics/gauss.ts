import type { Arithmetic } from "./arithmetic.js";

/** The zeros of Legendre's polynomial of degree k, moved to [0, 1], by Newton's method. */
export function gaussPoints<T>(real: Arithmetic<T>, k: number): T[] {
  const times = (count: number, value: T): T => real.mul(real.from(count), value);
  const lowerHalf = Array.from({ length: Math.floor(k / 2) }, (_, i) => {
    let x = real.fromDouble(-Math.cos((Math.PI * (i + 0.75)) / (k + 0.5)));
    for (let step = Infinity; step > Math.sqrt(real.epsilon) / k ** 2;) {
      let [before, value] = [real.one, x];
      for (let n = 2; n <= k; n++) {
        [before, value] = [
          value,
          real.div(
            real.sub(times(2 * n - 1, real.mul(x, value)), times(n - 1, before)),
            real.from(n),
          ),
        ];
      }
      const slope = real.div(
        times(k, real.sub(real.mul(x, value), before)),
        real.sub(real.mul(x, x), real.one),
      );
      const correction = real.div(value, slope);
      x = real.sub(x, correction);
      step = Math.abs(real.toNumber(correction));
    }
    return real.div(real.add(x, real.one), real.from(2));
  });
  return [
    ...lowerHalf,
    ...(k % 2 === 1 ? [real.from(0.5)] : []),
    ...lowerHalf.map((t) => real.sub(real.one, t)).reverse(),
  ];
}
