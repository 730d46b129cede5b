// The optional parts of the driver. A module lists just those that its problem needs.
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import { ZERO, call, isZero, sum } from "../../expression/build.js";
import { isolate } from "../../expression/derivative.js";
import { type Expr, findAll } from "../../expression/tree.js";
import { enclosedTerms, inSpans } from "../../problem/enclosure.js";
import { type Features, featuresOf } from "../../problem/features.js";
import { termBounds } from "../../problem/folding.js";
import { divisorsOf } from "../../problem/poles.js";
import { roundedPointsOf } from "../../problem/rounded-points.js";
import type { SeparatedProblem } from "../../problem/separated.js";
import { singularFactorsOf } from "../../problem/singular-ends.js";
import { isHalfLine } from "../../problem/structure.js";
import type { Switches } from "../../problem/switches.js";
import { tailsOf } from "../../problem/tails.js";
import type { Printer } from "../printer.js";
import type { ProblemCode } from "../problem-code.js";
import { type Statement, returningList } from "../statements.js";
import { type Linearisation, linearised } from "./linearisation.js";

export interface PartContext {
  readonly problemCode: ProblemCode;
  readonly printer: Printer;
  readonly separated: SeparatedProblem;
  readonly linearisation: Linearisation;
  readonly sizes: Sizes;
  readonly switches: Switches;
  /** Of the equations alone. */
  readonly features: Features;
  /** Whether the kernel leaves some intervals, or all, to elimination with pivoting. */
  readonly pivots: boolean;
}

/** A part's lines in the list; none if the problem does not need it. */
type PartCode = (context: PartContext) => string[];

/** A part that wraps the solve stands outside those after it. A fixed mesh uses only those marked. */
const PARTS: readonly (readonly [code: PartCode, onFixedMesh?: true])[] = [
  [checkedValues],
  [singularEnds],
  [halfLine],
  [lostGuess],
  [nearestParameters],
  [roundedPoints],
  [steepTerms],
  [switches],
  [hiddenJumps],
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

export function partLines(context: PartContext, adaptive: boolean): string[] {
  return PARTS.flatMap(([code, onFixedMesh]) => (adaptive || onFixedMesh ? code(context) : [])).map(
    (text) => `  ${text}`,
  );
}

function plain({ printer }: PartContext, name: string, needed: boolean, data?: unknown): string[] {
  return needed ? [`${printer.use(name)}(${dataText(data)}),`] : [];
}

function dataText(data: unknown): string {
  return JSON.stringify(data)?.replaceAll(",", ", ") ?? "";
}

/** A part whose last argument lists items, each of one line or more, for the constants p. */
function listing(
  { printer }: PartContext,
  name: string,
  items: readonly (string | string[])[],
  before = "",
): string[] {
  const lines = items.flatMap((item) => (typeof item === "string" ? [`${item},`] : item));
  return items.length === 0
    ? []
    : [`${printer.use(name)}(${before}(p) => [`, ...lines.map((text) => `  ${text}`), "]),"];
}

function arrow(
  { printer }: PartContext,
  head: string,
  body: readonly Statement[],
  tail: string,
): string[] {
  return [`${head} => {`, ...printer.lines(body, 2).map((text) => text.slice(2)), `}${tail}`];
}

/** A part that takes terms along the solution. */
function ofTerms(context: PartContext, name: string, terms: readonly Expr[], more = ""): string[] {
  const { printer, linearisation, problemCode } = context;
  if (terms.length === 0) return [];
  return arrow(
    context,
    `${printer.use(name)}((p, point, v, offset)`,
    linearisation.termsCode(terms, problemCode),
    `${more}),`,
  );
}

/** In the variable alone, which is read from x. */
function text({ printer, problemCode }: PartContext, root: Expr): string {
  return printer.expression(problemCode.at(root, "x"));
}

function lostGuess(context: PartContext): string[] {
  const {
    problemCode: { problem },
    linearisation,
  } = context;
  return plain(context, "lostGuess", problem.guess.size > 0 && linearisation.nonlinearSlots > 0);
}

function checkedValues(context: PartContext): string[] {
  const { redundant, components } = context.separated;
  const items = redundant.flatMap(({ station, residual }) => {
    const [{ name }] = findAll("unknown", residual);
    const value = isolate(residual, (e) => e.kind === "unknown");
    const component = components.findIndex((other) => other.name === name);
    return value ? [`[[${component}, 0], ${station}, ${text(context, value)}]`] : [];
  });
  return listing(context, "checkedValues", items);
}

function singularEnds(context: PartContext): string[] {
  const factors = singularFactorsOf(context.problemCode.problem).map((factor) =>
    text(context, factor),
  );
  return factors.length === 0
    ? []
    : [`${context.printer.use("singularEnds")}((p, x) => [${factors.join(", ")}]),`];
}

function halfLine(context: PartContext): string[] {
  const {
    problemCode: { problem },
    separated,
  } = context;
  if (!isHalfLine(problem)) return [];
  const tails = tailsOf(problem, separated);
  const { centred } = featuresOf(problem, [...separated.equations, ...problem.guess.values()]);
  const landmarks = [...new Set(centred.map(({ centre }) => text(context, centre)))];
  return landmarks.length > 0
    ? listing(context, "halfLine", landmarks, `${dataText(tails)}, `)
    : plain(context, "halfLine", true, tails);
}

function nearestParameters(context: PartContext): string[] {
  const { unknownParameters, guess } = context.problemCode.problem;
  return plain(context, "nearestParameters", unknownParameters.length > 0 && guess.size === 0);
}

function roundedPoints(context: PartContext): string[] {
  const { problemCode, printer, separated, switches } = context;
  const { breakpoints, ofConditions, crowded } = roundedPointsOf(problemCode.problem, separated);
  const boundOf = termBounds(problemCode.problem, problemCode.folded);
  const blur = (ofCondition: boolean) => (point: Expr) =>
    `[${text(context, point)}, real.toNumber(${text(context, boundOf(point) ?? call("abs", point))}), ${ofCondition}]`;
  const blurs = [...breakpoints.map(blur(false)), ...ofConditions.map(blur(true))];
  const searched = blurs.length === 0 && switches.searched.some(({ jumps }) => jumps);
  return [
    ...listing(
      context,
      "distinctPoints",
      crowded.map((pair) => `[${pair.map((point) => text(context, point)).join(", ")}]`),
    ),
    ...(searched
      ? [`${printer.use("roundedPoints")}(() => []),`]
      : listing(context, "roundedPoints", blurs)),
  ];
}

function steepTerms(context: PartContext): string[] {
  const { features, linearisation } = context;
  const terms = features.onUnknowns.filter(({ argument }) => linearisation.isInIterate(argument));
  const relative = terms.filter((term) => term.relative).length;
  return ofTerms(
    context,
    "steepTerms",
    terms.map(({ argument }) => argument),
    `, ${relative}`,
  );
}

function switches(context: PartContext): string[] {
  return ofTerms(
    context,
    "switches",
    context.switches.onUnknowns.map(({ test }) => test),
  );
}

function hiddenJumps(context: PartContext): string[] {
  return plain(context, "hiddenJumps", context.problemCode.problem.generic !== undefined);
}

/** A narrow guess must be seen by the first mesh too. */
function features(context: PartContext): string[] {
  const {
    problemCode: { problem },
    separated,
    linearisation,
  } = context;
  const guesses = linearisation.nonlinearSlots > 0 ? problem.guess.values() : [];
  const items = featuresOf(problem, [...separated.equations, ...guesses]).centred.map(
    ({ centre, argument, relative }) =>
      `[${text(context, centre)}, (x) => ${text(context, argument)}, ${relative}]`,
  );
  return listing(context, "features", items);
}

function searchedTerms(context: PartContext): string[] {
  const {
    problemCode: { problem },
    features: { searched },
    switches,
  } = context;
  const item = (term: Expr, highest: 1 | 2, flag: boolean): string[] => [
    "[(x) => {",
    ...enclosureLines(context, enclosedTerms(problem, term, highest)).map((line) => `  ${line}`),
    `}, (x) => ${text(context, term)}, ${flag}],`,
  ];
  return [
    ...listing(
      context,
      "searchedBreakpoints",
      switches.searched.map(({ test, jumps }) => item(test, 1, jumps)),
    ),
    ...listing(
      context,
      "searchedFeatures",
      searched.map(({ argument, relative }) => item(argument, 2, relative)),
    ),
  ];
}

/** The body of an `Enclosure`. */
function enclosureLines(context: PartContext, terms: readonly Expr[]): string[] {
  const { printer, problemCode } = context;
  const [lines, spans] = [[] as string[], printer.use("spans")];
  const translate = inSpans(
    problemCode.problem,
    "x",
    (e) => `${spans}.of(${printer.big ? `real.toNumber(${text(context, e)})` : text(context, e)})`,
    (operation, operands) =>
      `s${lines.push(`const s${lines.length + 1} = ${spans}.${operation}(${operands.join(", ")});`)}`,
  );
  const results = terms.map(translate);
  return [...lines, `return [${results.join(", ")}];`];
}

function roundedTerms(context: PartContext): string[] {
  const { problemCode, printer, separated, linearisation, sizes } = context;
  const boundOf = termBounds(problemCode.problem, problemCode.folded);
  // Each summand is shaken by itself, so only what cancels within one needs a bound.
  const bound = (residual: Expr): Expr =>
    sum(linearised(residual, separated).summands.map((summand) => boundOf(summand) ?? ZERO));
  const ofEquations = separated.equations.map(bound);
  const ofConditions = separated.conditions.map(({ residual, station }) =>
    linearisation.atStation(bound(residual), station, problemCode, sizes),
  );
  const method = (head: string, bounds: readonly Expr[], body: Statement[]): string[] =>
    bounds.every(isZero) ? [] : arrow(context, head, body, ",").map((line) => `  ${line}`);
  const methods = [
    ...method(
      "equations: (p, point, v, offset)",
      ofEquations,
      linearisation.termsCode(linearisation.inRowOrder(ofEquations), problemCode),
    ),
    ...method("conditions: (p, v, offset)", ofConditions, [returningList(ofConditions)]),
  ];
  return methods.length === 0 ? [] : [`${printer.use("roundedTerms")}({`, ...methods, "}),"];
}

function systemModes(context: PartContext): string[] {
  const { components } = context.separated;
  return plain(context, "systemModes", components.length > 1 || components[0].order > 2);
}

function newtonMethod(context: PartContext): string[] {
  const { nonlinearSlots, linearConditions } = context.linearisation;
  return plain(context, "newtonMethod", nonlinearSlots > 0 || !linearConditions);
}

function pivoting({ printer, pivots }: PartContext): string[] {
  return pivots
    ? [`${printer.use("pivoting")}(${printer.big ? "real" : printer.use("float64")}),`]
    : [];
}

function poles(context: PartContext): string[] {
  const divisors = divisorsOf(context.separated.equations);
  return ofTerms(
    context,
    "poles",
    divisors.filter((divisor) => context.linearisation.isInIterate(divisor)),
  );
}

function interfaces(context: PartContext): string[] {
  const { jumps } = context.separated;
  return plain(context, "interfaces", jumps.length > 0, jumps);
}

function coupledScales(context: PartContext): string[] {
  return plain(context, "coupledScales", context.separated.components.length > 1);
}
