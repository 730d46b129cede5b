// Runs a new module on its own problem, and writes what it must go on doing as a vitest file.
import { Printer } from "../../../generator/emit/code/printer.js";
import { call, mul, neg, num, symbol } from "../../../generator/expression/build.js";
import { evaluate } from "../../../generator/expression/evaluate.js";
import { approximate } from "../../../generator/problem/constants.js";
import type { Problem, ProblemClass } from "../../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../../generator/scheme/scheme.js";
import type { Solution } from "../../../numerics/outcome.js";
import type { Real, Solver } from "../../compile/solver.js";
import { render } from "../../compile/templates.js";
import { ORDER_SLACK, ROUND_OFF_LEVEL, meshSeries } from "../../study/convergence.js";
import { ExactSolution } from "../../study/exact.js";

interface Run {
  readonly request: { readonly n: number } | { readonly tol: number };
  readonly solution: Solution<Real>;
}

interface Reference {
  readonly unknown: string;
  readonly x: number;
  readonly value: Real;
}

/** Not at any simple node, so that evaluation between nodes is tested too. */
const SAMPLE_FRACTIONS = [0.13, 0.37, 0.58, 0.91];
/** Room for another engine's rounding, and no room for a wrong weight. */
const HEADROOM = 2;
const TOLERANCES = [1e-4, 1e-7, 1e-9];

export function moduleTest(
  solver: Solver,
  scheme: Scheme,
  problem: Problem,
  { marker, file }: { marker: string; file: string },
): { text: string; warnings: string[] } | { reason: string } {
  const { real } = solver;
  const example = problem.generic && exampleOf(problem.generic, solver);
  const known = example
    ? { ...problem, interval: example.interval, exact: example.exact }
    : problem;
  const requests = isAdaptive(scheme)
    ? TOLERANCES.map((tol) => ({ tol }))
    : meshSeries(scheme, problem, 12).map((n) => ({ n }));
  const runs: Run[] = [];
  let reason = "";
  for (const request of requests) {
    const outcome = solver.solve({ ...example?.request, ...request });
    if (outcome.status === "failed") reason = outcome.reason;
    else if (runs.push({ request, solution: outcome }) === 3) break;
    if (outcome.status === "failed" && (outcome.cause === "precision" || "tol" in request)) break;
  }
  if (runs.length < 2) return { reason: `the module does not solve its problem: ${reason}` };

  const finest = runs[runs.length - 1].solution;
  const [a, b] = known.interval.map((end) => approximate(known.parameters, end));
  const points = SAMPLE_FRACTIONS.map((fraction) =>
    Number((a + fraction * (b < Infinity ? b - a : 1)).toPrecision(12)),
  );
  const references = (valueAt: (unknown: string, x: number) => Real | undefined): Reference[] =>
    known.unknowns.flatMap(({ name }) =>
      points.flatMap((x) =>
        [valueAt(name, x)].flatMap((value) =>
          value === undefined ? [] : [{ unknown: name, x, value }],
        ),
      ),
    );
  const exactSolution = new ExactSolution(known, solver.digits);
  const exact = references((unknown, x) => {
    const value = exactSolution.at(unknown, x);
    return value === undefined ? undefined : real.from(exactSolution.real.format(value));
  });
  const computed = references((unknown, x) => finest.evaluate(unknown, x));
  const errorOf = ({ solution }: Run, reference: readonly Reference[]): number =>
    Math.max(
      ...reference.map(({ unknown, x, value }) =>
        Math.abs(real.toNumber(real.sub(solution.evaluate(unknown, x), value))),
      ),
    );
  const size = Math.max(...computed.map(({ value }) => Math.abs(real.toNumber(value))));
  const floor = ROUND_OFF_LEVEL * real.epsilon * size;
  // The exact solution serves if the module is about as near to it as its meshes are to each other.
  const agrees =
    exact.length > 0 &&
    errorOf(runs[runs.length - 1], exact) <=
      Math.max(errorOf(runs[0], computed), Math.sqrt(real.epsilon) * size);
  const reference = agrees ? exact : computed;
  const tested = agrees ? runs : runs.slice(0, -1);
  const errors = tested.map((run) => errorOf(run, reference));

  const cases = tested.map(({ request }, i) => ({
    request: Object.entries(request)
      .map(([key, value]) => `${key}: ${value}`)
      .join(),
    bound: ("tol" in request
      ? request.tol * Math.max(1, size)
      : HEADROOM * Math.max(errors[i], floor)
    ).toExponential(1),
  }));
  const pair = errors.findLastIndex(
    (error, i) =>
      "n" in tested[i].request &&
      error > floor &&
      Math.log2(errors[i - 1] / error) > (scheme.order ?? Infinity) - ORDER_SLACK / 2,
  );
  const text = render("module-test", {
    marker,
    module: JSON.stringify(`./${file.replace(/ts$/, "js")}`),
    big: solver.digits !== undefined,
    example: example?.code ?? false,
    source: agrees ? "the exact solution" : "a solution on a finer mesh",
    reference: reference.map(({ unknown, x, value }) => ({
      unknown,
      x,
      value: real.format(value),
    })),
    cases,
    order: pair > 0 && {
      order: scheme.order,
      least: (scheme.order ?? 0) - ORDER_SLACK,
      coarse: cases[pair - 1].request,
      fine: cases[pair].request,
    },
  });
  const mismatch =
    exact.length > 0 && !agrees
      ? [
          "The module does not converge to the problem's exact solution. Check that formula, or give a guess near it.",
        ]
      : [];
  return { text, warnings: [...new Set([...mismatch, ...runs[0].solution.warnings])] };
}

/** u^(m) = u² exp(−x) has the solution exp(x), whatever m and the data are. */
function exampleOf(
  { left, right }: ProblemClass,
  { real, digits }: Solver,
): Pick<Problem, "interval" | "exact"> & { request: object; code: string[] } {
  const [x, u] = [symbol("x"), symbol("u")];
  const f = mul(mul(u, u), call("exp", neg(x)));
  const e = digits === undefined ? "Math.E" : "real.exp(real.one)";
  const data = (orders: readonly number[], value: string): string =>
    `[${orders.map(() => value).join(", ")}]`;
  return {
    interval: [num(0), num(1)],
    exact: new Map([["u", call("exp", x)]]),
    request: {
      interval: [0, 1],
      f: (at: Real, value: Real) => evaluate(f, real, (name) => (name === "x" ? at : value)),
      left: left.map(() => 1),
      right: right.map(() => real.exp(real.one)),
    },
    code: [
      "interval: [0, 1]",
      `f: (x, u) => ${new Printer(digits).expression(f)}`,
      `left: ${data(left, "1")}`,
      `right: ${data(right, e)}`,
    ],
  };
}
