// A stencil scheme as code: the layout of its matrix, and the functions that fill it.
import type { StencilLayout } from "../../../numerics/stencil/solve.js";
import { allTerms } from "../../derive/relation.js";
import { isZero } from "../../expression/build.js";
import { findAll } from "../../expression/tree.js";
import { ascending, range } from "../../lists.js";
import { ENDS, type Problem } from "../../problem/problem.js";
import { breakpointsOf, conditionsAt, isLinear } from "../../problem/structure.js";
import type { Role } from "../../scheme/scheme.js";
import type { StencilScheme } from "../../scheme/stencil.js";
import { freeNames, withoutDeadCode } from "../code/dead-code.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import type { Printer } from "../code/printer.js";
import {
  BLANK,
  assign,
  comment,
  define,
  loop,
  perform,
  procedure,
  returning,
} from "../code/statements.js";
import {
  VECTOR,
  dataMembers,
  infix,
  invoke,
  load,
  member,
  named,
  record,
  shorthand,
  typed,
} from "../code/values.js";
import { variableInLayout } from "../names.js";
import type { ProblemCode } from "../problem-code.js";
import { stepDefinitions } from "../steps.js";
import { Addressing, termsOf } from "./addressing.js";
import { Blocks, type Linearised } from "./blocks.js";
import { meshCode } from "./mesh-code.js";
import { NodalArrays } from "./nodal-arrays.js";
import { type PlacedRow, type Placement, placeRows } from "./placement.js";
import { RowCode, type StencilKernel } from "./row-code.js";
import { seriesCode } from "./series.js";
import { startCode } from "./start.js";
import { WeightFunctions } from "./weight-functions.js";

type CodedRows = Record<Role, readonly (PlacedRow & Linearised)[]>;
const ROLES: readonly Role[] = ["left", "interior", "right"];

export function leastIntervals(scheme: StencilScheme, problem: Problem): number {
  return placeRows(new Addressing(scheme, problem)).leastIntervals;
}

function kernelFor(
  scheme: StencilScheme,
  problemCode: ProblemCode,
  digits?: number,
): { kernel: StencilKernel; placement: Placement; rows: CodedRows } {
  const addressing = new Addressing(scheme, problemCode.problem);
  const placement = placeRows(addressing);
  const blocks = new Blocks();
  const kernel: StencilKernel = {
    addressing,
    blocks,
    problemCode,
    digits,
    arrays: new NodalArrays(addressing, placement, problemCode),
    functions: new WeightFunctions(blocks.mesh),
  };
  // The interior comes first, so that its values have the plainest names.
  const [interior, left, right] = (["interior", "left", "right"] as const).map((role) =>
    placement.rows[role].map((placed) => {
      const { row } = placed;
      const code =
        "form" in row
          ? new RowCode(kernel, row).residual(row.form)
          : new RowCode(kernel, { role, context: scheme.context }).condition(row.condition);
      return { ...placed, ...code };
    }),
  );
  return { kernel, placement, rows: { left, interior, right } };
}

/** The entries of the Jacobian, as [row, column], on a mesh just fine enough to show the band. */
export function matrixPattern(
  scheme: StencilScheme,
  problem: Problem,
): { size: number; entries: [number, number][] } {
  const addressing = new Addressing(scheme, problem);
  const placement = placeRows(addressing);
  const last = 2 * placement.leastIntervals + 6;
  const anchors = {
    left: [0],
    interior: range(placement.margins[0], last - placement.margins[1]),
    right: [last],
  };
  const placed = ROLES.flatMap((role) =>
    anchors[role].flatMap((node) =>
      placement.rows[role].map((row) => ({ row, shift: node * scheme.fields.length })),
    ),
  );
  const entries = placed.flatMap(({ row, shift }) =>
    columnsOf(row, addressing).map((column): [number, number] => [
      row.index + shift,
      column + shift,
    ]),
  );
  return { size: placed.length, entries };
}

function columnsOf({ role, row }: PlacedRow, addressing: Addressing): number[] {
  const targets =
    "form" in row
      ? termsOf(row).flatMap((item) =>
          item.stage ? [] : [{ ...item, at: item.at.toNumber() + (row.shift ?? 0) }],
        )
      : findAll("sample", row.condition.residual).map((e) => ({
          ...addressing.targetOf(e),
          at: 0,
        }));
  const stored = targets.filter((target) => !addressing.isFromEquation(target));
  return ascending(stored.map((target) => addressing.stored(role, target, target.at).column));
}

export function stencilContext(
  scheme: StencilScheme,
  problemCode: ProblemCode,
  printer: Printer,
): object {
  const { kernel, placement, rows } = kernelFor(scheme, problemCode, printer.digits);
  const { addressing, arrays, blocks } = kernel;
  const { left, interior, right } = rows;
  const pointwise = { values: arrays.values(), partials: arrays.partials() };

  const [z, r] = [typed("z", VECTOR), typed("r", VECTOR)];
  const matrixParts = { members: ["entries", "rowStart"] };
  const matrix = typed(matrixParts, { runtime: "Matrix" });
  const run = (name: string, ...args: readonly string[]): Statement =>
    perform(invoke(name, ...args.map(named)));
  const alongMesh = (body: readonly Statement[]): Statement =>
    loop("i", placement.margins[0], plus("last", -placement.margins[1]), body);
  const residuals = (list: CodedRows[Role]): Statement[] =>
    list.flatMap(({ role, index, value, row }) => [
      ...("condition" in row ? [comment(row.condition.place.text)] : []),
      assign(load("r", addressing.indexCode(role, index)), value),
    ]);
  const entries = (list: CodedRows[Role], first = 0): Statement[] =>
    list.flatMap(({ role, index, gradient }, k) => {
      const name = `row${first + k + 1}`;
      const columns = [...gradient].filter(([, entry]) => !isZero(entry)).sort(([p], [q]) => p - q);
      const start = load("rowStart", addressing.indexCode(role, index));
      return [
        define(name, role === "left" ? start : infix(start, "+", addressing.indexCode(role, 0))),
        ...columns.map(([column, entry]) => assign(load("entries", plus(name, column)), entry)),
      ];
    });
  const call = (name: string, body: readonly Statement[]): Statement[] =>
    body.length > 0 ? [run(name, "z")] : [];
  const optional = (name: string, body: readonly Statement[]): Statement[] =>
    body.length > 0 ? [procedure(name, [z], body)] : [];
  // The long end rows stand apart, so that the engine can optimise the short loops.
  const endEntries = [...blocks.ends.statements, ...entries(left), ...entries(right, left.length)];
  const interiorEntries = [alongMesh([...blocks.interior.statements, ...entries(interior)])];
  const endArguments = freeNames(endEntries).has("z") ? ["z", "matrix"] : ["matrix"];
  const functions = [
    procedure("start", [z], startCode(addressing, problemCode)),
    ...optional("equation", pointwise.values),
    procedure(
      "endResiduals",
      [z, r],
      [...blocks.ends.statements, ...residuals([...left, ...right])],
    ),
    procedure(
      "residual",
      [z, r],
      [
        ...call("equation", pointwise.values),
        run("endResiduals", "z", "r"),
        alongMesh([...blocks.interior.statements, ...residuals(interior)]),
      ],
    ),
    ...optional("equationPartials", pointwise.partials),
    procedure("endJacobian", endArguments.length > 1 ? [z, matrix] : [matrix], endEntries),
    procedure(
      "jacobian",
      [z, { ...matrix, pattern: "matrix" }],
      [
        define(matrixParts, named("matrix")),
        ...call("equationPartials", pointwise.partials),
        run("endJacobian", ...endArguments),
        ...interiorEntries,
      ],
    ),
    procedure("series", [z], seriesCode(kernel), {
      listOf: { runtime: "NodalSeries" },
    }),
  ];
  const breakpoints = breakpointsOf(addressing.problem).map((point) => problemCode.bind(point));
  const body = [
    ...["n", "h", "x", "last", "steps"].map((name) => define(name, member("mesh", name))),
    ...stepDefinitions(highestPower(scheme)),
    ...blocks.mesh.statements,
    ...(withoutDeadCode(blocks.rows.statements).length > 0
      ? [alongMesh(blocks.rows.statements)]
      : []),
    ...arrays.declarations(),
    ...functions.flatMap((declaration) => [BLANK, declaration]),
    BLANK,
    returning(
      record({
        ...shorthand("start", "residual", "jacobian", "series"),
        breakpoints: breakpoints.length > 0 ? breakpoints : undefined,
      }),
    ),
  ];
  const layout = dataMembers(layoutOf(addressing, placement, rows));
  const { context } = scheme;
  const isFitted =
    context.functions ||
    scheme.rows.some(({ rules = [] }) =>
      rules.some((rule) => rule.kind === "formula" && rule.isWritten),
    );
  return {
    meshRequest: context.mesh ? "nodes-request" : "mesh-request",
    driver: isFitted ? "solveFitted" : "solveStencil",
    meshType: context.mesh ? "GradedMesh" : "UniformMesh",
    map: context.mesh ? printer.lines(meshCode(context.mesh, context, problemCode), 1) : false,
    layout: printer.members(layout, 1),
    kernel: printer.lines(body, 1),
  };
}

/** Of h, in any row or recovery. */
function highestPower({ rows, recoveries, fields }: StencilScheme): number {
  const terms = rows.flatMap(({ form }) => allTerms(form));
  return Math.max(...[...terms, ...recoveries, ...fields].map(({ derivative }) => derivative));
}

function layoutOf(
  { scheme, problem, endValues }: Addressing,
  { leastIntervals }: Placement,
  rows: CodedRows,
): StencilLayout {
  const [leftRows, interiorRows, rightRows] = ROLES.map((role) =>
    rows[role].map(
      ({ index, gradient }) =>
        [Math.min(...gradient.keys()) - index, Math.max(...gradient.keys()) - index] as const,
    ),
  );
  const gains = scheme.rows.map(({ form, equation }) => {
    const highest = Math.max(...form.map(({ derivative }) => derivative));
    return form
      .filter(({ derivative }) => derivative === highest && equation === undefined)
      .reduce((total, { weight }) => total + (weight.constant?.abs().toNumber() ?? 0), 0);
  });
  const [left, right] = ENDS.map((end) => conditionsAt(problem, end).length);
  return {
    variable: variableInLayout(problem),
    unknowns: problem.unknowns.map(({ name }) => name),
    grid: scheme.grid,
    order: scheme.orders?.smoothMap ?? scheme.order,
    linear: isLinear(problem),
    leastIntervals,
    fields: scheme.fields.length,
    judged: scheme.fields.flatMap(({ isRightSide }, field) => (isRightSide ? [] : [field])),
    endValues: [endValues.left.length, endValues.right.length],
    gain: Math.ceil(Math.max(...gains)),
    conditions: [left, right],
    leftRows,
    interiorRows,
    rightRows,
  };
}
