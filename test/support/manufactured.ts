// Seeded problems with known solutions: layers, spikes, oscillation, and every scale.
import fc from "fast-check";
import { derivativeAlong } from "../../generator/expression/derivative.js";
import { simplify } from "../../generator/expression/build.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { toText } from "../../generator/expression/print.js";

const power = (from, to) =>
  fc
    .integer({ min: 10 * from, max: 10 * to })
    .map((tenths) => (10 ** (tenths / 10)).toPrecision(2));
const place = fc.integer({ min: 5, max: 95 }).map((percent) => percent / 100);

const shape = fc.oneof(
  power(-5, -1).map((width) => `exp(-x/${width}) + x`),
  power(-5, -1).map((width) => `cos(x) + exp((x - 1)/${width})`),
  fc.tuple(place, power(-3, -1)).map(([centre, width]) => `tanh((x - ${centre})/${width})`),
  fc.tuple(place, power(-3, -1)).map(([centre, width]) => `1 + exp(-((x - ${centre})/${width})^2)`),
  fc.tuple(place, power(-2, 0)).map(([centre, width]) => `1/(1 + ((x - ${centre})/${width})^2)`),
  fc.tuple(power(0, 2), place).map(([frequency, phase]) => `sin(${frequency}*x + ${phase})`),
  power(0, 1).map((rate) => `2 + sin(${rate}*x)*exp(x)`),
);

// Each is well posed. In the equations, U is the unknown in units of its scale.
const operator = fc.oneof(
  fc.constant({ order: 2, form: (U) => `${U(2)} - ${U(0)}` }),
  power(-6, 0).map((eps) => ({ order: 2, form: (U) => `${eps}*${U(2)} - (1 + x)*${U(0)}` })),
  power(-4, 0).map((eps) => ({
    order: 2,
    form: (U) => `${eps}*${U(2)} + (2 - x)*${U(1)} - ${U(0)}`,
  })),
  power(-3, 0).map((eps) => ({ order: 2, form: (U) => `${eps}*${U(2)} - ${U(0)} - ${U(0)}^3` })),
  fc.constant({ order: 2, form: (U) => `${U(2)} + ${U(1)} - exp(${U(0)})` }),
  fc.constant({ order: 1, form: (U) => `${U(1)} + 3*${U(0)}` }),
  fc.constant({ order: 3, form: (U) => `${U(3)} + x*${U(0)}` }),
  fc.constant({ order: 4, form: (U) => `${U(4)} + ${U(0)}` }),
);

const draw = fc.record({
  shape,
  operator,
  scale: fc.integer({ min: -9, max: 9 }),
  digits: fc.integer({ min: 4, max: 10 }),
  robin: fc.boolean(),
});

export function manufacturedProblems(count, seed) {
  return fc
    .sample(draw, { numRuns: count, seed, unbiased: true })
    .map(({ shape, operator: { order, form }, scale, digits, robin }) => {
      const exact = (d) =>
        `(${toText(derivativeAlong(simplify(parseExpression({ text: shape }, { values: ["x"] })), "x", d))})`;
      const at = (d, point) => `S*${exact(d).replace(/\bx\b/g, `(${point})`)}`;
      const given = (d, point) => `u${"'".repeat(d)}(${point}) = ${at(d, point)}`;
      const last = robin && order === 2 ? `u'(1) + u(1) = ${at(1, 1)} + ${at(0, 1)}` : given(0, 1);
      const conditions = [given(0, 0), last, given(1, 0), given(1, 1)].slice(0, order);
      const equation = `${form((d) => `(u^(${d})/S)`)} = ${form(exact)}`;
      const text = JSON.stringify({
        interval: [0, 1],
        parameters: { S: `1e${scale}` },
        equations: [equation],
        conditions,
        exact: { u: `S*(${shape})` },
      });
      return {
        source: { text },
        tol: 10 ** -digits,
        scale: 10 ** scale,
        label: `${form((d) => `u^(${d})`)}; u = 1e${scale}*(${shape}); ${robin ? "Robin; " : ""}tol 1e-${digits}`,
      };
    });
}
