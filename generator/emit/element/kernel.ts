// An element scheme as code: the layout, the tables and the kernel that the runtime drives.
import type { BigFloat } from "../../../numerics/big-float.js";
import { intervalBudget } from "../../../numerics/collocation/budget.js";
import type { ElementLayout } from "../../../numerics/collocation/model.js";
import { sizesOf } from "../../../numerics/collocation/pieces.js";
import { elementTables } from "../../derive/collocation-tables.js";
import { widerThan } from "../../derive/quadrature.js";
import { substitute, symbol } from "../../expression/build.js";
import { derivativeAlong, isolate } from "../../expression/derivative.js";
import { type Expr, findAll, interner } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import { approximate } from "../../problem/constants.js";
import { featuresOf } from "../../problem/features.js";
import type { Problem } from "../../problem/problem.js";
import { type SeparatedProblem, separated } from "../../problem/separated.js";
import { switchesOf } from "../../problem/switches.js";
import type { ElementScheme } from "../../scheme/element.js";
import type { Statement } from "../code/nodes.js";
import type { Printer } from "../code/printer.js";
import { returning, when } from "../code/statements.js";
import {
  type Members,
  data,
  dataMembers,
  infix,
  invoke,
  list,
  method,
  stackedList,
  whole,
} from "../code/values.js";
import { variableInLayout } from "../names.js";
import { GUESS, type ProblemCode } from "../problem-code.js";
import { driverFacts } from "../purpose.js";
import { eliminationFor, intervalMethods } from "./interval.js";
import { Linearisation } from "./linearisation.js";
import { partsOf } from "./parts.js";
import type { Element } from "./unrolled.js";

/**
 * One equation at so many Gauss points needs no pivoting. Its pivots are small only near a few irrational
 * values of λh, all beyond the mesh's reach, and what digits that costs shows in the interval's defect.
 */
const UNWATCHED_POINTS = 6;

const LINEARISE_PARAMETERS = "p viscosity x i t first end v offset stride out".split(" ");

export function elementContext(
  scheme: ElementScheme,
  problemCode: ProblemCode,
  printer: Printer,
): object {
  const problem = separated(problemCode.problem, printer.digits);
  const switches = switchesOf(problemCode.problem, problem.equations);
  const held = scheme.adaptive
    ? switches.onUnknowns.filter(({ jumps }) => jumps).map(({ test }) => test)
    : [];
  const linearisation = new Linearisation(problem, held);
  const orders = problem.components.map(({ order }) => order);
  const wide = widerThan(printer.digits, Math.ceil(scheme.order / 2) + Math.max(...orders));
  const tables = elementTables(wide, scheme.points(wide), Math.max(...orders));
  const k = tables.points.length;
  const lowest = Math.min(...orders.slice(0, problemCode.problem.unknowns.length));
  const short = (value: number): number => Number(value.toPrecision(3));
  const shape: Omit<ElementLayout, "budget"> = {
    variable: variableInLayout(problemCode.problem),
    unknowns: problemCode.problem.unknowns.map(({ name }) => name),
    parameters: problemCode.problem.unknownParameters.map(({ name }) => name),
    orders,
    algebraic: problem.algebraic.length > 0 ? problem.algebraic : undefined,
    slots: linearisation.slots,
    nonlinearSlots: linearisation.nonlinearSlots,
    entries: linearisation.entries,
    conditions: problem.conditions.map(({ station }) => station),
    linearConditions: linearisation.linearConditions,
    heldTests: held.length || undefined,
    copies: problem.copies,
    order: Math.min(k + lowest, scheme.order),
    errorConstants: tables.errorConstants.map(short),
    layerConstant: short(tables.defectConstant * tables.errorConstants[lowest]),
  };
  const layout = { ...shape, budget: intervalBudget(shape, k, printer.big, linearisation.cost) };
  const element: Element = {
    layout,
    sizes: sizesOf(layout, k),
    tables,
    wide,
    literal: (value) => printer.rounded(value),
  };
  const elimination = eliminationFor(element, printer.big);
  const pivots = elimination !== "unrolled" || !scheme.adaptive || k < UNWATCHED_POINTS;
  const context = {
    problemCode,
    big: printer.big,
    separated: problem,
    linearisation,
    sizes: element.sizes,
    switches,
    features: featuresOf(problemCode.problem, problem.equations),
    pivots,
  };
  const isRead = (times: number): boolean =>
    layout.slots.some(([j, derivative]) => orders[j] - derivative === times);
  const tableLines = (values: readonly BigFloat[]): string[] => printer.tableLines(values, 2);
  return {
    scalars: "float64Scalars",
    meshRequest: scheme.adaptive ? "tolerance-request" : "mesh-request",
    optionalRequest: scheme.adaptive && !problemCode.problem.generic,
    layout: printer.members(dataMembers(layout), 1),
    points: tableLines([...tables.points, ...tables.checks]),
    integrals: (pivots ? tables.integrals : []).map((rows, q) =>
      printer.tableLines(isRead(q + 1) ? rows.flat() : rows[k], 3),
    ),
    purpose: printer.members(dataMembers(driverFacts(problemCode.problem, problem)), 1),
    parts: printer.items(partsOf(context, scheme.adaptive), 1),
    kernel: printer.members(
      {
        ...startMethods(problemCode, problem),
        linearise: method(
          [...LINEARISE_PARAMETERS, ...(held.length > 0 ? ["sides"] : [])],
          linearisation.equationCode(problemCode),
        ),
        conditions: method(
          ["p", "v", "offset", "out"],
          linearisation.conditionCode(problemCode, element.sizes),
        ),
        ...intervalMethods(element, elimination, pivots),
      },
      1,
    ),
  };
}

function startMethods(
  problemCode: ProblemCode,
  { stations, conditions, redundant, components, algebraic }: SeparatedProblem,
): Members {
  const { problem } = problemCode;
  const bound = (root: Expr): Expr => problemCode.at(root);
  const atStart = (root: Expr): Expr =>
    substitute(root, (e) =>
      e.kind === "unknown"
        ? problem.unknownParameters.find(({ name }) => name === e.name)?.value
        : undefined,
    );
  const given = [...redundant, ...conditions].flatMap((condition) => {
    const [station, residual] = [condition.station, atStart(condition.residual)];
    const [only, another] = uniqueBy(findAll("unknown", residual), interner());
    const isIntegral = algebraic.some((j) => components[j].name === only?.name);
    const value = !another && !isIntegral && isolate(residual, (e) => e.kind === "unknown");
    return value &&
      (problem.unknownParameters.length === 0 ||
        Number.isFinite(approximate(problem.parameters, value)))
      ? [
          list([
            [components.findIndex(({ name }) => name === only.name), only.order],
            station,
            bound(value),
          ]),
        ]
      : [];
  });
  const guesses = guessCode(problem, components, bound);
  return {
    stations: method(["p"], [returning(stackedList(stations.slice(2).map(bound)))]),
    given: method(["p"], [returning(stackedList(given))]),
    guess: guesses.length > 0 ? method(["p", "component", "derivative", "x"], guesses) : undefined,
  };
}

function guessCode(
  problem: Problem,
  components: SeparatedProblem["components"],
  bound: (e: Expr) => Expr,
): Statement[] {
  const is = (name: string, value: number): Expr => infix(whole(name), "===", value);
  const noGuess = returning(data(undefined));
  if (problem.generic)
    return [
      when(infix(is("derivative", 0), "&&", GUESS), [returning(invoke(GUESS, symbol("x")))]),
      noGuess,
    ];
  const starts = components.flatMap(({ name, order }, component) => {
    const guess =
      problem.guess.get(name) ??
      problem.unknownParameters.find((parameter) => parameter.name === name)?.value;
    return range(0, guess ? order : -1).map((derivative) =>
      when(infix(is("component", component), "&&", is("derivative", derivative)), [
        returning(bound(derivativeAlong(guess as Expr, problem.variable, derivative))),
      ]),
    );
  });
  return starts.length > 0 ? [...starts, noGuess] : [];
}
