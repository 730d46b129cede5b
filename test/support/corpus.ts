import { readFileSync, readdirSync } from "node:fs";
import { expect } from "vitest";
import { readPaper } from "../../src/commands/reproduce/paper.js";
import { reproduceCells } from "../../src/commands/reproduce/reproduce.js";

export const PAPERS = readdirSync("examples/papers");

export const problemsOf = (paper) =>
  readdirSync(`examples/papers/${paper}/problems`).map(
    (file) => `examples/papers/${paper}/problems/${file}`,
  );

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Errors match the independent figures within 0.5%, and values within 1e-11. */
export function expectCellsToMatch(name, keep = (cell, index) => index >= 0) {
  const folder = `examples/papers/${name}`;
  const paper = readPaper(folder);
  const recorded = readJson(`${folder}/results.json`).cases.filter(keep);
  const ours = reproduceCells(paper, paper.cells.filter(keep));
  expect(ours.length).toBeGreaterThan(0);
  const mismatches = ours.flatMap((cell, i) => {
    const expected = Number(recorded[i].computed);
    const allowed = Math.abs(expected) * (cell.measure === "value-at" ? 1e-11 : 0.005);
    const matches = cell.computed !== null && Math.abs(Number(cell.computed) - expected) <= allowed;
    return matches
      ? []
      : [
          `table ${cell.table}, ${cell.problem}, n = ${cell.n}, derivative ${cell.derivative}: ${cell.computed ?? cell.reason}, not ${expected}`,
        ];
  });
  expect(mismatches).toEqual([]);
  return ours.map((cell, i) => ({ ours: cell.verdict, recorded: recorded[i].verdict }));
}

/** The paths of all the problem files that come with the package. */
export function exampleProblems() {
  return readdirSync("examples", { recursive: true })
    .filter((name) => name.endsWith(".yaml") && !name.startsWith("schemes"))
    .map((name) => `examples/${name}`);
}
