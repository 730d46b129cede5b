// Seeded combinations of what a scheme file can say, each with a nonlinear problem and Robin conditions.
import fc from "fast-check";
import { expect } from "vitest";
import { range } from "../../generator/lists.js";
import { compileSolver, loadSolver } from "../../src/compile/solver.js";
import { moduleText } from "../../src/compile/module-text.js";
import { loadMethod, loadProblem } from "../../src/input/load.js";
import { ExactSolution } from "../../src/study/exact.js";
import * as numerics from "../../numerics/index.js";

const THREE = "u[1] + A*u[0] + B*u[-1]";
const parabola = (j) => `h*u'[${j}] = p*u[-1] + q*u[0] + r*u[1]`;

/** Every weight is a coefficient, so that each suits any mesh. `count` is the most in one formula. */
const SHAPES = {
  "three points": { m: 2, count: 5, interior: `${THREE} = h^2*sum(j, -1, 1, b[j]*f[j])` },
  "off-step values": {
    m: 2,
    count: 7,
    interior: `${THREE} = h^2*sum(j, -2, 2, b[j]*f[j/2])`,
    where: [-1, 1].map((j) => `u[${j}/2] = p*u[0] + q*u[${j}] + h^2*sum(j, -1, 1, c[j]*f[j])`),
  },
  "a named value": {
    m: 2,
    count: 5,
    needsSlopes: true,
    interior: `${THREE} = h^2*(a*f[-1] + b*F + d*f[1])`,
    where: [...[-1, 0, 1].map(parabola), "v = u'[0] + c*h*(f[1] - f[-1])", "F = f(x[0], u[0], v)"],
  },
  "derivatives of f": {
    m: 2,
    count: 6,
    interior: `${THREE} = h^2*sum(j, -1, 1, b[j]*f[j]) + c*h^3*f'[0]`,
    needsMesh: true,
  },
  "slopes as unknowns": {
    m: 2,
    count: 5,
    unknowns: ["u'"],
    interior: [
      "u[1] + A*u[0] = h*(a*u'[0] + b*u'[1]) + h^2*(c*f[0] + d*f[1])",
      "h*u'[1] + A*h*u'[0] + B*u[0] = h^2*(a*f[0] + b*f[1/2] + c*f[1])",
    ],
    where: ["u[1/2] = p*u[0] + q*u[1] + h*(r*u'[0] + s*u'[1])"],
  },
  "moments as unknowns": {
    m: 4,
    count: 7,
    unknowns: ["u''"],
    interior: [
      `${THREE} = h^2*sum(j, -1, 1, b[j]*u''[j])`,
      "u''[1] + A*u''[0] + B*u''[-1] = h^2*sum(j, -1, 1, b[j]*f[j])",
    ],
  },
  "a spline with its slopes": { m: 2, unknowns: ["u'"], pieces: 4 },
  "a quintic spline": { m: 2, pieces: 6 },
  "a first-order stage": {
    m: 1,
    count: 4,
    interior: "u[1] + A*u[0] = h*(a*f[0] + b*f[1/2] + c*f[1])",
    where: ["u[1/2] = p*u[0] + q*u[1] + h*(r*f[0] + s*f[1])"],
  },
};

const choices = fc.record({
  shape: fc.constantFrom(...Object.keys(SHAPES)),
  mesh: fc.constantFrom(undefined, "(t + t^2)/2", "(exp(g*t) - 1)/(exp(g) - 1)"),
  pair: fc.constantFrom(undefined, ["exp(k*x)", "exp(-k*x)"], ["cos(k*x)", "sin(k*x)"]),
  k: fc.constantFrom("3/2", "c0", "1 + x", "sqrt(1 + df/du^2)"),
  operator: fc.nat(3).map((value) => value === 0),
  slopes: fc.boolean(),
  system: fc.boolean(),
});

export const drawCombinations = (count, seed) =>
  fc.sample(choices, { numRuns: count, seed, unbiased: true }).map(combinationOf);

const primed = (name, order) => name + "'".repeat(order);

function combinationOf({ shape, mesh, pair, k, ...choice }) {
  const { m, count, pieces, needsSlopes, needsMesh, ...rows } = SHAPES[shape];
  const slopes = m > 1 && (choice.slopes || needsSlopes);
  const operator = choice.operator && !pieces && !needsSlopes;
  const size = pieces ?? count;
  const functions = [...range(0, size - (pair ? 3 : 1)).map((j) => `x^${j}`), ...(pair ?? [])];
  const left = (name) => (operator ? `((2 + x)*${primed(name, m - 1)})'` : primed(name, m));
  const scheme = {
    solves: `${left("u")} = f${slopes ? "(x, u, u')" : ""}`,
    parameters: { g: 1, k },
    mesh: mesh ?? (needsMesh ? "(t + t^2)/2" : undefined),
    ...rows,
    ...(pieces ? { spline: functions } : pair || operator ? { "exact-for": functions } : {}),
  };
  const label = [
    shape,
    scheme.mesh,
    pair && `${pair[0]}, k = ${k}`,
    operator && "operator",
    slopes && "slopes",
    choice.system && "system",
  ];
  return {
    label: label.filter(Boolean).join("; "),
    scheme: { text: JSON.stringify(scheme) },
    problem: { text: JSON.stringify(problemFor(m, operator, slopes, choice.system)) },
  };
}

/** u = exp(x) and v = exp(−x), so that derivatives can be written down. */
function problemFor(m, operator, slopes, system) {
  const rates = system ? { u: 1, v: -1 } : { u: 1 };
  const exact = (name, order, x = "x") => `(${rates[name] ** order}*exp(${rates[name]}*${x}))`;
  const balanced = (side, x) =>
    `${side(x ? (name, d) => `${primed(name, d)}(${x})` : primed)} = ${side((name, d) => exact(name, d, x))}`;
  const names = Object.keys(rates);
  const equations = names.map((name, i) =>
    balanced((of) => {
      const other = names[(i + 1) % names.length];
      const top = operator ? `(2 + x)*${of(name, m)} + ${of(name, m - 1)}` : of(name, m);
      return `${top} - ${of(name, 0)}^2/4 - sin(${of(other, 0)})/3${slopes ? ` - ${of(name, 0)}*${of(other, 1)}/8` : ""}`;
    }),
  );
  const conditions = names.flatMap((name) =>
    m === 1
      ? [balanced((of) => `${of(name, 0)} + ${of(name, 0)}^3/9`, "0")]
      : range(0, m / 2 - 1).flatMap((r) => [
          balanced((of) => `${of(name, 2 * r)} - ${of(name, 2 * r + 1)}/2`, "0"),
          balanced(
            (of) => `${of(name, 2 * r)}^3/9 + ${of(name, 2 * r)} + ${of(name, 2 * r + 1)}`,
            "1",
          ),
        ]),
  );
  const each = (text) => Object.fromEntries(names.map((name) => [name, text(name)]));
  return {
    interval: [0, 1],
    parameters: { c0: 2 },
    equations,
    conditions,
    exact: each((name) => exact(name, 0)),
    guess: each((name) => `${exact(name, 0)} + x*(1 - x)/5`),
  };
}

/** Two terms of the error may nearly cancel on one mesh, so the meshes are refined until the order settles. */
const SIZES = [16, 32, 64, 128, 256, 512, 1024];
const ORDER_SLACK = 0.25;

/** The derived order, the observed ones at the nodes and between them, and the Jacobian's largest slip. */
function studyCombination(combination) {
  const problem = loadProblem(combination.problem);
  const scheme = loadMethod(combination.scheme).derive({}, problem);
  let [before, orders] = [undefined, []];
  let digits = scheme.order > 4 ? 30 : undefined;
  for (let i = 0; i < SIZES.length; i++) {
    const errors = errorsOf(scheme, problem, digits, SIZES[i]);
    if (!digits && errors[0] < 1e-12) {
      [digits, before, i] = [30, undefined, Math.max(-1, i - 2)];
      continue;
    }
    if (before) orders = errors.map((error, j) => Math.log2(before[j] / error));
    before = errors;
    if (Math.abs(orders[0] - scheme.order) < ORDER_SLACK && orders[1] > scheme.order - ORDER_SLACK)
      break;
  }
  return {
    order: scheme.order,
    atNodes: orders[0],
    between: orders[1],
    slip: jacobianSlip(scheme, problem),
  };
}

function errorsOf(scheme, problem, digits, n) {
  const { real, solve } = compileSolver(scheme, problem, digits);
  const solution = solve({ n });
  if (solution.status === "failed") throw new Error(solution.reason);
  const nodes = solution.nodes();
  const sampled = range(0, n - 1).filter((i) => i < 3 || i > n - 4 || i % (n / 8) === 0);
  const points = [
    [...sampled, n].map((i) => nodes[i]),
    sampled.map((i) => real.div(real.add(nodes[i], nodes[i + 1]), real.from(2))),
  ];
  const exact = new ExactSolution(problem, digits);
  return points.map((list) =>
    Math.max(...problem.unknowns.map(({ name }) => exact.largestError(solution, name, list))),
  );
}

/** Against central differences of the emitted residual, relative to each row's largest entry. */
function jacobianSlip(scheme, problem, n = 12) {
  let slip;
  const watched =
    (driver) =>
    (real, layout, ...rest) =>
      driver(real, layout, ...rest.slice(0, -1), (mesh) => {
        const kernel = rest.at(-1)(mesh);
        slip ??= slipOf(
          kernel,
          layout.endValues[0] + layout.fields * mesh.x.length + layout.endValues[1],
        );
        return kernel;
      });
  const drivers = ["solveStencil", "solveFitted", "solveGraded"].map((name) => [
    name,
    watched(numerics[name]),
  ]);
  loadSolver(moduleText(scheme, problem), undefined, {
    ...numerics,
    ...Object.fromEntries(drivers),
  }).solve({ n });
  return slip;
}

function slipOf(kernel, size) {
  const z = new Float64Array(size);
  kernel.start(z);
  z.forEach((value, i) => (z[i] = value + 1e-4 * Math.sin(i)));
  const residualAt = (point) => {
    const r = new Float64Array(size);
    kernel.residual(point, r);
    return r;
  };
  residualAt(z);
  const entries = new Float64Array(size * size);
  kernel.jacobian(z, { entries, rowStart: Int32Array.from(z, (_, i) => i * size) });
  const scales = Array.from(z, (_, i) =>
    Math.max(...entries.subarray(i * size, (i + 1) * size).map(Math.abs)),
  );
  const change = 1e-7;
  return Math.max(
    ...range(0, size - 1).map((j) => {
      const [above, below] = [change, -change].map((by) => residualAt(z.with(j, z[j] + by)));
      return Math.max(
        ...scales.map(
          (scale, i) =>
            Math.abs((above[i] - below[i]) / (2 * change) - entries[i * size + j]) / scale,
        ),
      );
    }),
  );
}

export function expectDerivedOrder(combination) {
  const { order, atNodes, between, slip } = studyCombination(combination);
  expect(Math.abs(atNodes - order), `order ${atNodes}, not ${order}`).toBeLessThan(ORDER_SLACK);
  expect(between).toBeGreaterThan(order - ORDER_SLACK);
  expect(slip).toBeLessThan(1e-7);
}
