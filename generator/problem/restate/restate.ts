// A problem as it is written, restated for the emitters: with no bracket to differentiate, on an
// interval whose left end is finite and whose ends are known. A module turns the solution back.
import type { Snippet } from "../../input-error.js";
import { atStartValues } from "../constants.js";
import type { Problem } from "../problem.js";
import { inFluxForm } from "./fluxes.js";
import { onFixedInterval } from "./interval.js";

export function restated(problem: Problem, lines: readonly Snippet[]): Problem {
  const { variable, interval, unknowns, definitions = [] } = problem;
  const written = {
    variable,
    interval,
    unknowns,
    definitions: definitions.map(({ name }) => name),
    lines: lines.map(({ text }) => text),
  };
  const result = onFixedInterval(inFluxForm({ ...problem, written }));
  const guesses = [...result.guess].map(
    ([name, value]) => [name, atStartValues(problem, value)] as const,
  );
  return { ...result, guess: new Map(guesses) };
}
