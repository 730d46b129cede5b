import { availableParallelism } from "node:os";
import { evaluate } from "../../../generator/expression/evaluate.js";
import { plainName } from "../../../generator/expression/greek.js";
import { toText } from "../../../generator/expression/print.js";
import { InputError } from "../../../generator/input-error.js";
import { LIMITS } from "../../../generator/limits.js";
import { readConstant } from "../../../generator/problem/constants.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { isInfinite, writtenOf } from "../../../generator/problem/structure.js";
import { arithmeticFor } from "../../compile/solver.js";
import { problemStatement } from "../../document/statement.js";
import { checkWhole, loadProblem } from "../../input/load.js";
import { type Source, readOnce, tableReader } from "../../input/text-file.js";
import type { Progress, Report } from "../../report.js";
import { requestFor } from "../../study/checked-solve.js";
import { type SolveOptions, pointsOf, prepare } from "../../study/prepare.js";
import { checkOptions } from "../solve/solve.js";
import { solvedRows } from "./pool.js";
import { SweepTable } from "./table.js";
import type { SweepJob, SweepRow } from "./worker.js";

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
  readonly table: SweepTable;
  /** Of its rows. */
  readonly count: number;
  /** Starts the work. To stop reading ends it. */
  rows(): AsyncIterable<SweepRow>;
  reportOn(rows: readonly SweepRow[]): Report<SweepResult>;
  run(listeners?: Pick<SweepOptions, "onRow" | "progress">): Promise<Report<SweepResult>>;
}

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
  const table = new SweepTable(problem, job);
  const plan: SweepPlan = {
    parameter,
    table,
    count: end - first,
    rows: () => solvedRows(job, { first, end, at: valueAt }, workers),
    reportOn: (rows) => ({
      result: { parameter, rows },
      ok: rows.every(({ status }) => status === "solved"),
      title: `${problem.name ?? "The problem"}, over ${parameter}`,
      statement: () => problemStatement(problem, { varied: parameter }),
      blocks: () => table.blocks(rows),
    }),
    async run({ onRow, progress } = {}) {
      const rows: SweepRow[] = [];
      for await (const row of plan.rows()) {
        rows.push(row);
        onRow?.(row);
        progress?.(rows.length, plan.count, "");
      }
      return plan.reportOn(rows);
    },
  };
  return plan;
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
