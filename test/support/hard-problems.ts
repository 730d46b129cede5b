// Problems of every kind that the file format allows, each with its exact solution or its refusal.
import { problemText } from "./cli.js";

const problem = (interval, equations, conditions, exact, more = {}) =>
  problemText(equations, conditions, { interval, exact, ...more });

export const SOLVABLE = {
  ...Object.fromEntries(
    ["abs(x - 0.3) < 1e-4", "1e-8 > (x - 0.3)^2", "x*(0.6 - x) > 0.09 - 1e-8"].map((test) => [
      `a narrow source where ${test}`,
      problem([0, 1], `u' = piecewise(${test}, 5000, 0)`, "u(0) = 0", {
        u: "piecewise(x < 0.2999, 0, x < 0.3001, 5000*(x - 0.2999), 1)",
      }),
    ]),
  ),
  "a slope that is the unknown parameter": problem(
    [0, 1],
    "u'' + k^2*u = 0",
    "u(0) = u(1) = 0, u'(0) = k",
    { u: "sin(pi*x)" },
    { "unknown-parameters": { k: 3 } },
  ),
  "a removable pole": problem(
    [0, 1],
    "u'' = sin(u)/u - sin(3*x - 1)/(3*x - 1)",
    "u(0) = -1, u(1) = 2",
    { u: "3*x - 1" },
  ),
  "initial values at a singular end": problem(
    [0, 3],
    "u'' + 2*u'/x + u^5 = 0",
    "u(0) = 1, u'(0) = 0",
    { u: "1/sqrt(1 + x^2/3)" },
  ),
  "a mode scaled at its singular end": problem(
    [0, 1],
    "x*u'' + 2*u' + lambda*x*u = 0",
    "u(0) = 1, u'(0) = 0, u(1) = 0",
    { u: "sin(pi*x)/(pi*x)" },
    { "unknown-parameters": { lambda: 8 } },
  ),
  "implicit highest derivative": problem(
    [0, 1],
    "u'' + u''^3 = exp(x) + exp(3*x)",
    "u(0) = 1, u(1) = e",
    { u: "exp(x)" },
  ),
  "coupled highest derivatives": problem(
    [0, 1],
    ["u'' + v' = 0*x - sin(x) + exp(x)", "u'' - 2*v' = -sin(x) - 2*exp(x)"],
    "u(0) = 0, u(1) = sin(1), v(0) = 1",
    { u: "sin(x)", v: "exp(x)" },
  ),
  "equations in the other order": problem(
    [0, 1],
    ["v' = -u", "u' = v"],
    "u(0) = 0, v(1) = cos(1)",
    { u: "sin(x)", v: "cos(x)" },
  ),
  periodic: problem([0, "2*pi"], "u'' - u = cos(x)", "u(0) = u(2*pi), u'(0) = u'(2*pi)", {
    u: "-cos(x)/2",
  }),
  "periodic and nonlinear": problem(
    [0, "2*pi"],
    "u'' - u^3 = -sin(x) - (2 + sin(x))^3",
    "u(0) = u(2*pi), u'(0) = u'(2*pi)",
    { u: "2 + sin(x)" },
  ),
  "three points in one condition": problem(
    [0, 1],
    "u'' = u",
    "u(0) = 1, u(0) + u(1/3) + u'(1) = 1 + exp(1/3) + e",
    { u: "exp(x)" },
  ),
  "two layers": problem([0, 1], "u'' = 0", "u(0) = 0, u(1) = 1, u'(0.5-) = 10*u'(0.5+)", {
    u: "piecewise(x < 0.5, 20*x/11, 9/11 + 2*x/11)",
  }),
  "a point load on a beam": problem(
    [0, 1],
    "u^(4) = 0",
    "u(0) = u(1) = 0, u''(0) = u''(1) = 0, u'''(0.5+) - u'''(0.5-) = 48",
    { u: "piecewise(x < 0.5, 3*x - 4*x^3, 3*(1 - x) - 4*(1 - x)^3)" },
  ),
  "a contact resistance": problem([0, 1], "u'' = 0", "u(0) = 0, u(1) = 2, u(0.5+) - u(0.5-) = 1", {
    u: "piecewise(x < 0.5, x, x + 1)",
  }),
  "a normalised mode": problem(
    [0, 1],
    "u'' + lambda*u = 0",
    "u(0) = u(1) = 0, integral(u^2) = 1",
    { u: "sqrt(2)*sin(pi*x)" },
    { "unknown-parameters": { lambda: 8 } },
  ),
  "a third mode": problem(
    [0, 1],
    "u'' + lambda*u = 0",
    "u(0) = u(1) = 0, u'(0) = 3*pi",
    { u: "sin(3*pi*x)" },
    { "unknown-parameters": { lambda: 80 }, guess: { u: "sin(9*x)" } },
  ),
  "a zero mean": problem([0, 1], "u'' = -pi^2*cos(pi*x)", "u'(0) = 0, integral(u) = 0", {
    u: "cos(pi*x)",
  }),
  "an unknown source": problem(
    [0, 1],
    "u'' = q",
    "u(0) = u(1) = 0, u(1/2) = -1",
    { u: "4*x*(x - 1)" },
    { "unknown-parameters": { q: 0 } },
  ),
  "a condition on the highest derivative": problem([0, 1], "u'' = u", "u''(0) = 1, u(1) = e", {
    u: "exp(x)",
  }),
  "radiation at an end": problem([0, 1], "u'' = 0", "u(0) = 1000, u'(1) = -500*(u(1)/500)^4", {
    u: "1000 - 500*x",
  }),
  "a sphere": problem([0, 1], "u'' + 2*u'/x + u^5 = 0", "u'(0) = 0, u(1) = sqrt(3/4)", {
    u: "1/sqrt(1 + x^2/3)",
  }),
  "a sphere with its centre value": problem(
    [0, 1],
    "x*u'' + 2*u' = 6*x + 2",
    "u(0) = 0, u(1) = 2",
    { u: "x^2 + x" },
  ),
  "a term in 1/x^2": problem([0, 1], "u'' + u'/x - 4*u/x^2 = 12*x^2", "u(0) = 0, u(1) = 2", {
    u: "x^2 + x^4",
  }),
  "a term in 1/sqrt(x)": problem([0, 1], "u'' = 1/sqrt(x)", "u(0) = 0, u(1) = 4/3", {
    u: "4/3*x^(3/2)",
  }),
  "a slope given at 1/sqrt(x)": problem([0, 1], "u'' = 1/sqrt(x)", "u'(0) = 0, u(1) = 4/3", {
    u: "4/3*x^(3/2)",
  }),
  "a singular right end": problem([0, 1], "u'' = 1/sqrt(1 - x)", "u(0) = 4/3, u(1) = 0", {
    u: "4/3*(1 - x)^(3/2)",
  }),
  "a square root": problem([0, 1], "u'' + u'/(2*x) = 0", "u(0) = 0, u(1) = 1", { u: "sqrt(x)" }),
  "a logarithm in the source": problem([0, 1], "u'' = 1/x", "u(0) = 0, u(1) = 0", {
    u: "x*log(x)",
  }),
  "a kink in the source": problem([0, 1], "u'' = 6*abs(x - 0.3)", "u(0) = 0.027, u(1) = 0.343", {
    u: "abs(x - 0.3)^3",
  }),
  "a narrow switch": problem(
    [0, 1],
    "u'' = piecewise(x < 0.5, 0, x < 0.5001, 2e4, 0)",
    "u(0) = 0, u'(0) = 0",
    { u: "piecewise(x < 0.5, 0, x < 0.5001, 1e4*(x - 0.5)^2, 1e-4 + 2*(x - 0.5001))" },
  ),
  "a narrow source": problem([0, 1], "u' = exp(-((x - 0.37)/1e-5)^2)*2e5/sqrt(pi)", "u(0) = -1", {
    u: "erf((x - 0.37)/1e-5)",
  }),
  "a source next to a singular end": problem([0, 1], "u' = 1e-9*exp(-1e-9/x)/x^2", "u(0) = 0", {
    u: "exp(-1e-9/x)",
  }),
  "a removable singularity inside": problem(
    [0, 1],
    "u' = (x - 0.3)*cos(x - 0.3)/sin(x - 0.3) + log(sin(x - 0.3)/(x - 0.3)) - 1",
    "u(0) = -0.3*log(sin(0.3)/0.3)",
    { u: "(x - 0.3)*log(sin(x - 0.3)/(x - 0.3))" },
  ),
  "a switching time that is unknown": problem(
    [0, 1],
    "u'' = piecewise(x < s, 2, -2)",
    "u(0) = u'(0) = 0, u(1) = 0.28",
    { u: "piecewise(x < 0.4, x^2, 0.32 - (x - 0.8)^2)" },
    { "unknown-parameters": { s: 0.5 } },
  ),
  "a tail that grows, as a system": problem(
    [0, "inf"],
    ["f' = g", "g'' = g - 1"],
    "f(0) = 1, g(0) = 0, g(inf) = 1",
    { f: "x + exp(-x)", g: "1 - exp(-x)" },
  ),
  "exponential decay": problem([0, "inf"], "u'' = u", "u(0) = 1, u(inf) = 0", { u: "exp(-x)" }),
  "slow decay": problem([0, "inf"], "u'' = u/1e6", "u(0) = 1, u(inf) = 0", { u: "exp(-x/1000)" }),
  "fast decay": problem([0, "inf"], "u'' = 1e16*u", "u(0) = 1, u(inf) = 0", { u: "exp(-1e8*x)" }),
  "algebraic decay": problem([1, "inf"], "u'' + 2*u'/x = 0", "u(1) = 1, u(inf) = 0", { u: "1/x" }),
  "nonlinear decay": problem([0, "inf"], "u'' = 2*u^3", "u(0) = 1, u(inf) = 0", { u: "1/(1 + x)" }),
  "a front": problem([0, "inf"], "u'' + 2*u*(1 - u^2) = 0", "u(0) = 0, u(inf) = 1", {
    u: "tanh(x)",
  }),
  "diffusion into a half-space": problem([0, "inf"], "u'' + 2*x*u' = 0", "u(0) = 0, u(inf) = 1", {
    u: "erf(x)",
  }),
  "a bound state": problem(
    [0, "inf"],
    "u'' + (E - x^2)*u = 0",
    "u(0) = 1, u'(0) = 0, u(inf) = 0",
    { u: "exp(-x^2/2)" },
    { "unknown-parameters": { E: 1.3 }, guess: { u: "exp(-x^2)" } },
  ),
  nanometres: problem([0, "1e-9"], "u'' = 1e18*u", "u(0) = 1e-12, u(1e-9) = 1e-12*e", {
    u: "1e-12*exp(1e9*x)",
  }),
  "far from the origin": problem([1e6, "1e6 + 1"], "u'' = u", "u(1e6) = 1, u(1e6 + 1) = e", {
    u: "exp(x - 1e6)",
  }),
  "unknowns of unlike size": problem(
    [0, 1],
    ["u' = 1e12*v", "v' = -1e-12*u"],
    "u(0) = 1e6, v(1) = -1e-6*sin(1)",
    { u: "1e6*cos(x)", v: "-1e-6*sin(x)" },
  ),
  "an unknown that is zero": problem(
    [0, 1],
    ["u'' = u + v", "v'' = v + u - exp(x)"],
    "u(0) = 1, u(1) = e, v(0) = v(1) = 0",
    { u: "exp(x)", v: "0" },
  ),
  "the zero solution": problem([0, 1], "u'' = u + u^3", "u(0) = u(1) = 0", { u: "0" }),
  "a logarithm of the unknown": problem([0, 1], "u' = u*log(u)", "u(0) = e", { u: "exp(exp(x))" }),
  "a reciprocal with slopes given": problem(
    [1, 2],
    "u'' = 2/(x + 1)^3 - 2/u^3",
    "u'(1) = 1, u'(2) + u(2) = 4",
    { u: "x + 1" },
  ),
  "singular at the zero start": problem([0, 1], "u'' = u^3 - 8", "u'(0) = u'(1) = 0", { u: "2" }),
  "a small coefficient with no name": problem(
    [-1, 1],
    "1e-5*u'' + u*u' = 0",
    "u(-1) = -tanh(5e4), u(0) = 0",
    { u: "tanh(5e4*x)" },
  ),
  "a stiff initial value problem": problem([0, 10], "u' = -1e6*(u - cos(x)) - sin(x)", "u(0) = 0", {
    u: "cos(x) - exp(-1e6*x)",
  }),
  "growth by twenty decades": problem([0, 46], "u' = u", "u(0) = 1", { u: "exp(x)" }),
  "three hundred waves": problem([0, 1], "u'' + 4e6*u = 0", "u(0) = 0, u'(0) = 2000", {
    u: "sin(2000*x)",
  }),
};

export const UNSOLVABLE = {
  resonance: [problem([0, 1], "u'' + pi^2*u = 1", "u(0) = u(1) = 0"), /singular/],
  "every multiple of a mode": [problem([0, 1], "u'' + pi^2*u = 0", "u(0) = u(1) = 0"), /singular/],
  "every multiple of a high mode": [
    problem([0, 1], "u'' + 400*pi^2*u = 0", "u(0) = u(1) = 0"),
    /singular/,
  ],
  "a mode that can be added": [
    problem([0, 1], "u'' + 4*pi^2*u = 1", "u(0) = u(1) = 0"),
    /singular/,
  ],
  "any constant can be added": [
    problem([0, 1], "u'' = cos(pi*x)", "u'(0) = u'(1) = 0"),
    /singular/,
  ],
  "the same condition twice": [problem([0, 1], "u'' = 1", "u(0) = 0, 2*u(0) = 0"), /singular/],
  "beyond Bratu's fold": [problem([0, 1], "u'' + 4*exp(u) = 0", "u(0) = u(1) = 0"), /converge/],
  "blow-up": [problem([0, 2], "u' = u^2", "u(0) = 1"), /converge|near x = (1|0\.99)/],
  "a faint pole inside": [
    problem([0, 1], "u' = 1 + 1e-12/(x - 0.3)^2", "u(0) = 0"),
    /x = 0\.(3|29)/,
  ],
  "a faint pole at an end": [problem([0, 1], "u' = 1 + 1e-14/x^2", "u(0) = 0"), /x = 0/],
  "a mode that decays like a power": [
    problem([1, "inf"], "u'' + 2*u'/x = 0", "u(1) = 1, u'(inf) = 0"),
    /many/,
  ],
  "a free mode that is a polynomial": [
    problem([0, 1], "x^2*u'' - 3.47*x*u' + 4.41*u = 0", "u(0) = 0, u(1) = 1"),
    /many/,
  ],
  "a slope that every solution has": [
    problem([0, 1], "u'' - u'/x = 0", "u'(0) = 0, u(1) = 1"),
    /many/,
  ],
  "a solution that sticks at a switch": [
    problem([0, 1], "u' = piecewise(u < 0.5, 1, -1)", "u(0) = 0"),
    /x = 0\.5.* both branches/,
  ],
  "a pole inside": [problem([0, 1], "u' = 1/(x - 0.3)^2", "u(0) = 0"), /x = 0\.(3|29)/],
  "a term that is undefined": [
    problem([0, 1], "u'' = sqrt(x - 0.5)", "u(0) = u(1) = 0"),
    /undefined.* at x = 0\./,
  ],
  "a wrong centre value": [
    problem([0, 1], "u'' + 2*u'/x = 6", "u(0) = 5, u(1) = 1"),
    /bounded solution/,
  ],
  "no limit at infinity": [problem([0, "inf"], "u'' + u = 0", "u(0) = 1, u(inf) = 0"), /half-line/],
  "a limit that is never reached": [
    problem([0, "inf"], "u'' = 0", "u(0) = 1, u(inf) = 0"),
    /half-line/,
  ],
  "a divergent slope": [problem([0, 1], "u'' = 1/x", "u'(0) = 0, u(1) = 0"), /near x = 0/],
};
