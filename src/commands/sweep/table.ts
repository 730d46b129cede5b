// A sweep's rows as a table, and as a plot.
import { derivativeName } from "../../../generator/expression/print.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { type Block, type Cell, type Curve, figure } from "../../document/document.js";
import { columnsOf } from "../solve/result.js";
import type { SweepJob, SweepRow } from "./worker.js";

/** More dots than this would hide their line. */
const MOST_DOTS = 60;

export class SweepTable {
  readonly columns: readonly string[];
  private readonly parameter: string;
  /** The columns that hold the solution's numbers. */
  private readonly quantities: readonly string[];

  constructor(problem: Problem, { parameter, options }: SweepJob) {
    this.parameter = parameter;
    this.quantities = [
      ...problem.unknownParameters.map(({ name }) => name),
      ...columnsOf(problem, options.derivatives).flatMap(([name, d]) =>
        options.at.map((x) => `${derivativeName(name, d)}(${x})`),
      ),
    ];
    this.columns = [
      parameter,
      "status",
      "intervals",
      "errorEstimate",
      ...this.quantities,
      "reason",
    ];
  }

  cells(row: SweepRow): Cell[] {
    const marked: Cell = { text: row.status, mark: "bad" };
    if (row.status === "failed")
      return [row.value, marked, "", "", ...this.quantities.map(() => ""), row.reason];
    return [
      row.value,
      row.jumped ? marked : row.status,
      `${row.intervals}`,
      row.errorEstimate,
      ...numbersOf(row),
      row.warnings.join(" "),
    ];
  }

  blocks(rows: readonly SweepRow[]): Block[] {
    return [
      figure(`The results against ${this.parameter}.`, () => ({
        kind: "plot",
        x: { label: this.parameter },
        y: { label: "" },
        curves: this.curves(rows),
      })),
      { kind: "table", columns: this.columns, rows: rows.map((row) => this.cells(row)) },
    ];
  }

  /** No line crosses a failure, or a jump to another branch. */
  private curves(rows: readonly SweepRow[]): Curve[] {
    const gap = [NaN, NaN] as const;
    return this.quantities.map((name, j) => ({
      name,
      style: rows.length > MOST_DOTS ? "line" : "joined dots",
      points: rows.flatMap((row) =>
        row.status === "failed"
          ? [gap]
          : [...(row.jumped ? [gap] : []), [Number(row.value), Number(numbersOf(row)[j])] as const],
      ),
    }));
  }
}

function numbersOf(row: SweepRow & { readonly status: "solved" }): string[] {
  return [...Object.values(row.parameters), ...Object.values(row.values).flat()];
}
