import type { Job, Reply, RequestOf, ResultOf, TaskName } from "../protocol.js";
import { byId } from "./dom.js";
import { unpacked } from "./packing.js";

/** A job that is no longer wanted may finish within this. A new worker would take as long to start. */
const GRACE_MILLISECONDS = 400;

const script = unpacked(byId("worker").textContent).then((code) =>
  URL.createObjectURL(new Blob([code], { type: "text/javascript" })),
);

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (step: string) => void;
}

/** Runs jobs in turn, in a worker that it starts when there is none. */
export class Runner {
  private worker?: Worker;
  private queue: Promise<unknown> = script;

  /** Rejects with the job's error. Once the signal is aborted, it never resolves. */
  run<Name extends TaskName>(
    task: Name,
    request: RequestOf<Name>,
    options: RunOptions = {},
  ): Promise<ResultOf<Name>> {
    const turn = this.queue.then(async () => {
      const address = await script;
      options.signal?.throwIfAborted();
      this.worker ??= new Worker(address);
      const result = await this.resultOf({ task, request }, this.worker, options);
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
        () => (deadline = setTimeout(stop, GRACE_MILLISECONDS, signal.reason)),
        { signal: finished.signal },
      );
      worker.onerror = ({ message }) => stop(new Error(`The worker has failed. ${message ?? ""}`));
      worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.kind === "result") resolve(reply.result);
        else if (reply.kind === "error") reject(new Error(reply.message));
        else if (!signal?.aborted) onProgress?.(reply.step);
      };
      worker.postMessage(job);
    }).finally(() => {
      clearTimeout(deadline);
      finished.abort();
    });
  }
}
