import { genericProblem } from "../problem/generic.js";
import { manufacturedLike } from "../problem/manufactured.js";
import type { Problem, ProblemClass } from "../problem/problem.js";
import type { Scheme } from "../scheme/scheme.js";
import { type Option, type OptionValues, type Settings, readOptions } from "../options.js";

/** A built-in family or a scheme file: settings and a problem in, a scheme out. */
export interface Method {
  readonly name: string;
  readonly optionNames: readonly string[];
  /** The whole class of problems, for when the user gives none. */
  typicalProblem(settings: Settings): Problem;
  /** Throws what `derive` would with the default options, and may be quicker. */
  requireFit(problem: Problem): void;
  /** A manufactured problem like this one, on which the method's order can be measured. */
  trial(settings: Settings, problem: Problem): Trial;
  /** Throws OutsideClass if the method does not fit the problem. A default may depend on the digits. */
  derive(settings: Settings, problem: Problem, digits?: number): Scheme;
}

export interface Trial {
  readonly settings: Settings;
  readonly problem: Problem;
}

export interface FamilyFacts<Options> {
  readonly name: string;
  readonly summary: string;
  /** The problems that it solves, in words. */
  readonly fits: string;
  readonly source: string;
  readonly options: Options;
}

export type Family = Method & FamilyFacts<Readonly<Record<string, Option<unknown>>>>;

export function defineFamily<Options extends Record<string, Option<unknown>>>({
  typical,
  derive,
  ...facts
}: FamilyFacts<Options> & {
  typical(options: OptionValues<Options>): ProblemClass;
  derive(options: OptionValues<Options>, problem: Problem, digits?: number): Scheme;
}): Family {
  const read = (settings: Settings): OptionValues<Options> =>
    readOptions(facts.name, facts.options, settings);
  return {
    ...facts,
    optionNames: Object.keys(facts.options),
    typicalProblem: (settings) => genericProblem(typical(read(settings))),
    requireFit: (problem) => void derive(read({}), problem),
    trial: (settings, problem) => ({ settings, problem: manufacturedLike(problem) }),
    derive: (settings, problem, digits) => derive(read(settings), problem, digits),
  };
}
