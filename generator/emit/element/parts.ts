// The optional parts of the driver. A module lists just those that its problem needs.
import { ZERO, call, isZero, sum } from "../../expression/build.js";
import { isolate } from "../../expression/derivative.js";
import { type Expr, findAll, interner } from "../../expression/tree.js";
import { uniqueBy } from "../../lists.js";
import { guardedUnknowns, hasWideConstants } from "../../problem/decades.js";
import { featuresOf } from "../../problem/features.js";
import { termBounds } from "../../problem/folding.js";
import { divisorsOf } from "../../problem/poles.js";
import { roundedPointsOf } from "../../problem/rounded-points.js";
import { singularFactorsOf } from "../../problem/singular-ends.js";
import { isHalfLine } from "../../problem/structure.js";
import { tailsOf } from "../../problem/tails.js";
import { returning } from "../code/statements.js";
import { REAL, arrow, data, list, runtime, stackedList, stackedRecord } from "../code/values.js";
import { DEFINITIONS } from "../restatement.js";
import { linearised } from "./linearisation.js";
import { pairResiduals } from "./pair-residuals.js";
import {
  type PartContext,
  TERM_PARAMETERS,
  listing,
  ofTerms,
  part,
  toNumber,
} from "./part-code.js";
import {
  features,
  hiddenJumps,
  searchedTerms,
  steepTerms,
  switches,
  tableKnots,
} from "./rough-parts.js";

/** The calls that make a part; none if the problem does not need it. */
type PartCode = (context: PartContext) => Expr[];

/** A part that wraps the solve stands outside those after it. A fixed mesh uses only those marked. */
const PARTS: readonly (readonly [code: PartCode, onFixedMesh?: true])[] = [
  [checkedValues],
  [pointValues],
  [singularEnds],
  [halfLine],
  [lostGuess],
  [nearestParameters],
  [roundedPoints],
  [steepTerms],
  [tableKnots],
  [switches],
  [oneRoot],
  [reportedValues],
  [hiddenJumps],
  [keptSigns],
  [features],
  [searchedTerms],
  [roundedTerms],
  [systemModes],
  [newtonMethod, true],
  [pivoting, true],
  [poles, true],
  [interfaces, true],
  [coupledScales, true],
];

/** A spectrum is no solve, so it has no use for the parts that only wrap one. */
const ONLY_AROUND = new Set([checkedValues, pointValues, singularEnds, reportedValues]);

export function partsOf(context: PartContext, adaptive: boolean): Expr[] {
  const isSpectrum = context.problemCode.problem.purpose?.kind === "spectrum";
  return PARTS.flatMap(([code, onFixedMesh]) =>
    (adaptive || onFixedMesh) && !(isSpectrum && ONLY_AROUND.has(code)) ? code(context) : [],
  );
}

function lostGuess(context: PartContext): Expr[] {
  const {
    problemCode: { problem },
    linearisation,
  } = context;
  // A branch may pass through 0, far from the guess for its first solution.
  const isGuessed = problem.guess.size > 0 && problem.purpose?.kind !== "branch";
  return part("lostGuess", isGuessed && linearisation.nonlinearSlots > 0);
}

function checkedValues(context: PartContext): Expr[] {
  const { redundant, components } = context.separated;
  const items = redundant.flatMap(({ station, residual }) => {
    const [{ name }] = findAll("unknown", residual);
    const value = isolate(residual, (e) => e.kind === "unknown");
    const component = components.findIndex((other) => other.name === name);
    return value ? [list([[component, 0], station, context.problemCode.at(value)])] : [];
  });
  return listing("checkedValues", items);
}

function pointValues({ separated }: PartContext): Expr[] {
  return part("pointValues", separated.pointValues.length > 0, data(separated.pointValues));
}

function oneRoot({ separated, linearisation }: PartContext): Expr[] {
  return part("oneRoot", separated.algebraic.length > 0 && linearisation.nonlinearSlots > 0);
}

function reportedValues({ separated: { algebraic, definitions } }: PartContext): Expr[] {
  const names = definitions.map(({ name }) => name);
  return names.length > 0
    ? part("reportedValues", true, data(names), DEFINITIONS)
    : part("reportedValues", algebraic.length > 0);
}

function singularEnds(context: PartContext): Expr[] {
  const { problemCode } = context;
  const factors = singularFactorsOf(problemCode.problem).map((factor) => problemCode.at(factor));
  return part("singularEnds", factors.length > 0, arrow(["p", "x"], list(factors)));
}

function halfLine(context: PartContext): Expr[] {
  const {
    problemCode: { problem },
    separated,
  } = context;
  if (!isHalfLine(problem)) return [];
  const tails = data(tailsOf(problem, separated));
  const { centred } = featuresOf(problem, [...separated.equations, ...problem.guess.values()]);
  const landmarks = uniqueBy(
    centred.map(({ centre }) => context.problemCode.at(centre)),
    interner(),
  );
  return landmarks.length > 0
    ? listing("halfLine", landmarks, tails)
    : part("halfLine", true, tails);
}

function nearestParameters(context: PartContext): Expr[] {
  const { unknownParameters, guess } = context.problemCode.problem;
  return part("nearestParameters", unknownParameters.length > 0 && guess.size === 0);
}

function roundedPoints(context: PartContext): Expr[] {
  const { problemCode, separated, switches } = context;
  const { breakpoints, ofConditions, crowded } = roundedPointsOf(problemCode.problem, separated);
  const boundOf = termBounds(problemCode.problem, problemCode.folded);
  const blur = (ofCondition: boolean) => (point: Expr) =>
    list([
      problemCode.at(point),
      toNumber(problemCode.at(boundOf(point) ?? call("abs", point))),
      ofCondition,
    ]);
  const blurs = [...breakpoints.map(blur(false)), ...ofConditions.map(blur(true))];
  const searched = blurs.length === 0 && switches.searched.some(({ jumps }) => jumps);
  return [
    ...listing(
      "distinctPoints",
      crowded.map((pair) => pair.map((point) => problemCode.at(point))),
    ),
    ...(searched
      ? part("roundedPoints", true, arrow([], list([])))
      : listing("roundedPoints", blurs)),
  ];
}

/** Large terms cancel between the equations of a system, so in float64 that gets corrections too. */
function keptSigns(context: PartContext): Expr[] {
  const { problemCode, separated, linearisation, sizes, big } = context;
  const { problem } = problemCode;
  const isRead = linearisation.slots
    .slice(0, linearisation.nonlinearSlots)
    .some(([j, derivative]) => derivative === 0 && j < problem.unknowns.length);
  if (!isRead || problem.generic) return [];
  const isWide = hasWideConstants(problem, separated);
  const guarded = guardedUnknowns(problem, separated).map(({ component, typical }) =>
    list([component, typical.map((value) => problemCode.at(value))]),
  );
  const signs = part("keptSigns", isWide || guarded.length > 0, arrow(["p"], stackedList(guarded)));
  const isSmoothSystem = problem.unknowns.length > 1 && context.switches.onUnknowns.length === 0;
  if (big || !isWide || !isSmoothSystem) return signs;
  const residuals = pairResiduals(problemCode, separated, linearisation, sizes);
  return [...signs, ...part("corrections", true, residuals)];
}

function roundedTerms(context: PartContext): Expr[] {
  const { problemCode, separated, linearisation, sizes } = context;
  const boundOf = termBounds(problemCode.problem, problemCode.folded);
  // Each summand is shaken by itself, so only what cancels within one needs a bound.
  const bound = (residual: Expr): Expr =>
    sum(linearised(residual, separated).summands.map((summand) => boundOf(summand) ?? ZERO));
  const ofEquations = separated.equations.map(bound);
  const ofConditions = separated.conditions.map(({ residual, station }) =>
    linearisation.atStation(bound(residual), station, problemCode, sizes),
  );
  const equations = ofEquations.every(isZero)
    ? undefined
    : arrow(
        TERM_PARAMETERS,
        linearisation.termsCode(linearisation.inRowOrder(ofEquations), problemCode),
      );
  const conditions = ofConditions.every(isZero)
    ? undefined
    : arrow(["p", "v", "offset"], [returning(ofConditions)]);
  return part(
    "roundedTerms",
    Boolean(equations ?? conditions),
    stackedRecord({ equations, conditions }),
  );
}

function systemModes(context: PartContext): Expr[] {
  const { components } = context.separated;
  return part("systemModes", components.length > 1 || components[0].order > 2);
}

function newtonMethod(context: PartContext): Expr[] {
  const { nonlinearSlots, linearConditions } = context.linearisation;
  return part("newtonMethod", nonlinearSlots > 0 || !linearConditions);
}

function pivoting({ big, pivots }: PartContext): Expr[] {
  return part("pivoting", pivots, big ? REAL : runtime("float64"));
}

function poles(context: PartContext): Expr[] {
  const divisors = divisorsOf(context.separated.equations);
  return ofTerms(
    context,
    "poles",
    divisors.filter((divisor) => context.linearisation.isInIterate(divisor)),
  );
}

function interfaces(context: PartContext): Expr[] {
  const { jumps } = context.separated;
  return part("interfaces", jumps.length > 0, data(jumps));
}

function coupledScales(context: PartContext): Expr[] {
  return part("coupledScales", context.separated.components.length > 1);
}
