// `sweep`, which prints each row as it comes.
import { InputError } from "../../generator/input-error.js";
import { type SweepOptions, planSweep } from "../commands/sweep/sweep.js";
import { csvRow } from "../document/csv.js";
import { cellText } from "../document/document.js";
import { problemSource, readNumber } from "./arguments.js";
import { type SolveFlags, toSolveOptions } from "./flags.js";
import { writeReport } from "./output.js";
import { EXIT, type Terminal, progressLine } from "./terminal.js";

/** Room for a double with all its digits. */
const NUMBER_WIDTH = 23;

export async function runSweep(
  problem: string | undefined,
  flags: SolveFlags & { shard?: string; workers?: number },
  terminal: Terminal,
): Promise<number> {
  const entries = Object.entries(flags.param ?? {});
  const [swept, another] = entries.filter(([, value]) => value.includes(":"));
  const [from, to, count, extra] = swept?.[1].split(":") ?? [];
  if (!count || extra !== undefined || another)
    throw new InputError(
      "sweep needs exactly one --param NAME=FROM:TO:COUNT, as in --param eta=0.5:3.5:7.",
    );
  const plan = planSweep(problemSource(problem, flags), {
    ...toSolveOptions({
      ...flags,
      param: Object.fromEntries(entries.filter((entry) => entry !== swept)),
    }),
    over: { parameter: swept[0], from, to, count: readNumber("The count", count) },
    shard: flags.shard === undefined ? undefined : readShard(flags.shard),
    workers: flags.workers,
  });

  const widths = plan.columns.map((name, i) =>
    Math.max(name.length, i >= 1 && i <= 3 ? 6 : NUMBER_WIDTH),
  );
  const lineOf = (cells: readonly string[]): string =>
    flags.format === "csv"
      ? csvRow(cells)
      : `${cells
          .map((cell, i) => cell.padEnd(widths[i]))
          .join("  ")
          .trimEnd()}\n`;
  const json = flags.format === "json";
  const progress = progressLine(terminal, true);
  let separator = "";
  terminal.out(
    json ? `{"parameter": ${JSON.stringify(plan.parameter)}, "rows": [` : lineOf(plan.columns),
  );
  const report = await plan.run({
    progress,
    onRow(row) {
      progress.clear();
      terminal.out(
        json ? `${separator}\n  ${JSON.stringify(row)}` : lineOf(plan.cells(row).map(cellText)),
      );
      separator = ",";
    },
  });
  progress.clear();
  if (json) terminal.out("\n]}\n");
  await writeReport(report, flags.report, terminal);
  return report.ok ? EXIT.success : EXIT.finding;
}

function readShard(text: string): SweepOptions["shard"] {
  const [, index, of] = /^(\d+)\/(\d+)$/.exec(text.trim()) ?? [];
  if (!of)
    throw new InputError(`--shard takes I/N with I from 1 to N, as in 2/8, but got "${text}".`);
  return { index: Number(index), of: Number(of) };
}
