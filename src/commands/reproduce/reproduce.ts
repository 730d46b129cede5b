import { derivativeName } from "../../../generator/expression/print.js";
import { InputError } from "../../../generator/input-error.js";
import { groupBy } from "../../../generator/lists.js";
import { BadRequest } from "../../../numerics/request.js";
import { type Block, type Curve, type Mark, figure, paragraph } from "../../document/document.js";
import type { Progress, Report } from "../../report.js";
import { type Paper, type PrintedCell, readPaper } from "./paper.js";
import { Recomputation } from "./recompute.js";
import { type CellVerdict, cellVerdict } from "./verdict.js";

export interface ReproduceOptions {
  /** Only these tables. */
  readonly tables?: readonly string[];
  readonly progress?: Progress;
}

export interface ReproducedCell extends PrintedCell {
  /** Null if the cell could not be computed; `reason` then says why. */
  readonly computed: string | null;
  readonly verdict: CellVerdict | "failed";
  readonly reason?: string;
}

export interface ReproduceResult {
  readonly paper: string;
  readonly counts: Readonly<Record<ReproducedCell["verdict"], number>>;
  /** In the order of results.json. */
  readonly cases: readonly ReproducedCell[];
}

export function reproduceReport(
  folder: string,
  { tables, progress }: ReproduceOptions = {},
): Report<ReproduceResult> {
  const paper = readPaper(folder);
  const missing = tables?.find((table) => !paper.cells.some((cell) => cell.table === table));
  if (missing !== undefined)
    throw new InputError(
      `The paper has no table ${missing}. It has: ${[...new Set(paper.cells.map(({ table }) => table))].join(", ")}.`,
    );
  const cases = reproduceCells(
    paper,
    paper.cells.filter(({ table }) => tables?.includes(table) ?? true),
    progress,
  );
  const count = (verdict: string): number =>
    cases.filter((cell) => cell.verdict === verdict).length;
  const counts = {
    reproduced: count("reproduced"),
    "round-off": count("round-off"),
    different: count("different"),
    failed: count("failed"),
  };
  const result = { paper: paper.title, counts, cases };
  return {
    result,
    ok: counts.failed === 0,
    title: paper.title,
    blocks: () => reproductionBlocks(result),
  };
}

export function reproduceCells(
  paper: Paper,
  cells: readonly PrintedCell[],
  progress?: Progress,
): ReproducedCell[] {
  const done = new Map<PrintedCell, ReproducedCell>();
  for (const group of groupBy(cells, ({ problem, parameters, family, set }) =>
    JSON.stringify([problem, parameters, family, set]),
  ).values()) {
    const recomputation = new Recomputation(paper, group);
    for (const cell of group) {
      progress?.(done.size, cells.length, `table ${cell.table}, n = ${cell.n}`);
      done.set(cell, reproduced(paper, cell, recomputation));
    }
  }
  progress?.(cells.length, cells.length, "");
  return cells.map((cell) => done.get(cell) as ReproducedCell);
}

function reproduced(paper: Paper, cell: PrintedCell, recomputation: Recomputation): ReproducedCell {
  try {
    const result = recomputation.cell(cell);
    if ("reason" in result)
      return { ...cell, computed: null, verdict: "failed", reason: result.reason };
    return {
      ...cell,
      computed: result.text,
      verdict: cellVerdict(paper, cell, result, recomputation.scheme, recomputation.problem),
    };
  } catch (error) {
    throw error instanceof BadRequest
      ? new InputError(`Table ${cell.table}: ${error.message}`)
      : error;
  }
}

const MARKS: Record<ReproducedCell["verdict"], Mark> = {
  reproduced: "good",
  "round-off": "doubtful",
  different: "bad",
  failed: "bad",
};
const pairs = (values: object): string[] =>
  Object.entries(values).map(([name, value]) => `${name}=${value}`);
const DESCRIPTIONS: Record<string, (cell: ReproducedCell) => string> = {
  problem: ({ problem, parameters }) => [problem, ...pairs(parameters)].join(" "),
  method: ({ family, set }) => [family, ...pairs(set)].join(" "),
  quantity: ({ measure, unknown, derivative, grid }) => {
    const name = derivativeName(unknown, derivative);
    return measure === "value-at"
      ? name
      : measure === "error-at"
        ? `error of ${name}`
        : `largest error of ${name} ${grid ? `on ${grid} points` : "at the nodes"}`;
  },
  n: ({ n }) => `${n}`,
  x: ({ x }) => x ?? "",
};

function reproductionBlocks({ counts, cases }: ReproduceResult): Block[] {
  const criteria = [
    ...(cases.some(({ measure }) => measure !== "value-at") ? ["within 3%"] : []),
    "to their printed digits",
  ];
  const summary =
    `Of ${cases.length} cells, ${counts.reproduced} are reproduced ${criteria.join(" or ")}, ${counts["round-off"]} agree but for the paper's round-off, ` +
    `and ${counts.different} differ from the text we read${counts.failed > 0 ? `; ${counts.failed} could not be computed` : ""}.`;
  const curves = [
    ...groupBy(
      cases.filter(({ measure }) => measure !== "value-at"),
      ({ verdict }) => verdict,
    ),
  ].map(([name, cells]): Curve => ({
    name,
    style: "dots",
    points: cells.map(({ computed, printed }) => [Number(computed), Number(printed)]),
  }));
  return [
    paragraph(summary),
    ...(counts.different > 0
      ? [
          paragraph(
            "A difference may lie in the scan, in our reading of the method, or in the paper.",
          ),
        ]
      : []),
    figure("Printed against computed errors.", () => ({
      kind: "plot",
      x: { label: "computed", log: true },
      y: { label: "printed", log: true },
      curves,
    })),
    ...[...groupBy(cases, ({ table }) => table)].map(([table, cells]) => tableOf(table, cells)),
  ];
}

/** What all of a table's cells share goes into its caption. */
function tableOf(table: string, cells: readonly ReproducedCell[]): Block {
  const keys = Object.keys(DESCRIPTIONS);
  const varying = keys.filter((key) => new Set(cells.map(DESCRIPTIONS[key])).size > 1);
  const shared = keys
    .filter((key) => !varying.includes(key) && DESCRIPTIONS[key](cells[0]))
    .map((key) => (key.length === 1 ? `${key} = ` : "") + DESCRIPTIONS[key](cells[0]));
  return {
    kind: "table",
    caption: `Table ${table}: ${shared.join("; ")}`,
    columns: [...varying, "printed", "computed", "verdict"],
    rows: cells.map((cell) => [
      ...varying.map((key) => DESCRIPTIONS[key](cell)),
      cell.printed,
      cell.computed ?? cell.reason ?? "",
      { text: cell.verdict, mark: MARKS[cell.verdict] },
    ]),
  };
}
