// splinegen/browser as a bundler gives it, run where there is nothing of Node.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { loadSolver } from "../../src/compile/solver.js";
import * as node from "../../src/index.js";

const { outputFiles } = buildSync({
  stdin: { contents: 'export * from "splinegen/browser";', resolveDir: "." },
  bundle: true,
  platform: "browser",
  globalName: "core",
  write: false,
});
const core = runInNewContext(`${outputFiles[0].text}; core`, { performance });

const file = (path) => ({ text: readFileSync(path, "utf8"), name: path });
const MANUSCRIPT = String.raw`\section{A rule} % $$a = b$$
\[ y_{i-1} - 2y_i + y_{i+1} = \frac{h^2}{12}(y''_{i-1} + 8y''_i + y''_{i+1}) + O(h^6) \]`;

test.each([
  ["derive", "fitted-numerov", {}],
  ["audit", "u[1] - u[0] = h*u'[0]", {}],
  ["audit", { text: MANUSCRIPT, name: "paper.tex" }, {}],
  [
    "solve",
    {
      ...file("examples/trades/furnace-wall.yaml"),
      files: { "furnace-wall.csv": file("examples/trades/furnace-wall.csv").text },
    },
    { at: ["1/2"] },
  ],
])("%s gives what it gives under Node", (command, source, options) => {
  const [ours, theirs] = [core, node].map((api) => api[command](source, options));
  expect(JSON.stringify(ours)).toBe(JSON.stringify(theirs));
});

test("a path is bad input, with the reason", () => {
  expect(() => core.solve("examples/bratu.yaml")).toThrow(
    "Cannot read examples/bratu.yaml: there are no files here, so its text must be given.",
  );
  expect(() => core.solve(file("examples/trades/furnace-wall.yaml"))).toThrow(/furnace-wall.csv/);
});

test("a standalone module solves with no imports, in either language", () => {
  const module = core.standaloneModule({ problem: file("examples/bratu.yaml") });
  expect(module.detail).toMatch(/derived: 16/);
  expect(module.javascript).not.toMatch(/^(export )?interface /m);
  for (const text of [module.typescript, module.javascript]) {
    const solution = loadSolver(text, undefined, {}).solve({ tol: 1e-10 });
    expect(solution.evaluate("u", 0.5)).toBeCloseTo(0.1405392144004718, 10);
  }
});
