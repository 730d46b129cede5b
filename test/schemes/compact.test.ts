import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { solve, verify } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { quickOrLong } from "../support/size.js";

/** With u = exp(x/2) + sin(x), and a small nonlinear term. */
function drawnProblem({ m, coefficients, robin, nonlinear, extraAtLeft }) {
  const exact = (d, x) => `(exp(${x}/2)/${2 ** d} + sin(${x} + ${d}*pi/2))`;
  const operator = (u) =>
    `${u(m)} + sin(${u(0)})/9 + ${range(0, m - 1)
      .map((d) => `${coefficients[d]}*(1 + x)*${u(d)}/9`)
      .join(" + ")}`;
  const condition = (d, x) => (u) =>
    `${u(d)}${robin && d + 1 < m ? ` + ${x - 0.5}*${u(d + 1)}/4` : ""}${nonlinear ? ` + ${u(0)}^3/50` : ""}`;
  const left = Math.min(m, Math.ceil(m / 2) + Number(extraAtLeft));
  const conditions = [
    ...range(0, left - 1).map((d) => [d, 0]),
    ...range(0, m - left - 1).map((d) => [d, 1]),
  ].map(([d, x]) => {
    const side = condition(d, x);
    return `${side((order) => `u^(${order})(${x})`)} = ${side((order) => exact(order, x))}`;
  });
  return problemText(
    `${operator((d) => `(u^(${d}))`)} = ${operator((d) => exact(d, "x"))}`,
    conditions,
    { exact: exact(0, "x"), guess: "1 + x" },
  );
}

test("it shows the promised order for any equation order, accuracy and conditions", () => {
  const draw = fc.record({
    m: fc.integer({ min: 1, max: quickOrLong(5, 14) }),
    order: fc.integer({ min: 2, max: quickOrLong(8, 16) }),
    coefficients: fc.array(fc.constantFrom(0, 0, -1, 1, 2), { minLength: 14, maxLength: 14 }),
    robin: fc.boolean(),
    nonlinear: fc.boolean(),
    extraAtLeft: fc.boolean(),
  });
  const check = ({ order, ...drawn }) => {
    const [result] = verify(drawnProblem(drawn), {
      scheme: "compact",
      set: { order },
      digits: 40 + 2 * (order + drawn.m),
      n: [48, 96],
    }).schemes;
    expect(result.order).toBeGreaterThanOrEqual(order);
    expect(Number(result.observedOrder)).toBeGreaterThan(order - 0.5);
  };
  fc.assert(fc.property(draw, check), {
    seed: 11,
    numRuns: quickOrLong(6, 12),
    unbiased: true,
    endOnFailure: true,
  });
});

test("it solves implicit equations and systems of mixed order", () => {
  const implicit = problemText("u'' + u''^3 = exp(x) + exp(3*x)", "u(0) = 1, u'(1) = e", {
    exact: "exp(x)",
  });
  for (const problem of [implicit, "examples/papers/viswanadham-coupled/problems/example-3.yaml"]) {
    expect(verify(problem, { scheme: "compact" }).schemes[0]).toMatchObject({
      status: "confirmed",
      order: 6,
    });
  }
});

test.each(["compact", "exponential-spline"])(
  "nested differences keep %s accurate in float64 at n = 4096",
  (scheme) => {
    const { errors } = solve("examples/papers/khandelwal-khan-2015/problems/example-5.yaml", {
      scheme,
      set: { order: 6 },
      n: 4096,
    });
    expect(Number(errors.u)).toBeLessThan(1e-13);
  },
);
