// A sweep's values, solved in runs on several threads and given back in order.
import { on } from "node:events";
import { pathToFileURL } from "node:url";
import { MessageChannel } from "node:worker_threads";
import { Tinypool } from "tinypool";
import { range } from "../../../generator/lists.js";
import { packagePath } from "../../package-files.js";
import type { SweepJob, SweepRow, SweepTask } from "./worker.js";

/** Several runs for each worker even out the load; long ones would hold back the rows after them. */
const RUNS_PER_WORKER = 4;
const LONGEST_RUN = 500;

/** The values from number `first` up to, but without, number `end`. */
export interface Values {
  readonly first: number;
  readonly end: number;
  at(index: number): string;
}

/** Only a few runs are ahead of the reader, so a sweep of any length takes little memory. */
export async function* solvedRows(
  job: SweepJob,
  { first, end, at }: Values,
  workers: number,
): AsyncGenerator<SweepRow> {
  const share = Math.ceil((end - first) / (RUNS_PER_WORKER * workers));
  const length = Math.min(LONGEST_RUN, Math.max(2, share));
  const threads = Math.max(1, Math.min(workers, Math.ceil((end - first) / length)));
  const pool = new Tinypool({
    filename: pathToFileURL(packagePath("dist/src/commands/sweep/worker.js")).href,
    minThreads: threads,
    maxThreads: threads,
    // Some of the caller's flags, such as --input-type, would keep a thread from starting.
    execArgv: [],
  });
  const started: Run[] = [];
  try {
    for (let next = first; next < end || started.length > 0; started.shift()?.close()) {
      for (; next < end && started.length < RUNS_PER_WORKER * threads; next += length) {
        const values = range(next, Math.min(next + length, end) - 1).map(at);
        started.push(startRun(pool, { job, values, lead: next > 0 ? at(next - 1) : undefined }));
      }
      yield* started[0].rows;
    }
  } finally {
    for (const run of started) run.close();
    await pool.destroy();
  }
}

interface Run {
  readonly rows: AsyncIterable<SweepRow>;
  close(): void;
}

function startRun(pool: Tinypool, task: Omit<SweepTask, "port">): Run {
  const { port1: inbox, port2: port } = new MessageChannel();
  const failure = new AbortController();
  const messages = on(inbox, "message", { signal: failure.signal });
  pool
    .run({ ...task, port } satisfies SweepTask, { transferList: [port] })
    .catch((error: unknown) => failure.abort(error));
  async function* rows(): AsyncGenerator<SweepRow> {
    try {
      for (let count = task.values.length; count > 0; count--)
        yield (await messages.next()).value[0];
    } catch (error) {
      throw failure.signal.reason ?? error;
    }
  }
  return { rows: rows(), close: () => inbox.close() };
}
