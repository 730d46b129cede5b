import fc from "fast-check";
import { expect, test } from "vitest";
import { Rational } from "../../generator/algebra/rational.js";
import { circleCounts, rootGroups } from "../../generator/algebra/roots.js";
import { product } from "../support/schemes.js";

const groupsOf = (factors) => rootGroups(product(factors).map((c) => Rational.of(c)));
const placeOf = (above, below) => (above < below ? "inside" : above === below ? "on" : "outside");
const whole = (min, max) => fc.bigInt({ min: BigInt(min), max: BigInt(max) });

/** The root p/q, or the pair (p ± ir)/q, whose place follows from whole numbers. */
const planted = fc
  .tuple(whole(-5, 5), whole(0, 4), whole(1, 5), fc.integer({ min: 1, max: 4 }))
  .map(([p, r, q, times]) => ({
    factor: r === 0n ? [-p, q] : [p * p + r * r, -2n * p * q, q * q],
    place: placeOf(p * p + r * r, q * q),
    key: `${Rational.of(p, q)} ${Rational.of(r, q)}`,
    times,
  }));

test("planted roots are counted in their places, with their multiplicities", () => {
  const distinct = fc.uniqueArray(planted, { maxLength: 6, selector: ({ key }) => key });
  fc.assert(
    fc.property(distinct, (roots) => {
      const expected = {};
      for (const { factor, place, times } of roots) {
        expected[times] ??= { inside: 0, on: 0, outside: 0 };
        expected[times][place] += factor.length - 1;
      }
      const groups = groupsOf(roots.flatMap(({ factor, times }) => Array(times).fill(factor)));
      const found = groups.map(({ multiplicity, inside, on, outside }) => [
        multiplicity,
        { inside, on, outside },
      ]);
      expect(Object.fromEntries(found)).toEqual(expected);
    }),
    { seed: 11, numRuns: 400 },
  );
});

const HUGE = 10n ** 40n;

test.each([
  [
    "1e-40 to each side of the circle",
    [
      [HUGE + 1n, HUGE],
      [HUGE - 1n, HUGE],
      [1n, 1n],
    ],
    [1, 1, 1],
  ],
  [
    "mirror images in the circle",
    [
      [1n, 4n, 1n],
      [1n, -2n, 5n],
      [5n, -2n, 1n],
    ],
    [3, 0, 3],
  ],
  ["of unity", [[-1n, ...Array(23).fill(0n), 1n]], [0, 24, 0]],
  ["of Lehmer's polynomial", [[1n, 1n, 0n, -1n, -1n, -1n, -1n, -1n, 0n, 1n, 1n]], [1, 8, 1]],
])("roots %s", (_, factors, [inside, on, outside]) => {
  expect(circleCounts(groupsOf(factors))).toEqual({ inside, on, outside });
});
