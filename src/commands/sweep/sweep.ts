import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { Tinypool } from "tinypool";
import { evaluate } from "../../../generator/expression/evaluate.js";
import { plainName } from "../../../generator/expression/greek.js";
import { derivativeName, toText } from "../../../generator/expression/print.js";
import { InputError } from "../../../generator/input-error.js";
import { LIMITS } from "../../../generator/limits.js";
import { range } from "../../../generator/lists.js";
import { readConstant } from "../../../generator/problem/constants.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isInfinite, writtenOf } from "../../../generator/problem/structure.js";
import { arithmeticFor } from "../../compile/solver.js";
import { type Block, type Cell, type Curve, figure } from "../../document/document.js";
import { checkWhole, loadProblem } from "../../input/load.js";
import { type Source, readSource, tableReader } from "../../input/text-file.js";
import { packagePath } from "../../package-files.js";
import type { Progress, Report } from "../../report.js";
import { requestFor } from "../../study/checked-solve.js";
import { type SolveOptions, pointsOf, prepare } from "../../study/prepare.js";
import { columnsOf } from "../solve-result.js";
import { checkOptions } from "../solve.js";
import type { SweepJob, SweepRow, SweepTask } from "./worker.js";

export interface SweepOptions extends SolveOptions {
  /** `count` equally spaced values, with both ends, which are constant expressions. */
  readonly over: {
    readonly parameter: string;
    readonly from: string | number;
    readonly to: string | number;
    readonly count: number;
  };
  /** Only part `index`, from 1, of `of` consecutive parts. */
  readonly shard?: { readonly index: number; readonly of: number };
  /** By default one for each core. */
  readonly workers?: number;
  /** Called for each row in order, as soon as it and those before it are done. */
  readonly onRow?: (row: SweepRow) => void;
  readonly progress?: Progress;
}

export interface SweepResult {
  readonly parameter: string;
  readonly rows: readonly SweepRow[];
}

/** A checked sweep that has not begun. */
export interface SweepPlan {
  readonly parameter: string;
  readonly columns: readonly string[];
  cells(row: SweepRow): Cell[];
  run(listeners?: Pick<SweepOptions, "onRow" | "progress">): Promise<Report<SweepResult>>;
}

/** Several runs for each worker even out the load; long ones would hold back the rows after them. */
const RUNS_PER_WORKER = 4;
const LONGEST_RUN = 500;

export function planSweep(
  source: Source,
  { over, shard = { index: 1, of: 1 }, workers = availableParallelism(), ...rest }: SweepOptions,
): SweepPlan {
  checkOptions(rest);
  checkWhole("The count of values", over.count, 1, LIMITS.sweepCount);
  checkWhole("The N of --shard I/N", shard.of, 1, LIMITS.sweepCount);
  checkWhole("The I of --shard I/N", shard.index, 1, shard.of);
  checkWhole("--workers", workers, 1, 1024);
  const parameter = plainName(over.parameter);
  const valueAt = spacing(over, rest.digits);
  const problemText = readOnce(source);
  const scheme = rest.scheme === "-" ? readOnce(rest.scheme) : rest.scheme;
  const files: Record<string, string> = {};
  const problem = loadProblem(
    problemText,
    { ...rest.parameters, [parameter]: valueAt(0) },
    (name) => {
      const file = tableReader(source)(name);
      files[name] = file.text;
      return file;
    },
  );
  if (!problem.parameters.some(({ name }) => name === parameter))
    throw new InputError(`${parameter} is found by the solver, so it cannot be swept.`);
  const options = {
    ...rest,
    scheme,
    at: rest.at ?? usualPoints(problem),
    onRow: undefined,
    progress: undefined,
  };
  // Bad input shows here, and not in every row.
  const prepared = prepare(problem, options);
  requestFor(prepared.scheme, problem, options);
  pointsOf(options.at, problem, prepared.solver);

  const [first, end] = [shard.index - 1, shard.index].map((part) =>
    Math.floor((part * over.count) / shard.of),
  );
  const job: SweepJob = {
    problem: { ...problemText, files },
    options,
    parameter,
    origin: valueAt(0),
  };
  const quantities = [
    ...problem.unknownParameters.map(({ name }) => name),
    ...columnsOf(problem, options.derivatives).flatMap(([name, d]) =>
      options.at.map((x) => `${derivativeName(name, d)}(${x})`),
    ),
  ];
  const numbersOf = (row: SweepRow): readonly string[] =>
    row.status === "solved"
      ? [...Object.values(row.parameters), ...Object.values(row.values).flat()]
      : quantities.map(() => "");
  const columns = [parameter, "status", "intervals", "errorEstimate", ...quantities, "reason"];
  const cells = (row: SweepRow): Cell[] =>
    row.status === "solved"
      ? [
          row.value,
          row.jumped ? { text: row.status, mark: "bad" } : row.status,
          `${row.intervals}`,
          row.errorEstimate,
          ...numbersOf(row),
          row.warnings.join(" "),
        ]
      : [row.value, { text: row.status, mark: "bad" }, "", "", ...numbersOf(row), row.reason];
  const blocks = (rows: readonly SweepRow[]): Block[] => {
    const solved = rows.filter(({ status }) => status === "solved");
    const curves = quantities.map((name, j): Curve => ({
      name,
      style: rows.length > 60 ? "line" : "joined dots",
      points: solved.map((row) => [Number(row.value), Number(numbersOf(row)[j])]),
    }));
    return [
      figure(`The results against ${parameter}.`, () => ({
        kind: "plot",
        x: { label: parameter },
        y: { label: "" },
        curves,
      })),
      { kind: "table", columns, rows: rows.map(cells) },
    ];
  };
  return {
    parameter,
    columns,
    cells,
    async run(listeners = {}) {
      const rows = await solveAll(
        job,
        range(first, end - 1).map(valueAt),
        first > 0 ? valueAt(first - 1) : undefined,
        workers,
        listeners,
      );
      return {
        result: { parameter, rows },
        ok: rows.every(({ status }) => status === "solved"),
        title: `${problem.name ?? "The problem"}, over ${parameter}`,
        blocks: () => blocks(rows),
      };
    },
  };
}

/** Workers cannot read standard input, and a file may change while they start. */
function readOnce(source: Source): Exclude<Source, string> {
  const { text, origin } = readSource(source, "problem");
  return { text, name: origin };
}

function spacing(
  { from, to, count }: SweepOptions["over"],
  digits: number | undefined,
): (i: number) => string {
  const wide = arithmeticFor((digits ?? 17) + 10);
  const [a, b] = [from, to].map((end) =>
    evaluate(readConstant({ text: String(end), origin: "--param" }), wide, () => wide.zero),
  );
  if (![a, b].every((end) => Number.isFinite(wide.toNumber(end))))
    throw new InputError("A sweep's two ends must be finite numbers.");
  const real = arithmeticFor(digits);
  const steps = Math.max(1, count - 1);
  return (i) =>
    real.format(
      real.from(
        wide.format(
          wide.div(
            wide.add(wide.mul(a, wide.from(steps - i)), wide.mul(b, wide.from(i))),
            wide.from(steps),
          ),
        ),
      ),
    );
}

/** The ends and the middle; on a half-line, its end and a point inside; on the whole line, −1, 0 and 1. */
function usualPoints(problem: Problem): string[] {
  const { interval } = writtenOf(problem);
  const [a, b] = interval.map((end) => toText(end));
  const constants = [...problem.parameters, ...problem.unknownParameters];
  const plain = (text: string): string => toText(readConstant({ text }, constants));
  const [isOpenLeft, isOpenRight] = interval.map(isInfinite);
  if (isOpenLeft) return isOpenRight ? ["-1", "0", "1"] : [plain(`${b} - 1`), b];
  return isOpenRight ? [a, plain(`${a} + 1`)] : [a, plain(`(${a} + (${b}))/2`), b];
}

async function solveAll(
  job: SweepJob,
  values: readonly string[],
  lead: string | undefined,
  workers: number,
  { onRow, progress }: Pick<SweepOptions, "onRow" | "progress">,
): Promise<SweepRow[]> {
  const length = Math.min(
    LONGEST_RUN,
    Math.max(2, Math.ceil(values.length / (RUNS_PER_WORKER * workers))),
  );
  const starts = range(0, Math.ceil(values.length / length) - 1).map((run) => run * length);
  const threads = Math.max(1, Math.min(workers, starts.length));
  const pool = new Tinypool({
    filename: pathToFileURL(packagePath("dist/src/commands/sweep/worker.js")).href,
    minThreads: threads,
    maxThreads: threads,
  });
  const rows = new Array<SweepRow>(values.length);
  let [done, written] = [0, 0];
  const solveRun = async (start: number): Promise<void> => {
    const { port1, port2 } = new MessageChannel();
    const run = values.slice(start, start + length);
    let next = start;
    const received = new Promise<void>((resolve) => {
      port1.on("message", (row: SweepRow) => {
        rows[next++] = row;
        for (; rows[written]; written++) onRow?.(rows[written]);
        progress?.(++done, values.length, "");
        if (next === start + run.length) resolve();
      });
    });
    try {
      await Promise.all([
        received,
        pool.run(
          { job, values: run, lead: values[start - 1] ?? lead, port: port2 } satisfies SweepTask,
          { transferList: [port2] },
        ),
      ]);
    } finally {
      port1.close();
    }
  };
  try {
    await Promise.all(starts.map(solveRun));
  } finally {
    await pool.destroy();
  }
  return rows;
}
