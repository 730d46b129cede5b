import fc from "fast-check";
import { expect, test } from "vitest";
import { solveExactly, solveVandermonde } from "../../generator/algebra/linear-system.js";
import { Polynomial } from "../../generator/algebra/polynomial.js";
import { Rational, gcd } from "../../generator/algebra/rational.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { toSeries } from "../../generator/expression/to-series.js";

const seeded = { seed: 1, numRuns: 100 };
const huge = fc.bigInt({ min: -(10n ** 200n), max: 10n ** 200n });
const rational = fc
  .tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 1, max: 60 }))
  .map(([p, q]) => Rational.of(p, q));
const polynomial = fc
  .array(fc.tuple(rational, fc.nat(3), fc.nat(3)), { minLength: 1, maxLength: 4 })
  .map((terms) =>
    Polynomial.sum(
      terms.map(([c, i, j]) => Polynomial.symbol("a", i).mul(Polynomial.symbol("b", j)).mul(c)),
    ),
  );

test("Lehmer's gcd is Euclid's", () => {
  const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));
  fc.assert(
    fc.property(huge, huge, huge, (a, b, c) => gcd(a * c, b * c) === euclid(a * c, b * c)),
    seeded,
  );
});

test("sums and products come out in lowest terms", () => {
  fc.assert(
    fc.property(rational, rational, (p, q) => {
      expect(p.mul(q)).toEqual(
        Rational.of(p.numerator * q.numerator, p.denominator * q.denominator),
      );
      expect(p.add(q)).toEqual(
        Rational.of(
          p.numerator * q.denominator + q.numerator * p.denominator,
          p.denominator * q.denominator,
        ),
      );
    }),
    seeded,
  );
});

test("a rational is rounded once to the nearest double", () => {
  const safe = fc.maxSafeInteger().filter((n) => n !== 0);
  fc.assert(
    fc.property(safe, safe, (p, q) => Rational.of(p, q).toNumber() === p / q),
    seeded,
  );
});

test("division undoes multiplication of polynomials, and knows when it is not exact", () => {
  fc.assert(
    fc.property(
      polynomial,
      polynomial.filter((p) => !p.constant),
      (p, q) => {
        expect(p.mul(q).dividedBy(q)?.equals(p)).toBe(true);
        expect(p.mul(q).add(1).dividedBy(q)).toBeUndefined();
      },
    ),
    seeded,
  );
});

test("the Vandermonde shortcut agrees with elimination", () => {
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.tuple(rational, rational), {
        minLength: 1,
        maxLength: 7,
        selector: ([node]) => `${node}`,
      }),
      (pairs) => {
        const [nodes, moments] = [0, 1].map((i) => pairs.map((pair) => pair[i]));
        expect(solveVandermonde(nodes, moments)).toEqual(
          solveExactly(
            nodes.map((_, r) => nodes.map((node) => node.pow(r))),
            moments,
          ),
        );
      },
    ),
    seeded,
  );
});

test("a Laurent series survives cancellation", () => {
  const series = toSeries(
    parseExpression({ text: "1/(t*sin(t)) - 1/t^2" }, { values: ["t"] }),
    "t",
    5,
  );
  expect(series.monomials.map(({ coefficient }) => `${coefficient}`)).toEqual([
    "1/6",
    "7/360",
    "31/15120",
  ]);
});
