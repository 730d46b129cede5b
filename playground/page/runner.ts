import type { Job, Reply, RequestOf, ResultOf, TaskName } from "../protocol.js";
import { failure, newWorker } from "./workers.js";

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (step: string) => void;
}

/** Runs jobs in turn, in a worker that it starts when there is none. */
export class Runner {
  private worker?: Promise<Worker>;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly grace: number;

  /** A job that is no longer wanted gets `grace` milliseconds to end, since a new worker is slow at first. */
  constructor(grace = 400) {
    this.grace = grace;
  }

  /** Rejects with the job's error. Once the signal is aborted, it never resolves. */
  run<Name extends TaskName>(
    task: Name,
    request: RequestOf<Name>,
    options: RunOptions = {},
  ): Promise<ResultOf<Name>> {
    const turn = this.queue.then(async () => {
      const worker = await (this.worker ??= newWorker());
      options.signal?.throwIfAborted();
      const result = await this.resultOf({ task, request }, worker, options);
      options.signal?.throwIfAborted();
      return result as ResultOf<Name>;
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private resultOf(job: Job, worker: Worker, { signal, onProgress }: RunOptions): Promise<unknown> {
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const finished = new AbortController();
    return new Promise((resolve, reject) => {
      const stop = (reason: unknown): void => {
        worker.terminate();
        this.worker = undefined;
        reject(reason);
      };
      signal?.addEventListener(
        "abort",
        () => (deadline = setTimeout(stop, this.grace, signal.reason)),
        { signal: finished.signal },
      );
      worker.onerror = (event) => stop(failure(event));
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === "result") resolve(reply.result);
        else if (reply.kind === "error") reject(new Error(reply.message));
        else if (reply.kind === "progress" && !signal?.aborted) onProgress?.(reply.step);
      };
      worker.postMessage(job);
    }).finally(() => {
      clearTimeout(deadline);
      finished.abort();
    });
  }
}
