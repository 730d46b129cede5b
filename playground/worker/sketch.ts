import { type Sketch, solutionSketch } from "splinegen/browser";
import type { Html } from "../protocol.js";
import type { State } from "../state.js";
import { solveOptionsOf, sourceOf } from "./options.js";
import { htmlOf } from "./render.js";

/** All through a slider's drag the state is the same, so its solver is compiled once. */
let latest: { readonly key: string; readonly draw: Sketch } | undefined;

export function sketch(
  state: State,
  parameters: Record<string, string>,
  width: number,
): Html | undefined {
  const key = JSON.stringify(state);
  if (latest?.key !== key)
    latest = { key, draw: solutionSketch(sourceOf(state, "problem"), solveOptionsOf(state)) };
  const figure = latest.draw(parameters);
  return figure && htmlOf(figure, width);
}
