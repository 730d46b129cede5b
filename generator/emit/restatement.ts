// What a module needs to answer in the terms that its problem was written in.
import { symbol } from "../expression/build.js";
import { type Expr, contains } from "../expression/tree.js";
import { range } from "../lists.js";
import { finitePoint, fromRight } from "../problem/at-point.js";
import type { Problem } from "../problem/problem.js";
import {
  hasFluxes,
  isHalfLine,
  isVariable,
  isVarying,
  reportedNames,
} from "../problem/structure.js";
import { readingOf, tableUses, termsThatCount } from "../problem/tables.js";
import type { Printer } from "./code/printer.js";
import { nameIfUsed, returning } from "./code/statements.js";
import {
  REAL,
  arrow,
  data,
  invoke,
  list,
  member,
  method,
  named,
  pureCall,
  runtime,
  stackedList,
  stackedRecord,
} from "./code/values.js";
import { TABLES, safeName, variableInLayout } from "./names.js";
import type { ProblemCode } from "./problem-code.js";

/** The module's function that lists the definitions' values. */
export const DEFINITIONS = named("definitionsAt");
const ROWS_PER_LINE = 4;

/** For the templates. `restated` is false if the module solves the problem as it is written. */
export function restatementContext(problemCode: ProblemCode, printer: Printer): object {
  const { problem } = problemCode;
  const names = reportedNames(problem);
  const steps = [rangeStep, definitionStep, chartStep].flatMap((step) => step(problemCode));
  const isRestated = steps.length > 0 || hasFluxes(problem);
  const values = (problem.definitions ?? []).map(({ name, value }) => ({
    name,
    value: along(problemCode, fromRight(problem, value)),
  }));
  const body = [
    ...values.map(({ name, value }) => nameIfUsed(safeName(name), value)),
    returning(values.map(({ value }) => value)),
  ];
  return {
    unknownType: names.map((name) => JSON.stringify(name)).join(" | "),
    solvedFor: isRestated ? "string" : "Unknown",
    restated: isRestated && {
      names: printer.expression(data(names)),
      steps: printer.items(steps, 2),
      definitions: values.length > 0 && printer.lines(body, 1),
    },
  };
}

/** The tables that the module reads. Call it after all printing. */
export function interpolantsOf(problem: Problem, printer: Printer): object[] {
  const checked = tableUses(termsThatCount(problem)).map(({ table }) => table);
  return [...new Set([...printer.tables, ...checked])].map(({ name, interpolation, rows }) => ({
    name,
    interpolation,
    lines: range(0, Math.ceil(rows.length / ROWS_PER_LINE) - 1).map((line) =>
      rows
        .slice(line * ROWS_PER_LINE, (line + 1) * ROWS_PER_LINE)
        .map(([x, y]) => `${x} ${y},`)
        .join(" "),
    ),
  }));
}

/** A term at x, which reads the solution through `valueOf`. */
function along(problemCode: ProblemCode, root: Expr): Expr {
  const { problem } = problemCode;
  return problemCode.bind(root, (e) => {
    if (e.kind === "sample")
      return pureCall("valueOf", data(e.name), e.order, problemCode.at(finitePoint(e.at)));
    if (e.kind === "unknown") return pureCall("valueOf", data(e.name), e.order);
    if (e.kind === "symbol" && isVarying(problem, e)) return pureCall("valueOf", data(e.name), 0);
    return isVariable(problem, e) ? symbol("x") : undefined;
  });
}

function rangeStep(problemCode: ProblemCode): Expr[] {
  const { problem } = problemCode;
  const terms = termsThatCount(problem);
  const uses = tableUses(terms);
  if (uses.length === 0) return [];
  const readings = uses.map((use) => readingOf(use, terms));
  const items = uses.map(({ table: { name } }, j) =>
    list([data(name), member(TABLES, name), contains(readings[j], (e) => isVarying(problem, e))]),
  );
  const variable = variableInLayout(problem);
  const members = {
    variable: variable === undefined ? undefined : data(variable),
    isHalfLine: isHalfLine(problem) || undefined,
    uses: arrow([], stackedList(items)),
    argumentsAt: method(
      ["p", "x", "valueOf"],
      [returning(readings.map((reading) => along(problemCode, reading)))],
    ),
  };
  return [invoke(runtime("tableRanges"), REAL, stackedRecord(members))];
}

function definitionStep({ problem: { unknowns, definitions = [] } }: ProblemCode): Expr[] {
  const names = definitions.map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    invoke(runtime("definedQuantities"), REAL, data(unknowns[0].name), data(names), DEFINITIONS),
  ];
}

function chartStep(problemCode: ProblemCode): Expr[] {
  const { problem } = problemCode;
  if (!problem.chart) return [];
  const [origin, scale] = [problem.chart.origin, problem.chart.scale].map((e) =>
    along(problemCode, e),
  );
  const { isStretched, isFolded, isShiftable = false } = problem.chart;
  if (isFolded) return [invoke(runtime("unfolding"), REAL, arrow(["p"], origin), isShiftable)];
  const last = isStretched ? 1 : Infinity;
  return [
    invoke(runtime("changeOfVariable"), REAL, last, arrow(["p", "valueOf"], list([origin, scale]))),
  ];
}
