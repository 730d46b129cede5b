import { arch, cpus } from "node:os";

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Of the whole process, so the engine's compiler and garbage collector count too. */
export function cpuSecondsOf(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** A warm time is the median of so many batches, each about this long. */
const BATCHES = 15;
const BATCH_SECONDS = 0.004;

export function warmSeconds(work: () => unknown, warmUpSeconds: number): number {
  let count = 0;
  for (const end = performance.now() + 1000 * warmUpSeconds; performance.now() < end; count++)
    work();
  const size = Math.ceil((count * BATCH_SECONDS) / warmUpSeconds);
  const batch = (): void => {
    for (let i = 0; i < size; i++) work();
  };
  return median(Array.from({ length: BATCHES }, () => secondsOf(batch) / size));
}

export function hardware(): string {
  return `${cpus()[0].model.trim()}, ${cpus().length} cores, ${arch()}, Node ${process.versions.node}`;
}
