// Weights that a scheme gives as formulas.
import type { Scalars } from "../arithmetic.js";
import { float64Scalars } from "../float64.js";
import { BadRequest } from "../request.js";
import { ballOf } from "./ball.js";
import { replayInBalls } from "./ball-tape.js";
import { FloatTape } from "./float-tape.js";
import { weightsOrLimits } from "./limits.js";
import { WEIGHT_REMEDY, inputsNamed, poleRefusal, roundedWeights } from "./refusal.js";
import { type WideTask, isWeightFault } from "./settle.js";
import { type Formulas, type Tape, recordTape } from "./tape.js";

/** log₂ of the least double. A closed form keeps its relative accuracy down to this size. */
const LEAST_DOUBLE_BITS = -1074;
/** Doubles serve while the bound, which the error seldom comes near, is so many roundings. */
const CLOSED_FORM_UNITS = 1024;

/**
 * For closed forms that may cancel, overflow, or be 0/0 at an input of 0. They are evaluated as
 * precisely as they need, and rounded once. The last result is remembered.
 */
export function wideWeights<T>(
  real: Scalars<T>,
  names: readonly string[],
  formulas: Formulas,
  inputNames?: readonly string[],
): (...inputs: T[]) => readonly T[] {
  let tape: Tape | undefined;
  let last: { inputs: readonly T[]; weights: readonly T[] } | undefined;
  const task: WideTask = {
    evaluate: (inputs, precision) =>
      replayInBalls((tape ??= recordTape(formulas, inputs.length)), inputs, precision),
    bits: real.bits,
    negligible: LEAST_DOUBLE_BITS,
    suspicious: LEAST_DOUBLE_BITS,
  };
  return (...inputs) => {
    if (last?.inputs.every((input, i) => real.compare(input, inputs[i]) === 0)) return last.weights;
    const place = (): string =>
      inputs.length > 0 ? `at ${inputsNamed(real, inputs, inputNames)}` : "for these parameters";
    const found = weightsOrLimits(task, inputs.map(ballOf));
    if (isWeightFault(found)) {
      const name = names[found.weight];
      if (found.cause === "pole") throw poleRefusal(name, place());
      const fault =
        found.cause === "undefined"
          ? "is undefined or overflows"
          : "divides by 0 or cancels beyond any precision";
      throw new BadRequest(
        `The formula of the weight "${name}" ${fault} ${place()}. ${WEIGHT_REMEDY}`,
      );
    }
    last = { inputs, weights: roundedWeights(real, names, found, place) };
    return last.weights;
  };
}

/**
 * One weight in float64, fast: its series (the coefficients of 1, θ, θ², …) for |θ| < radius, and
 * else its closed form. That is evaluated in doubles, unless they lose it.
 */
export function seriesWeight(
  name: string,
  formulas: Formulas,
  series: readonly number[],
  radius: number,
): (theta: number) => number {
  const closedForm = new FloatTape(recordTape(formulas, 1));
  const [output] = closedForm.tape.outputs;
  const noOthers: number[] = [];
  const wide = wideWeights(float64Scalars, [name], formulas, ["θ"]);
  return (theta) => {
    if (Math.abs(theta) < radius) {
      let sum = 0;
      for (let i = series.length - 1; i >= 0; i--) sum = sum * theta + series[i];
      return sum;
    }
    // Counting θ as rounded makes the bound large beside a pole.
    closedForm.run(theta, Math.abs(theta), noOthers);
    const value = closedForm.values[output];
    const isSafe = closedForm.errors[output] <= CLOSED_FORM_UNITS * Math.abs(value);
    return isSafe && Number.isFinite(value) ? value : wide(theta)[0];
  };
}
