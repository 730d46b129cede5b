// A stencil scheme as code: the layout of its matrix, and the functions that fill it.
import type { StencilLayout } from "../../../numerics/stencil/solve.js";
import { highestDerivative } from "../../derive/relation.js";
import { isZero } from "../../expression/build.js";
import { range } from "../../lists.js";
import { ENDS, type Problem } from "../../problem/problem.js";
import { breakpointsOf, conditionsAt, isLinear } from "../../problem/structure.js";
import type { Role } from "../../scheme/scheme.js";
import type { StencilScheme } from "../../scheme/stencil.js";
import { freeNames } from "../code/dead-code.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { Printer } from "../code/printer.js";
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
  newVector,
  record,
  shorthand,
  typed,
} from "../code/values.js";
import { variableInLayout } from "../names.js";
import { ProblemCode } from "../problem-code.js";
import { stepDefinitions } from "../steps.js";
import { Addressing } from "./addressing.js";
import { type PlacedRow, type Placement, placeRows } from "./placement.js";
import { pointwiseCode } from "./pointwise.js";
import { type Linearised, RowCode } from "./row-code.js";
import { seriesCode } from "./series.js";
import { startCode } from "./start.js";
import { thetaCode } from "./theta-code.js";

type CodedRows = Record<Role, readonly (PlacedRow & Linearised)[]>;
const ROLES: readonly Role[] = ["left", "interior", "right"];

export function leastIntervals(scheme: StencilScheme, problem: Problem): number {
  return placeRows(new Addressing(scheme, problem)).leastIntervals;
}

function codedRows({ rows }: Placement, rowCode: RowCode): CodedRows {
  const [left, interior, right] = ROLES.map((role) =>
    rows[role].map((row) => ({ ...row, ...rowCode.row(row) })),
  );
  return { left, interior, right };
}

/** The entries of the Jacobian, as [row, column], on a mesh just fine enough to show the band. */
export function matrixPattern(
  scheme: StencilScheme,
  problem: Problem,
): { size: number; entries: [number, number][] } {
  const addressing = new Addressing(scheme, problem);
  const placement = placeRows(addressing);
  const rows = codedRows(
    placement,
    new RowCode(addressing, new ProblemCode(problem, new Printer())),
  );
  const last = 2 * placement.leastIntervals + 6;
  const anchors = {
    left: [0],
    interior: range(placement.margins[0], last - placement.margins[1]),
    right: [last],
  };
  const placed = ROLES.flatMap((role) =>
    anchors[role].flatMap((node) =>
      rows[role].map((row) => ({ row, shift: node * scheme.fields.length })),
    ),
  );
  const entries = placed.flatMap(({ row, shift }) =>
    [...row.gradient.keys()].map((column): [number, number] => [row.index + shift, column + shift]),
  );
  return { size: placed.length, entries };
}

export function stencilContext(
  scheme: StencilScheme,
  problemCode: ProblemCode,
  printer: Printer,
): object {
  const addressing = new Addressing(scheme, problemCode.problem);
  const placement = placeRows(addressing);
  const rowCode = new RowCode(addressing, problemCode);
  const rows = codedRows(placement, rowCode);
  const { left, interior, right } = rows;
  const pointwise = pointwiseCode(addressing, placement, rowCode, problemCode);

  const [z, r] = [typed("z", VECTOR), typed("r", VECTOR)];
  const matrixParts = { members: ["entries", "rowStart"] };
  const matrix = typed(matrixParts, { runtime: "Matrix" });
  const run = (name: string, ...args: readonly string[]): Statement =>
    perform(invoke(name, ...args.map(named)));
  const alongMesh = (body: readonly Statement[]): Statement =>
    loop("i", placement.margins[0], plus("last", -placement.margins[1]), body);
  const residuals = (list: CodedRows[Role]): Statement[] =>
    list.flatMap(({ role, index, value, row }) => [
      ...(row.kind === "condition" ? [comment(row.condition.place.text)] : []),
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
  const endEntries = [...entries(left), ...entries(right, left.length)];
  const interiorEntries = [alongMesh(entries(interior))];
  const endArguments = freeNames(endEntries).has("z") ? ["z", "matrix"] : ["matrix"];
  const functions = [
    procedure("start", [z], startCode(addressing, problemCode)),
    ...optional("equation", pointwise.values),
    procedure("endResiduals", [z, r], residuals([...left, ...right])),
    procedure(
      "residual",
      [z, r],
      [
        ...call("equation", pointwise.values),
        run("endResiduals", "z", "r"),
        alongMesh(residuals(interior)),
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
    procedure("series", [z], seriesCode(addressing, pointwise, rowCode, problemCode), {
      listOf: { runtime: "NodalSeries" },
    }),
  ];
  const breakpoints = breakpointsOf(addressing.problem).map((point) => problemCode.bind(point));
  const body = [
    ...meshConstants(addressing, rowCode, problemCode),
    ...pointwise.arrays.map((name) => define(name, newVector(plus("last", 1)))),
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
  return {
    meshRequest: "mesh-request",
    layout: printer.members(layout, 1),
    kernel: printer.lines(body, 1),
  };
}

function meshConstants(
  { scheme, problem }: Addressing,
  rowCode: RowCode,
  problemCode: ProblemCode,
): Statement[] {
  const highest = Math.max(
    ...[
      ...problem.unknowns.map(({ order }) => order),
      ...scheme.recoveries.map(({ derivative }) => derivative),
    ],
  );
  const tables = rowCode.tables.map((table, i) => ({
    name: `g${i + 1}`,
    value: problemCode.at(table, load("x", "i")),
  }));
  return [
    ...["h", "x", "last"].map((name) => define(name, member("mesh", name))),
    ...stepDefinitions(highest),
    ...(scheme.theta ? thetaCode(scheme.theta, rowCode.weights, problemCode) : []),
    ...tables.map(({ name }) => define(name, newVector(plus("last", 1)))),
    ...(tables.length > 0
      ? [
          loop(
            "i",
            0,
            "last",
            tables.map(({ name, value }) => assign(load(name, "i"), value)),
          ),
        ]
      : []),
  ];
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
  const gains = scheme.rows.map((row) => {
    const form = row.kind === "relation" ? row.form : [];
    const onEquation = form.filter(({ derivative }) => derivative === highestDerivative(form));
    return onEquation.reduce(
      (total, { weight }) => total + (weight.constant?.abs().toNumber() ?? 0),
      0,
    );
  });
  const [left, right] = ENDS.map((end) => conditionsAt(problem, end).length);
  return {
    variable: variableInLayout(problem),
    unknowns: problem.unknowns.map(({ name }) => name),
    grid: scheme.grid,
    order: scheme.order,
    linear: isLinear(problem),
    leastIntervals,
    fields: scheme.fields.length,
    judged: scheme.fields.flatMap(({ power }, field) => (power === 0 ? [field] : [])),
    endValues: [endValues.left.length, endValues.right.length],
    gain: Math.ceil(Math.max(...gains)),
    conditions: [left, right],
    leftRows,
    interiorRows,
    rightRows,
  };
}
