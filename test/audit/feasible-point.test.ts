import fc from "fast-check";
import { expect, test } from "vitest";
import { Polynomial } from "../../generator/algebra/polynomial.js";
import { Rational } from "../../generator/algebra/rational.js";
import { feasiblePoint } from "../../generator/audit/feasible-point.js";

const NAMES = ["a", "b", "c", "d"];
const row = (most) =>
  fc.array(fc.integer({ min: -most, max: most }), { minLength: 4, maxLength: 4 });
const bounds = new Map(NAMES.map((name) => [name, [Rational.of(-2), Rational.of(2)]]));
const formOf = (weights) =>
  Polynomial.sum(weights.map((w, j) => Polynomial.symbol(NAMES[j]).mul(w)));

test("equations through a point of the box are met in it, and a sum beyond its reach is not", () => {
  fc.assert(
    fc.property(
      row(2),
      fc.array(row(5), { minLength: 1, maxLength: 5 }),
      row(5),
      (point, rows, extra) => {
        const planted = new Map(NAMES.map((name, j) => [name, point[j]]));
        const forms = rows.map(formOf).map((form) => form.sub(form.substitute(planted)));
        const found = feasiblePoint(forms, bounds);
        expect(forms.every((form) => form.substitute(found).isZero)).toBe(true);
        expect([...found.values()].every((value) => value.abs().compare(2) <= 0)).toBe(true);
        const reach = extra.reduce((total, w) => total + 2 * Math.abs(w), 0);
        expect(feasiblePoint([...forms, formOf(extra).sub(reach + 1)], bounds)).toBeUndefined();
      },
    ),
    { seed: 6, numRuns: 200 },
  );
});
