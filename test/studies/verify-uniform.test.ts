import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { solve, verify } from "../../src/index.js";
import { loadProblem } from "../../src/input/load.js";
import { nodalErrors } from "../../src/study/nodal-errors.js";
import { judgeUniformity } from "../../src/study/uniform-verdict.js";
import { problemText, run, runJson, scratch } from "../support/cli.js";

const reaction = (more = {}) =>
  problemText("eps*u'' = u", "u(0) = 1, u(1) = exp(-1/sqrt(eps))", {
    parameters: { eps: 1, other: 1 },
    ...more,
  });
const LAYER = reaction({ exact: { u: "exp(-x/sqrt(eps))" } });
const NUMEROV = { scheme: "compact", set: { order: 4 } };
const command = (...args) => ["verify", LAYER.text, "--scheme", "compact order=4", ...args];

/** Numerov's rows for ε u'' = u have the solutions r^j and r^−j. */
function numerovValues(eps, n) {
  const z = 1 / (eps * n * n);
  const half = (1 + (5 * z) / 12) / (1 - z / 12);
  const r = half - Math.sign(half) * Math.sqrt(half * half - 1);
  const end = Math.exp(-1 / Math.sqrt(eps));
  return Array.from(
    { length: n + 1 },
    (_, j) =>
      (r ** j - r ** (2 * n - j) + end * (r ** (n - j) - r ** (n + j))) / (1 - r ** (2 * n)),
  );
}

const expectFigure = (printed, value) => expect(Number(printed) / value).toBeCloseTo(1, 2);

describe("the table agrees with the closed form of Numerov's solution", () => {
  const [values, n] = [
    [1e-3, 1e-5, 1e-9],
    [16, 32, 400],
  ];
  const options = { ...NUMEROV, n, over: { parameter: "eps", values } };
  const tableOf = (reference) =>
    values.map((eps) =>
      n.map((size) => {
        const other = reference(eps, size);
        return Math.max(...numerovValues(eps, size).map((u, j) => Math.abs(u - other(j))));
      }),
    );

  test.each([
    ["exact", LAYER, (eps, size) => (j) => Math.exp(-j / size / Math.sqrt(eps))],
    [
      "finer mesh",
      reaction(),
      (eps, size) => {
        const finer = numerovValues(eps, 2 * size);
        return (j) => finer[2 * j];
      },
    ],
  ])("against the %s solution", (name, problem, reference) => {
    const { status, schemes } = verify(problem, options);
    const [{ rows, uniform }] = schemes;
    const table = tableOf(reference);
    expect(status).toBe("measured");
    expect(schemes[0]).toMatchObject({ status: "not uniform", reference: name });
    table.forEach((row, i) => row.forEach((e, j) => expectFigure(rows[i].meshes[j].error, e)));
    n.forEach((_, j) => expectFigure(uniform[j].error, Math.max(...table.map((row) => row[j]))));
    expect(Number(rows[0].meshes[0].order)).toBeCloseTo(Math.log2(table[0][0] / table[0][1]), 1);
  });
});

describe("the study", () => {
  const stub = (nodes, valueAt) => ({
    status: "solved",
    warnings: [],
    nodes: () => nodes,
    knots: () => nodes,
    evaluate: (_, x) => valueAt(x),
  });
  const study = (problem, scheme, solver) =>
    nodalErrors({ real: elementaryFloat64, solve: solver }, scheme, loadProblem(problem));
  const withExact = (u) => problemText("u'' = 0", undefined, { exact: { u } });

  test("finds an error that shows at one node of a thousand", () => {
    const nodes = Array.from({ length: 1025 }, (_, j) => j / 1024);
    const solver = () => stub(nodes, (x) => (x === nodes[501] ? x + 0.25 : x));
    expect(study(withExact("x"), {}, solver)(1024).error).toBe(0.25);
  });

  test("takes a node in a thin layer at its binary value", () => {
    const nodes = [0, 1 - 3e-14, 1];
    const solver = () => stub(nodes, (x) => Math.exp((x - 1) / 1e-14));
    expect(study(withExact("exp((x - 1)/1e-14)"), {}, solver)(2).error).toBeLessThan(1e-15);
  });

  test("fails where the exact solution has no values", () => {
    const solver = () => stub([0, 0.25, 0.5, 1], (x) => x);
    expect(study(withExact("sqrt(x - 1/2)"), {}, solver)(3).reason).toMatch(/exact solution/);
  });

  test("bisects a graded mesh, since that for 2n has other nodes", () => {
    const requests = [];
    const solver = (request) => {
      requests.push(request);
      return stub(request.nodes ?? [0, 0.125, 1], (x) => (request.nodes ? x : 1.5 * x));
    };
    expect(study(reaction(), { kind: "stencil", order: 2, graded: true }, solver)(2).error).toBe(
      0.5,
    );
    expect(requests).toEqual([{ n: 2 }, { nodes: [0, 0.0625, 0.125, 0.5625, 1] }]);
  });

  test.each([
    ["uniform", "a Shishkin mesh", (_, n) => Math.log(n) / n],
    ["uniform", "a fitted scheme", (eps, n) => n ** -2 / (1 / n + eps)],
    ["uniform", "errors that vanish with eps", (eps, n) => Math.sqrt(eps) / n],
    ["stalls", "a layer that is never resolved", (eps, n) => Math.min(1, 1 / (eps * n))],
    ["grows with the parameter", "errors like h²/eps", (eps, n) => 1e-6 / (eps * n * n)],
    ["row stalls", "a layer between nodes", (eps, n) => (eps < 1e-6 ? eps * n * n : 10 / n)],
    ["round-off", "magnified round-off", (_, n) => 1e-15 * n * n],
  ])("says %s of %s", (kind, _, law) => {
    const sizes = [16, 32, 64, 128];
    const rows = [1e-8, 1e-2, 1e-5].map((value) => ({
      value,
      errors: sizes.map((n) => {
        const error = law(value, n);
        return { status: "measured", error, roundOff: false, mayBeRoundOff: error < 1e-8 };
      }),
    }));
    expect(judgeUniformity(sizes, rows).kind).toBe(kind);
  });
});

describe("the command", () => {
  const list = ["--param", "eps=2^-4,1e-8", "--n", "8,16"];

  test("prints every format, and a scheme that is not uniform is no failure", async () => {
    const path = scratch();
    const text = await run(...command(...list, "--report", path("page.html")));
    expect(text).toMatchObject({ status: 0, out: expect.stringContaining("not uniform in eps") });
    expect(readFileSync(path("page.html"), "utf8")).toMatch(/<svg[^]*uniform error/);
    expect((await run(...command(...list, "--format", "latex"))).out).toContain("$2^{-4}$ & error");
    const csv = await run(...command(...list, "--scheme", "midknot-spline", "--format", "csv"));
    expect(csv.out).toMatch(/^scheme,eps,figure,n = 8,n = 16\n[^]*midknot-spline,uniform,order/);
  });

  test("--digits shows errors below float64's", async () => {
    const args = ["--param", "eps=1e4,1e5", "--n", "8,16", "--digits", "40"];
    const [{ uniform, uniformOrder }] = (await runJson(...command(...args))).schemes;
    expect(Number(uniform[1].error)).toBeLessThan(1e-18);
    expect(Number(uniformOrder)).toBeCloseTo(4, 1);
  });

  test("a failed cell leaves its column's uniform error unknown", async () => {
    const bratu = ["verify", "examples/bratu.yaml", "--scheme", "compact", "--n", "8,16"];
    expect(
      solve("examples/bratu.yaml", { parameters: { eta: 9 }, scheme: "compact", n: 8 }).status,
    ).toBe("failed");
    const { status, out } = await run(...bratu, "--param", "eta=1,9");
    expect(status).toBe(1);
    expect(out).toMatch(/9 +error +failed +failed[^]*uniform +error +unknown[^]*eta = 9, n = 8: /);
  });

  test("commas inside brackets make no list", async () => {
    const json = await runJson(...command("--param", "eps=root(eps^2 - 4,1)", "--n", "8,16"));
    expect(json.status).toBe("confirmed");
  });

  test.each([
    [[...list, "--param", "other=1,2"], "lists values for eps and other"],
    [["--param", "eps=1,2/2"], "two or more different values"],
    [["--param", "eps=1,2", "--n", "8,16.5"], "whole number"],
    [["--param", "epz=1,2"], 'no parameter "epz"'],
  ])("%j is refused", async (args, message) => {
    expect(await run(...command(...args))).toMatchObject({
      status: 2,
      err: expect.stringContaining(message),
    });
  });
});
