import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { standaloneModule } from "../../src/browser.js";
import { loadModule } from "../../src/compile/solver.js";
import { inlined } from "../../src/compile/inline.js";
import { emit } from "../../src/commands/generate/emit.js";

const BRATU = "examples/branches/bratu-slab.yaml";
const PAINE = "examples/spectra/paine.yaml";

const standalone = (options) => inlined(emit(options).text);
const loaded = (options) => loadModule(standalone(options), {});

test("each driver runs in a module with no imports", () => {
  const [lowest] = loaded({ problem: PAINE }).spectrum({ index: [0] }).eigenvalues;
  expect(lowest.value).toBeCloseTo(4.896669379967691, 12);
  const [own] = loaded({ problem: PAINE, scheme: "compact" }).spectrum({
    n: 64,
    index: [0],
  }).eigenvalues;
  expect(own.value).toBeCloseTo(lowest.value, 8);
  const measure = (solution) => solution.evaluate("u", 0.5);
  const [fold] = loaded({ problem: BRATU, branch: "lambda" }).branch({
    from: 3,
    to: 4,
    measure,
  }).events;
  expect(measure(fold.solution)).toBeCloseTo(1.186842168634389, 9);
  const { solutions } = loaded({ problem: BRATU, all: true }).solveAll({
    parameters: { lambda: 1 },
    effort: 0.1,
  });
  expect(solutions.map((solution) => measure(solution).toFixed(6))).toEqual([
    "0.140539",
    "4.091467",
  ]);
});

test("a module carries no driver that it does not export", () => {
  const drivers = ["spectrumSolver", "branchSolver", "allSolutions"];
  const carried = (options) => drivers.filter((name) => standalone(options).includes(name));
  expect(carried({ problem: BRATU })).toEqual([]);
  expect(carried({ problem: PAINE })).toEqual(["spectrumSolver"]);
});

test("no two files of numerics/ declare one name, since a standalone module has one scope", () => {
  const names = readdirSync("numerics", { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [
      ...readFileSync(`numerics/${file}`, "utf8").matchAll(
        /^(?:export )?(?:const|let|function|class|interface|type) (\w+)/gm,
      ),
    ])
    .map(([, name]) => name);
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});

test.each([
  [{ problem: BRATU, branch: "lambda", all: true }, /only one of/],
  [{ scheme: "compact", all: true }, /need a --problem/],
  [
    { problem: BRATU, branch: "lambda", scheme: "compact" },
    /A branch is not found with this scheme/,
  ],
  [{ problem: BRATU, spectrum: true }, /nonlinear in the unknowns/],
])("%j is refused", (options, cause) => {
  expect(() => standaloneModule(options)).toThrow(cause);
});
