// Seeded problems whose coefficients take every form that the emitters treat differently.
import fc from "fast-check";
import { simplify } from "../../generator/expression/build.js";
import { derivativeAlong } from "../../generator/expression/derivative.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { toText } from "../../generator/expression/print.js";

/** Each lies between 1/2 and 3 on the interval. The names are those that emitted code likes too. */
const factor = fc.constantFrom(
  ...[
    "1",
    "2",
    "3/4",
    "sqrt(2)",
    "pi/2",
    "e",
    "h",
    "exp(h)",
    "1/h",
    "h^n",
    "2^h",
    "n*sin(h)",
    "real",
  ],
  ...["(1 + x)", "exp(x/2)", "(1 + x)^h", "sqrt(n + x)", "cosh(h*x)", "(1 + erf(x))", "abs(x + 1)"],
  "piecewise(h < 1, 2, 1)",
);
const shape = fc.constantFrom(
  "U",
  "U",
  "sin(U)",
  "U^2/4",
  "atan(h*U)",
  "exp(U/4)",
  "sqrt(1 + U^2)",
);
const SOLUTIONS = ["exp(x/2)*cos(x)", "1/(2 + x) + h*x"];
const NAMES = [
  ["u", "v"],
  ["y", "z"],
  ["p", "w"],
  ["f", "t"],
  ["theta", "r"],
];

/** The orders of the derivatives that are given at the left end and at the right. */
const ENDS = {
  1: [[[0], []]],
  2: [
    [[0], [0]],
    [[0], [0]],
    [[1], [0]],
  ],
  3: [[[0, 1], [1]]],
  4: [
    [
      [0, 1],
      [0, 1],
    ],
    [
      [0, 2],
      [0, 2],
    ],
  ],
  5: [
    [
      [0, 1, 2],
      [0, 1],
    ],
  ],
};

const component = fc.constantFrom(1, 2, 2, 2, 3, 4, 4, 5).chain((order) =>
  fc.record({
    order: fc.constant(order),
    ends: fc.constantFrom(...ENDS[order]),
    lead: factor,
    terms: fc.array(fc.tuple(factor, shape, fc.nat(1), fc.oneof(fc.constant(0), fc.nat(4))), {
      maxLength: 2,
    }),
    weight: fc.constantFrom("1", "1", "sqrt(3)", "exp(h)"),
  }),
);

function stated(components, names, interval) {
  const scope = { values: ["x", "h"] };
  const exact = (j, d) =>
    `(${toText(derivativeAlong(simplify(parseExpression({ text: SOLUTIONS[j] }, scope)), "x", d))})`;
  const unknown = (j, d) => `${names[j]}^(${d})`;
  const side = ({ order, lead, terms }, j, value) =>
    [
      `${lead}*${value(j, order)}`,
      ...terms.map(([by, form, other, d]) => {
        const i = other % components.length;
        return `${by}*${form.replace("U", `(${value(i, d % components[i].order)})`)}/8`;
      }),
    ].join(" - ");
  return JSON.stringify({
    interval,
    parameters: { h: 0.7, n: "2*h", real: "root(real^2 = n, 1)" },
    equations: components.map((item, j) => `${side(item, j, unknown)} = ${side(item, j, exact)}`),
    conditions: components.flatMap(({ ends, weight }, j) =>
      ends.flatMap((orders, end) =>
        orders.map((d) => {
          const at = `(${interval[end]})`;
          return `${weight}*${unknown(j, d)}${at} = ${weight}*${exact(j, d).replace(/\bx\b/g, at)}`;
        }),
      ),
    ),
    exact: Object.fromEntries(components.map((_, j) => [names[j], SOLUTIONS[j]])),
  });
}

export function assortedProblems(numRuns, seed) {
  const problem = fc.tuple(
    fc.oneof(fc.tuple(component), fc.tuple(component), fc.tuple(component, component)),
    fc.constantFrom(...NAMES),
    fc.constantFrom(["0", "1"], ["0", "h"], ["-1/4", "pi/4"], ["log(n)", "1"]),
  );
  return fc.sample(problem, { numRuns, seed }).map((parts) => ({ text: stated(...parts) }));
}
