// What both forms of verify take, read and checked.
import type { Method } from "../../../generator/families/family.js";
import { type Settings, refuseUnknownSettings } from "../../../generator/options.js";
import { InputError } from "../../../generator/input-error.js";
import { type ParameterValues, checkDigits, loadMethod } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import type { Progress } from "../../report.js";
import type { Indices } from "../../study/eigenvalues.js";

/** A scheme, alone or with settings of its own. */
export type SchemeChoice = Source | { readonly scheme: Source; readonly set?: Settings };

export interface VerifyOptions {
  /** Several are compared. */
  readonly scheme: SchemeChoice | readonly SchemeChoice[];
  /** For each scheme that has such an option. */
  readonly set?: Settings;
  readonly parameters?: ParameterValues;
  /** The meshes; by default a doubling series. */
  readonly n?: readonly number[];
  readonly digits?: number;
  /** For an eigenproblem: the eigenvalues to measure, as in "0:2". By default the first. */
  readonly index?: Indices;
  readonly progress?: Progress;
}

export interface ChosenMethod {
  readonly method: Method;
  readonly settings: Settings;
}

export function checkVerifyOptions({ digits, n: sizes }: VerifyOptions): void {
  checkDigits(digits);
  if (sizes && (sizes.length < 2 || sizes.some((n, i) => n <= sizes[i - 1])))
    throw new InputError("--n must list two or more rising sizes, as in 8,16,32.");
}

export function chosenMethods({
  scheme: schemes,
  set: shared = {},
}: VerifyOptions): ChosenMethod[] {
  const choices = [schemes].flat().map((choice: SchemeChoice) => {
    const { scheme, set = {} } =
      typeof choice === "object" && "scheme" in choice ? choice : { scheme: choice };
    return { method: loadMethod(scheme), set };
  });
  refuseUnknownSettings(choices.map(({ method }) => method.name).join(" or "), shared, [
    ...new Set(choices.flatMap(({ method }) => method.optionNames)),
  ]);
  return choices.map(({ method, set }) => {
    const applicable = Object.entries(shared).filter(([name]) => method.optionNames.includes(name));
    return { method, settings: { ...Object.fromEntries(applicable), ...set } };
  });
}

export function schemeLabel({ method, settings }: ChosenMethod): string {
  const pairs = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  return [method.name, ...pairs].join(" ");
}
