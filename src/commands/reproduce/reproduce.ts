import { InputError } from "../../../generator/input-error.js";
import { groupBy } from "../../../generator/lists.js";
import { BadRequest } from "../../../numerics/request.js";
import type { Progress, Report } from "../../report.js";
import { paperStatement, reproductionBlocks } from "./document.js";
import { type Paper, type PrintedCell, readPaper } from "./paper.js";
import { Recomputation } from "./recompute.js";
import type { ReproduceResult, ReproducedCell } from "./result.js";
import { cellVerdict } from "./verdict.js";

export interface ReproduceOptions {
  /** Only these tables. */
  readonly tables?: readonly string[];
  readonly progress?: Progress;
}

export type { ReproduceResult };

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
    statement: () => paperStatement(paper, cases),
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
