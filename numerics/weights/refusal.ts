import type { Scalars } from "../arithmetic.js";
import { roughly } from "../outcome.js";
import { BadRequest } from "../request.js";
import type { Ball } from "./ball.js";

export const WEIGHT_REMEDY = "Change n, the mesh or the scheme's parameters.";

/** Returns the value, or throws if it is not finite. */
export function finiteWeight<T>(real: Scalars<T>, name: string, value: T): T {
  if (Number.isFinite(real.toNumber(value))) return value;
  throw new BadRequest(
    `The weight "${name}" has no finite value for this step and these parameters. ${WEIGHT_REMEDY}`,
  );
}

/** `the weight "a"`, or `the weights "a", "b"` */
export function weightsNamed(names: readonly string[]): string {
  return `the weight${names.length === 1 ? "" : "s"} ${names.map((name) => `"${name}"`).join(", ")}`;
}

/** `k = 2, h = 0.5` or, without names, `the inputs 2, 0.5` */
export function inputsNamed<T>(
  real: Scalars<T>,
  inputs: readonly T[],
  names?: readonly string[],
): string {
  const values = inputs.map((input) => roughly(real.toNumber(input)));
  if (names) return values.map((value, i) => `${names[i]} = ${value}`).join(", ");
  return `the input${inputs.length === 1 ? "" : "s"} ${values.join(", ")}`;
}

export function poleRefusal(name: string, place: string): BadRequest {
  return new BadRequest(`The weight "${name}" has a pole ${place}. ${WEIGHT_REMEDY}`);
}

export function roundedWeights<T>(
  real: Scalars<T>,
  names: readonly string[],
  weights: readonly Ball[],
  place: () => string,
): T[] {
  return weights.map(({ value: wide }, i) => {
    const value = real.from((typeof real.zero === "number" ? wide.toNumber() : wide) as T);
    if (Number.isFinite(real.toNumber(value))) return value;
    throw new BadRequest(
      `The weight "${names[i]}" overflows ${place()}. Raise n, or divide the row by this weight.`,
    );
  });
}
