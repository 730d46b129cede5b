// Each addition to the problem file, against the same problem written by hand without it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { quickOrLong } from "../support/size.js";

const TOL = 1e-9;
const SHARES = [0.07, 0.33, 0.62, 0.95];

function solved(source, at, options = {}) {
  const result = solve(source, { tol: TOL, at, ...options });
  if (result.status === "failed") throw new Error(`${result.reason}\n${source.text}`);
  return {
    of: (name) => result.values[name].map(Number),
    parameter: (name) => Number(result.parameters[name]),
  };
}

/** Each of the two may be off by the tolerance. */
function expectSame(ours, theirs) {
  expect(ours).toHaveLength(theirs.length);
  ours.forEach((value, i) =>
    expect(Math.abs(value - theirs[i])).toBeLessThanOrEqual(
      2 * TOL * Math.max(1, Math.abs(theirs[i])),
    ),
  );
}

const hundredths = (least, most) =>
  fc.integer({ min: 100 * least, max: 100 * most }).map((n) => n / 100);
const drawn = fc.record({
  a: hundredths(0.5, 2),
  b: hundredths(0.1, 0.9),
  c: hundredths(0.2, 0.8),
  /** Rises with its argument, so that u'' = g(u) has one solution. */
  g: fc.constantFrom(
    (u) => `(${u})`,
    (u) => `sinh(${u})`,
    (u) => `(${u} + (${u})^3)`,
    (u) => `atan(${u})`,
  ),
  f: fc.constantFrom("1", "cos(3*x)", "exp(-x)*x"),
  right: fc.constantFrom("u(1) = 1", "u'(1) + u(1) = 1", "integral(u) = 0.4"),
});

const law = (title, check) =>
  test(title, () =>
    fc.assert(fc.property(drawn, check), { seed: 14, numRuns: quickOrLong(3, 60) }),
  );

law(
  "definitions are their formulas, in any order and in conditions too",
  ({ a, b, f, g, right }) => {
    const ours = solved(
      problemText(
        [
          "u'' = rate - load",
          "rate = k(u)*w",
          `k(s) = ${a} + s^2`,
          `w = ${g("u")}`,
          `load = ${f}`,
          "q = -k(u)*u'",
        ],
        [`q(0) = -${b}*w(0)`, right],
      ),
      SHARES,
    );
    const plain = solved(
      problemText(`u'' = (${a} + u^2)*${g("u")} - ${f}`, [
        `(${a} + u(0)^2)*u'(0) = ${b}*${g("u(0)")}`,
        right,
      ]),
      SHARES,
      { derivatives: 1, tol: TOL / 1000 },
    );
    expectSame(ours.of("u"), plain.of("u"));
    expectSame(
      ours.of("q"),
      plain.of("u").map((u, i) => -(a + u * u) * plain.of("u'")[i]),
    );
  },
);

law("an algebraic unknown is the solution of its equation", ({ a, b, f, g, right }) => {
  const ours = solved(
    problemText([`u'' = ${g("y")} - ${f}`, `sinh(y) = ${a}*u + x`], [`y(0) = ${b}`, right]),
    SHARES,
  );
  const plain = solved(
    problemText(`u'' = ${g(`asinh(${a}*u + x)`)} - ${f}`, [`u(0) = sinh(${b})/${a}`, right]),
    SHARES,
  );
  expectSame(ours.of("u"), plain.of("u"));
  expectSame(
    ours.of("y"),
    plain.of("u").map((u, i) => Math.asinh(a * u + SHARES[i])),
  );
});

law("a smooth bracket is multiplied out", ({ a, b, f, g, right }) => {
  const conditions = ["u(0) = 0", right];
  const k = `(${a} + ${b}*x*u^2)`;
  expectSame(
    solved(problemText(`d/dx(${k}*du/dx) = ${g("u")} - ${f}`, conditions), SHARES).of("u"),
    solved(
      problemText(`${k}*u'' + ${b}*(u^2 + 2*x*u*u')*u' = ${g("u")} - ${f}`, conditions),
      SHARES,
    ).of("u"),
  );
});

law("brackets with jumps are continuous together", ({ a, b, c, f, g, right }) => {
  const [k, v] = [`piecewise(x < ${c}, 1, ${a})`, `piecewise(x < ${c}, ${b}, -1)`];
  const ours = problemText(`(${k}*u')' - (1 + x)*(${v}*u)' = ${g("u")} - ${f}`, [
    "u(0) = 1",
    right,
  ]);
  const plain = problemText(`${k}*u'' - (1 + x)*${v}*u' = ${g("u")} - ${f}`, [
    "u(0) = 1",
    right,
    `u'(${c}-) - (1 + ${c})*${b}*u(${c}) = ${a}*u'(${c}+) + (1 + ${c})*u(${c})`,
  ]);
  expectSame(solved(ours, SHARES).of("u"), solved(plain, SHARES).of("u"));
});

law("a beam's moment and shear are continuous at a step", ({ a, b, c, f, g }) => {
  const stiffness = `piecewise(x < ${c}, 1 + x, ${a})`;
  const ours = problemText(`(${stiffness}*w'')'' + ${g("w")} = ${f}`, [
    "w(0) = w'(0) = w''(1) = 0",
    `w'''(1) = ${b}`,
  ]);
  const plain = problemText(
    [`${stiffness}*w'' = M`, `M'' + ${g("w")} = ${f}`],
    ["w(0) = w'(0) = M(1) = 0", `M'(1) = ${a}*${b}`],
  );
  expectSame(solved(ours, SHARES).of("w"), solved(plain, SHARES).of("w"));
});

law("the newer functions and tests are the older ones combined", ({ a, b, c }) => {
  const pairs = [
    [`sign(x - ${c})`, `piecewise(x < ${c}, -1, 1)`],
    [`heaviside(u - ${b})`, `piecewise(u < ${b}, 0, 1)`],
    [`erfc(${a}*x) + expm1(u) + log1p(x)`, `1 - erf(${a}*x) + exp(u) - 1 + log(1 + x)`],
    [`log10(${a} + x) + log2(${a} + x)`, `log(${a} + x)*(1/log(10) + 1/log(2))`],
    [`cbrt(x - 2)`, `-(2 - x)^(1/3)`],
    [`atan2(-1 - u^2, x - ${c})`, `-acos((x - ${c})/sqrt((x - ${c})^2 + (1 + u^2)^2))`],
    [
      `piecewise(0.1 < x < ${c} or (x > 0.9 and u > 0), 1, 0)`,
      `piecewise(x < 0.1, 0, x < ${c}, 1, x < 0.9, 0, 1)`,
    ],
  ];
  const [ours, plain] = [0, 1].map((side) =>
    solved(
      problemText(`10*u'' = ${pairs.map((pair) => `(${pair[side]})`).join(" + ")}`),
      SHARES,
    ).of("u"),
  );
  expectSame(ours, plain);
});

law("a table of a cubic is that cubic, and a linear one its broken line", ({ a, b, c, right }) => {
  const knots = [-3, -b, 0, c, 1, 1 + a, 4];
  const tables = {
    P: { x: knots, y: knots.map((t) => (2 + a * t + t ** 3).toFixed(6)) },
    L: { x: [-3, c, 4], y: [4 + c, 1, 5 - c].map((y) => y.toFixed(2)), interpolation: "linear" },
  };
  const conditions = ["u(0) = 0", right];
  const ours = problemText("(L(u)*u')' = P(u) - P'(1 - x^2) + L(x)", conditions, { tables });
  const plain = problemText(
    [
      `(1 + abs(u - ${c}))*u' = q`,
      `q' = 2 + ${a}*u + u^3 - ${a} - 3*(1 - x^2)^2 + 1 + abs(x - ${c})`,
    ],
    conditions,
  );
  expectSame(solved(ours, SHARES).of("u"), solved(plain, SHARES).of("u"));
});

law("a free end is a stretched variable", ({ a, b, g }) => {
  const ours = solved(
    problemText(`u'' = ${g("u")} + x`, [`u(${b}) = u'(${b}) = 0`, `u(L) + integral(u) = ${a}`], {
      interval: [b, "L"],
      "unknown-parameters": { L: 2 },
    }),
    SHARES.map((share) => `${b} + ${share}*(L - ${b})`),
  );
  const plain = solved(
    problemText(
      `u'' = H^2*(${g("u")} + ${b} + H*x)`,
      ["u(0) = u'(0) = 0", `u(1) + H*integral(u) = ${a}`],
      {
        "unknown-parameters": { H: 2 - b },
      },
    ),
    SHARES,
  );
  expectSame([...ours.of("u"), ours.parameter("L")], [...plain.of("u"), b + plain.parameter("H")]);
});

law("the whole line is two half-lines, and (−∞, b] a mirrored one", ({ a, b, c, g }) => {
  const equation = (u, x, sign) =>
    `${u}'' ${sign} ${b}*${u}' = ${g(u)} - ${a}*exp(-(${x} - ${c})^2)`;
  const [far, mirrored] = [SHARES.map((x) => 5 * x), SHARES.map((x) => -5 * x)];
  const on = (interval, equations, conditions, at) =>
    solved(problemText(equations, conditions, { interval }), at);
  const halves = on(
    [0, "inf"],
    [equation("u", "x", "+"), equation("v", "-x", "-")],
    "u(inf) = v(inf) = 0, u(0) = v(0), u'(0) = -v'(0)",
    far,
  );
  expectSame(
    on(["-inf", "inf"], equation("u", "x", "+"), "u(-inf) = u(inf) = 0", [...far, ...mirrored]).of(
      "u",
    ),
    [...halves.of("u"), ...halves.of("v")],
  );
  expectSame(
    on(
      ["-inf", 1],
      equation("u", "x", "+"),
      "u(-inf) = 0, u'(1) + u(1) = 1",
      far.map((x) => 1 - x),
    ).of("u"),
    on([0, "inf"], equation("v", "1 - x", "-"), "v(inf) = 0, v(0) - v'(0) = 1", far).of("v"),
  );
});

law("a complex problem is that of its two parts", ({ a, b, c, f }) => {
  const ours = solved(
    problemText(
      `z'' + ${b}*i*z' = (n + |z|^2)*z + conj(z)/4 + ${f}*exp(i*x)`,
      ["z(0) = 1", `z'(1) = i*${c}*z(1)`],
      { values: "complex", parameters: { n: `${a} - ${b}i` } },
    ),
    SHARES,
  );
  const plain = solved(
    problemText(
      [
        `u'' - ${b}*v' = (${a} + u^2 + v^2)*u + ${b}*v + u/4 + ${f}*cos(x)`,
        `v'' + ${b}*u' = (${a} + u^2 + v^2)*v - ${b}*u - v/4 + ${f}*sin(x)`,
      ],
      ["u(0) = 1, v(0) = 0", `u'(1) = -${c}*v(1)`, `v'(1) = ${c}*u(1)`],
    ),
    SHARES,
  );
  expectSame([...ours.of("re(z)"), ...ours.of("im(z)")], [...plain.of("u"), ...plain.of("v")]);
});
