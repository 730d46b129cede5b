// New workers, from the two scripts that the page carries for them.
import type { Reply } from "../protocol.js";
import { byId } from "./dom.js";

const BOOT = URL.createObjectURL(new Blob([byId("boot").textContent], { type: "text/javascript" }));

let spare: Promise<Worker> | undefined;

/** Resolves once the worker is loading by itself. Until then, a busy page would hold it up. */
export function startSpareWorker(): Promise<void> {
  return new Promise((resolve) => {
    spare = launch(resolve);
    spare.catch(() => resolve());
  });
}

/** Ready for its first job. */
export function newWorker(): Promise<Worker> {
  const worker = spare ?? launch();
  spare = undefined;
  return worker;
}

function launch(onStarted?: () => void): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(BOOT);
    worker.onmessage = ({ data: { kind } }: MessageEvent<Reply>) =>
      kind === "ready" ? resolve(worker) : onStarted?.();
    worker.onerror = (event) => reject(failure(event));
    worker.postMessage(byId("worker").textContent);
  });
}

export function failure({ message = "" }: ErrorEvent): Error {
  return new Error(`The worker has failed. ${message}`);
}
