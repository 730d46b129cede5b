// A stencil scheme as code: the layout of its matrix, and the functions that fill it.
import type { StencilLayout } from "../../../numerics/stencil/solve.js";
import { highestDerivative } from "../../derive/relation.js";
import { isZero } from "../../expression/build.js";
import { range } from "../../lists.js";
import { ENDS, type Problem } from "../../problem/problem.js";
import { breakpointsOf, conditionsAt, isLinear } from "../../problem/structure.js";
import type { Role } from "../../scheme/scheme.js";
import type { StencilScheme } from "../../scheme/stencil.js";
import { variableInLayout } from "../names.js";
import { Printer } from "../printer.js";
import { ProblemCode } from "../problem-code.js";
import {
  type Statement,
  affine,
  assign,
  block,
  comment,
  dataLines,
  define,
  line,
  loop,
  namesIn,
} from "../statements.js";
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

  const [z, r] = [`z: ${printer.vector}`, `r: ${printer.vector}`];
  const matrix = `{ entries, rowStart }: ${printer.use("Matrix")}<${printer.type}>`;
  const procedure = (
    name: string,
    parameters: string,
    body: readonly Statement[],
    result = "void",
  ): Statement[] => [line(""), block(`function ${name}(${parameters}): ${result}`, body)];
  const alongMesh = (body: readonly Statement[]): Statement =>
    loop("i", placement.margins[0], affine(1, "last", -placement.margins[1]), body);
  const residuals = (list: CodedRows[Role]): Statement[] =>
    list.flatMap(({ role, index, value, row }) => [
      ...(row.kind === "condition" ? [comment(row.condition.place.text)] : []),
      assign(`r[${addressing.indexCode(role, index)}]`, value),
    ]);
  const entries = (list: CodedRows[Role], first = 0): Statement[] =>
    list.flatMap(({ role, index, gradient }, k) => {
      const name = `row${first + k + 1}`;
      const columns = [...gradient].filter(([, entry]) => !isZero(entry)).sort(([p], [q]) => p - q);
      const anchor = role === "left" ? "" : ` + ${addressing.indexCode(role, 0)}`;
      return [
        define(name, `rowStart[${addressing.indexCode(role, index)}]${anchor}`),
        ...columns.map(([column, entry]) => assign(`entries[${affine(1, name, column)}]`, entry)),
      ];
    });
  const call = (name: string, body: readonly Statement[]): Statement[] =>
    body.length > 0 ? [line(`${name}(z);`)] : [];
  const optional = (name: string, body: readonly Statement[]): Statement[] =>
    body.length > 0 ? procedure(name, z, body) : [];
  // The long end rows stand apart, so that the engine can optimise the short loops.
  const endEntries = [...entries(left), ...entries(right, left.length)];
  const interiorEntries = [alongMesh(entries(interior))];
  const endArguments = namesIn(endEntries).has("z") ? ["z", "matrix"] : ["matrix"];
  const functions = [
    ...procedure("start", z, startCode(addressing, problemCode)),
    ...optional("equation", pointwise.values),
    ...procedure("endResiduals", `${z}, ${r}`, residuals([...left, ...right])),
    ...procedure("residual", `${z}, ${r}`, [
      ...call("equation", pointwise.values),
      line("endResiduals(z, r);"),
      alongMesh(residuals(interior)),
    ]),
    ...optional("equationPartials", pointwise.partials),
    ...procedure("endJacobian", endArguments.length > 1 ? `${z}, ${matrix}` : matrix, endEntries),
    ...procedure("jacobian", `${z}, matrix: Matrix<${printer.type}>`, [
      line("const { entries, rowStart } = matrix;"),
      ...call("equationPartials", pointwise.partials),
      line(`endJacobian(${endArguments.join(", ")});`),
      ...interiorEntries,
    ]),
    ...procedure(
      "series",
      z,
      seriesCode(addressing, pointwise, rowCode, problemCode),
      `${printer.use("NodalSeries")}<${printer.type}>[]`,
    ),
  ];
  const breakpoints = breakpointsOf(addressing.problem).map((point) =>
    printer.expression(problemCode.bind(point)),
  );
  const body = [
    ...meshConstants(addressing, rowCode, problemCode, printer),
    ...pointwise.arrays.map((name) => define(name, "real.vector(last + 1)")),
    ...functions,
    line(""),
    line(
      `return { start, residual, jacobian, series${breakpoints.length > 0 ? `, breakpoints: [${breakpoints.join(", ")}]` : ""} };`,
    ),
  ];
  const layout = dataLines(layoutOf(addressing, placement, rows));
  return {
    meshRequest: "mesh-request",
    layout: printer.lines(layout, 1),
    kernel: printer.lines(body, 1),
  };
}

function meshConstants(
  { scheme, problem }: Addressing,
  rowCode: RowCode,
  problemCode: ProblemCode,
  printer: Printer,
): Statement[] {
  const highest = Math.max(
    ...[
      ...problem.unknowns.map(({ order }) => order),
      ...scheme.recoveries.map(({ derivative }) => derivative),
    ],
  );
  const tables = rowCode.tables.map((table, i) => ({
    name: `g${i + 1}`,
    value: problemCode.at(table, "x[i]"),
  }));
  return [
    ...["h", "x", "last"].map((name) => define(name, `mesh.${name}`)),
    ...stepDefinitions(highest),
    ...(scheme.theta ? thetaCode(scheme.theta, rowCode.weights, problemCode, printer) : []),
    ...tables.map(({ name }) => define(name, "real.vector(last + 1)")),
    ...(tables.length > 0
      ? [
          loop(
            "i",
            0,
            "last",
            tables.map(({ name, value }) => assign(`${name}[i]`, value)),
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
