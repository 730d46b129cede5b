// `sweep`, which prints each row as it comes.
import { InputError } from "../../generator/input-error.js";
import { type SweepOptions, type SweepPlan, planSweep } from "../commands/sweep/sweep.js";
import type { SweepRow } from "../commands/sweep/worker.js";
import { csvRow } from "../document/csv.js";
import { type Cell, paragraph } from "../document/document.js";
import { alignedRow } from "../document/text.js";
import { problemSource, readNumber } from "./arguments.js";
import { type SolveFlags, toSolveOptions } from "./flags.js";
import { writeReport } from "./output.js";
import { EXIT, type Terminal, progressLine } from "./terminal.js";

/** Room for a double with all its digits. */
const NUMBER_WIDTH = 23;
/** A page shows a longer sweep by evenly spaced rows, and no others are kept. */
const PAGE_ROWS = 2000;

interface SweepFlags extends SolveFlags {
  readonly shard?: string;
  readonly workers?: number;
}

export async function runSweep(
  problem: string | undefined,
  flags: SweepFlags,
  terminal: Terminal,
): Promise<number> {
  const plan = planSweep(problemSource(problem, flags), toSweepOptions(flags));
  const layout = layoutOf(plan, flags.format);
  const progress = progressLine(terminal, true);
  const stride = Math.ceil(plan.count / PAGE_ROWS);
  const kept: SweepRow[] = [];
  let [done, failures] = [0, 0];
  terminal.out(layout.head);
  for await (const row of plan.rows()) {
    progress.clear();
    terminal.out(layout.line(row, done));
    await terminal.drained?.();
    if (done % stride === 0) kept.push(row);
    if (row.status === "failed") failures++;
    progress(++done, plan.count, "");
  }
  progress.clear();
  terminal.out(layout.foot);

  const report = plan.reportOn(kept);
  const sampling = `This page shows one row in ${stride}. Of all ${plan.count}, ${failures} failed.`;
  const note = stride > 1 ? [paragraph(sampling)] : [];
  await writeReport(
    { ...report, blocks: () => [...note, ...report.blocks()] },
    flags.report,
    terminal,
  );
  return failures === 0 ? EXIT.success : EXIT.finding;
}

interface Layout {
  readonly head: string;
  line(row: SweepRow, index: number): string;
  readonly foot: string;
}

function layoutOf({ parameter, table }: SweepPlan, format: string): Layout {
  if (format === "json") {
    return {
      head: `{"parameter": ${JSON.stringify(parameter)}, "rows": [`,
      line: (row, index) => `${index > 0 ? "," : ""}\n  ${JSON.stringify(row)}`,
      foot: "\n]}\n",
    };
  }
  const widths = table.columns.map((name, i) =>
    Math.max(name.length, i >= 1 && i <= 3 ? "solved".length : NUMBER_WIDTH),
  );
  const lineOf = (cells: readonly Cell[]): string =>
    format === "csv" ? csvRow(cells) : `${alignedRow(cells, widths)}\n`;
  return { head: lineOf(table.columns), line: (row) => lineOf(table.cells(row)), foot: "" };
}

function toSweepOptions(flags: SweepFlags): SweepOptions {
  const entries = Object.entries(flags.param ?? {});
  const [swept, another] = entries.filter(([, value]) => value.includes(":"));
  const [from, to, count, extra] = swept?.[1].split(":") ?? [];
  if (!count || extra !== undefined || another)
    throw new InputError(
      "sweep needs exactly one --param NAME=FROM:TO:COUNT, as in --param eta=0.5:3.5:7.",
    );
  return {
    ...toSolveOptions({
      ...flags,
      param: Object.fromEntries(entries.filter((entry) => entry !== swept)),
    }),
    over: { parameter: swept[0], from, to, count: readNumber("The count", count) },
    shard: flags.shard === undefined ? undefined : readShard(flags.shard),
    workers: flags.workers,
  };
}

function readShard(text: string): SweepOptions["shard"] {
  const [, index, of] = /^(\d+)\/(\d+)$/.exec(text.trim()) ?? [];
  if (!of)
    throw new InputError(`--shard takes I/N with I from 1 to N, as in 2/8, but got "${text}".`);
  return { index: Number(index), of: Number(of) };
}
