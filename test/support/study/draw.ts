// Seeded draws, and problems made from a chosen solution.
import fc from "fast-check";
import { simplify } from "../../../generator/expression/build.js";
import { derivativeAlong } from "../../../generator/expression/derivative.js";
import { parseExpression } from "../../../generator/expression/parse.js";
import { toText } from "../../../generator/expression/print.js";

/** `count` problems from the families in turn. A family is a function of a `draw`. */
export function drawProblems(families, count, seed) {
  const entries = Object.entries(families);
  const numbers = fc.array(fc.nat(999_999), { minLength: 16, maxLength: 16 });
  return fc.sample(numbers, { numRuns: count, seed, unbiased: true }).map((drawn, i) => {
    const share = () => drawn.pop() / 1e6;
    const draw = {
      between: (from, to) => Number((from + (to - from) * share()).toPrecision(3)),
      power: (from, to) => Number((10 ** (from + (to - from) * share())).toPrecision(2)),
      whole: (from, to) => from + Math.floor((to - from + 1) * share()),
      oneOf: (...items) => items[Math.floor(items.length * share())],
    };
    const [family, make] = entries[i % entries.length];
    return { family, tol: Number(`1e-${draw.whole(4, 10)}`), ...make(draw) };
  });
}

/** `at` lists points at which the error is likely to be largest. */
export function problem(interval, equations, conditions, exact?, { at = [], ...more } = {}) {
  return { file: { interval, equations, conditions, exact, ...more }, at };
}

export const derivativeOf = (shape, d) =>
  `(${toText(derivativeAlong(simplify(parseExpression({ text: shape }, { values: ["x"] })), "x", d))})`;

export const valueOf = (shape, d, point) => derivativeOf(shape, d).replace(/\bx\b/g, `(${point})`);

/** `form` makes the left side from the derivatives. Each condition is a derivative and a point. */
export function solvedBy(shape, form, interval, conditions, more = {}) {
  return problem(
    interval,
    [`${form((d) => `(u^(${d}))`)} = ${form((d) => derivativeOf(shape, d))}`],
    conditions.map(
      ([d, point, value = valueOf(shape, d, point)]) => `u^(${d})(${point}) = ${value}`,
    ),
    shape,
    more,
  );
}
