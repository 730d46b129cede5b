// How solvers are compared: each at a tolerance that truly reaches the target, and timed in turns.
import { range } from "../generator/lists.js";
import type { Case } from "./cases.js";
import { median } from "./timing.js";

/** At each of a case's points, every unknown. */
export type Values = readonly number[];

/** One solver, in one configuration. */
export interface Contender {
  readonly name: string;
  /** Undefined if it fails. */
  values(item: Case, tolerance: number): Promise<Values | undefined>;
  /** The CPU time of so many solves. */
  seconds(item: Case, tolerance: number, solves: number): Promise<number>;
}

export interface Entry {
  readonly contender: Contender;
  readonly tolerance: number;
}

export interface Schedule {
  readonly warmUpSeconds: number;
  readonly batches: number;
  readonly batchSeconds: number;
}

/** A tolerance may be lowered by so many half decades to reach its target. */
const TIGHTENINGS = 8;

/** The largest |error| / max(1, |u|). */
export function errorOf(values: Values | undefined, reference: Values): number {
  const error = values?.reduce(
    (worst, value, i) =>
      Math.max(worst, Math.abs(value - reference[i]) / Math.max(1, Math.abs(reference[i]))),
    0,
  );
  return error === undefined || Number.isNaN(error) ? Infinity : error;
}

/** At the loosest half-decade tolerance, from the target down, that reaches it. */
export async function qualify(
  contender: Contender,
  item: Case,
  reference: Values,
  target: number,
): Promise<Entry | undefined> {
  for (const step of range(0, TIGHTENINGS)) {
    const tolerance = target / 10 ** (step / 2);
    const values = await contender.values(item, tolerance);
    if (errorOf(values, reference) <= target) return { contender, tolerance };
    // Whoever fails outright twice over is not helped by a harder task.
    if (!values && step > 1) break;
  }
  return undefined;
}

/** Median seconds per solve. The entries take turns, so that a change in the machine's load hits all alike. */
export async function race(
  item: Case,
  entries: readonly (Entry | undefined)[],
  { warmUpSeconds, batches, batchSeconds }: Schedule,
): Promise<(number | undefined)[]> {
  const lanes: { entry: Entry; solves: number; times: number[] }[] = [];
  for (const entry of entries.filter((entry) => entry !== undefined)) {
    let each = Infinity;
    for (let solves = 1, spent = 0; spent < warmUpSeconds; solves *= 2) {
      const seconds = await entry.contender.seconds(item, entry.tolerance, solves);
      [each, spent] = [seconds / solves, spent + seconds];
    }
    lanes.push({ entry, solves: Math.ceil(batchSeconds / each), times: [] });
  }
  for (let batch = 0; batch < batches; batch++) {
    for (const { entry, solves, times } of lanes)
      times.push((await entry.contender.seconds(item, entry.tolerance, solves)) / solves);
  }
  return entries.map((entry) => {
    const lane = lanes.find((other) => other.entry === entry);
    return lane && median(lane.times);
  });
}
