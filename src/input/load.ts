// Arguments → problems, methods and schemes.
import type { Method } from "../../generator/families/family.js";
import type { Settings } from "../../generator/options.js";
import { OutsideClass } from "../../generator/problem/requirements.js";
import { InputError, suggestion } from "../../generator/input-error.js";
import { LIMITS } from "../../generator/limits.js";
import type { Problem } from "../../generator/problem/problem.js";
import { type Goal, readProblem } from "../../generator/problem-file/read.js";
import { schemeFileMethod } from "../../generator/scheme-file/method.js";
import { readSchemeFamily } from "../../generator/scheme-file/variants.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import { FAMILY_NAMES, familyNamed, isFamilyName } from "./catalogue.js";
import { type Source, isMissing, readSource, tableReader } from "./text-file.js";

/** Constant expressions such as "1/16", by the parameter's name. */
export type ParameterValues = Readonly<Record<string, string | number>>;

export const DEFAULT_FAMILY = "gauss-collocation";

export function loadProblem(
  source: Source,
  parameters: ParameterValues = {},
  readFile = tableReader(source),
): Problem {
  return loadProblemTo(undefined, source, parameters, readFile);
}

/** The same, for a spectrum, a branch or all the solutions. */
export function loadProblemTo(
  goal: Goal | undefined,
  source: Source,
  parameters: ParameterValues = {},
  readFile = tableReader(source),
): Problem {
  const { text, origin } = readSource(source, "problem");
  const given = Object.entries(parameters).map(([name, value]) => [name, String(value)]);
  return readProblem(text, origin, { overrides: Object.fromEntries(given), readFile, goal });
}

/** Without a problem, the whole class that the method is for. */
export function loadProblemFor(
  method: Method,
  settings: Settings,
  source?: Source,
  parameters: ParameterValues = {},
  goal?: Goal,
  readFile?: ReturnType<typeof tableReader>,
): Problem {
  if (source !== undefined) return loadProblemTo(goal, source, parameters, readFile);
  if (Object.keys(parameters).length > 0)
    throw new InputError("--param needs a problem. A scheme's own options are given with --set.");
  return method.typicalProblem(settings);
}

/** A family's name, or a scheme file. */
export function loadMethod(source: Source): Method {
  if (typeof source === "string" && isFamilyName(source)) return familyNamed(source);
  if (typeof source === "string" && /^\w[\w-]*$/.test(source) && isMissing(source)) {
    const remedy = suggestion(source, FAMILY_NAMES) || ' "splinegen list" shows the families.';
    throw new InputError(`"${source}" is neither a family nor a scheme file.${remedy}`);
  }
  const { text, origin } = readSource(source, "scheme");
  return schemeFileMethod(readSchemeFamily(text, origin));
}

/** A refusal also names the families that do fit. */
export function deriveScheme(
  method: Method,
  settings: Settings,
  problem: Problem,
  digits?: number,
): Scheme {
  try {
    return method.derive(settings, problem, digits);
  } catch (error) {
    if (!(error instanceof OutsideClass) || problem.generic) throw error;
    const fitting = FAMILY_NAMES.filter(
      (name) => name !== method.name && !misfit(familyNamed(name), problem),
    );
    throw new InputError(
      `${method.name} does not fit this problem.\n${error.message}\nFamilies that fit: ${fitting.join(", ") || "none"}.`,
    );
  }
}

/** Why a family, with its default options, cannot solve a problem. */
export function misfit(family: Method, problem: Problem): string | undefined {
  try {
    family.requireFit(problem);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.reason;
    throw error;
  }
}

export function checkWhole(
  flag: string,
  value: number | undefined,
  least: number,
  most: number,
): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new InputError(`${flag} must be a whole number from ${least} to ${most}, not ${value}.`);
}

export function checkDigits(digits: number | undefined): void {
  checkWhole("--digits", digits, 1, LIMITS.digits);
}
