// A scheme file on a manufactured problem: the same rows, in circumstances where their order shows.
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { evaluate } from "../expression/evaluate.js";
import type { Expr } from "../expression/tree.js";
import type { Trial } from "../families/family.js";
import type { Snippet } from "../input-error.js";
import type { Settings } from "../options.js";
import { parameterValues } from "../problem/constants.js";
import { manufacturedLike } from "../problem/manufactured.js";
import type { Problem } from "../problem/problem.js";
import { RightSides, inProblemTerms } from "../scheme/right-sides.js";
import { problemName, wavenumberName, writtenOut } from "../weights/context.js";
import { isShiftInvariant } from "../weights/spaces.js";
import { contextOf, foreignNames } from "./context.js";
import type { SchemeFile } from "./read.js";

/** Beyond this wavenumber, θ is not small on the meshes that a trial can afford. */
const LARGEST_WAVENUMBER = 16;
const MODERATE_VALUE = "3/2";
/** For a parameter of the problem, when there is no problem. */
const STAND_IN = "1/100";
/** About what x, h and the partials of f are in a manufactured problem. */
const TYPICAL = 0.5;

export function trialFor(
  file: SchemeFile,
  settings: Settings,
  mesh: Snippet | undefined,
  problem: Problem,
): Trial {
  const open = problem.generic
    ? foreignNames(file).filter((name) => !Object.hasOwn(settings, name))
    : [];
  const complete = { ...Object.fromEntries(open.map((name) => [name, STAND_IN])), ...settings };
  const context = contextOf(file, complete, mesh, problem);
  const ofProblem = parameterValues(problem.parameters, elementaryFloat64);
  const sizeOf = (value: Expr): number =>
    Math.abs(
      evaluate(writtenOut(value, context), elementaryFloat64, (name) =>
        problemName(name) ? ofProblem(problemName(name) ?? name) : name === "n" ? 2 : TYPICAL,
      ),
    );
  const extreme = context.parameters.filter(
    ({ name, value }) =>
      name !== "theta" &&
      !(sizeOf(value) <= (name === wavenumberName(context) ? LARGEST_WAVENUMBER : Infinity)),
  );
  return {
    settings: {
      ...complete,
      ...Object.fromEntries(extreme.map(({ name }) => [name, MODERATE_VALUE])),
    },
    problem: manufacturedLike(problem, {
      operator: context.operator && {
        coefficients: context.operator.map((c) => inProblemTerms(c, context, "x")),
        rightSides: problem.unknowns.map((_, i) => new RightSides(problem, context).of(i)),
      },
      avoidsEnds:
        context.functions !== undefined &&
        (context.operator !== undefined || !isShiftInvariant(context.functions, context)),
    }),
  };
}
