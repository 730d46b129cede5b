// What a series of errors says about a derived order.
import type { Failure } from "../../numerics/outcome.js";

export interface MeshResult {
  readonly n: number;
  readonly error?: number;
  /** From the mesh before. */
  readonly order?: number;
  /** Whether the error is too near the arithmetic's limit to say anything about the scheme. */
  readonly roundOff: boolean;
  readonly milliseconds: number;
  readonly failure?: Failure;
  readonly warnings: readonly string[];
}

export interface Judgement {
  /**
   * "unsettled": the errors fall, but follow no law yet. "round-off": too few stand clear of it.
   * "unsolved": too few meshes were solved.
   */
  readonly verdict: "confirmed" | "missed" | "unsettled" | "round-off" | "unsolved";
  readonly observedOrder?: number;
  /** For a miss in which the last errors do not fall at all. */
  readonly trend?: "grow" | "stall";
}

interface Measured {
  readonly n: number;
  readonly error: number;
}

/** Orders are whole numbers, so a miss by one is clear of this. */
export const ORDER_SLACK = 0.5;
/** A spectral method must gain at least this factor over the meshes tried. */
const SPECTRAL_GAIN = 100;
/** Unless n grows by this factor, the uneven steps of a spectral method can look like a power of n. */
const TELLING_SPAN = 3;
/** Errors whose order is within this of 0 stall: they change by under a fifth when n doubles. */
export const STALLED_ORDER = 0.25;

export function orderBetween(coarse: Measured, fine: Measured): number {
  return Math.log(coarse.error / fine.error) / Math.log(fine.n / coarse.n);
}

/** `order` is undefined for a spectral method. */
export function judgeErrors(meshes: readonly MeshResult[], order: number | undefined): Judgement {
  const lastFailure = meshes.at(-1)?.failure;
  const solved = meshes.filter(({ error }) => error !== undefined);
  if (solved.length < 2 || (lastFailure && lastFailure.cause !== "precision"))
    return { verdict: "unsolved" };
  const atRoundOff = solved.findIndex(({ roundOff }) => roundOff);
  const clear = solved
    .slice(0, atRoundOff < 0 ? undefined : atRoundOff)
    .map(({ n, error = NaN }) => ({ n, error }));
  const orders = clear.slice(1).map((mesh, i) => orderBetween(clear[i], mesh));
  const observedOrder = order === undefined ? undefined : orders.at(-1);
  const verdict =
    order === undefined
      ? spectralVerdict(clear, atRoundOff >= 0)
      : powerVerdict(clear, orders, order);
  if (verdict === "confirmed") return { verdict, observedOrder };
  if (atRoundOff >= 0 || lastFailure) return { verdict: "round-off", observedOrder };
  const last = orders[orders.length - 1];
  const trend = last < -STALLED_ORDER ? "grow" : last < STALLED_ORDER ? "stall" : undefined;
  return { verdict, observedOrder, trend };
}

function endsLowest(meshes: readonly Measured[]): boolean {
  const last = meshes[meshes.length - 1];
  return meshes.every((mesh) => mesh === last || mesh.error > last.error);
}

/**
 * One good step may be luck, as when a knot comes near a kink. So the step before must show the order
 * too, or the steps must climb to it from below.
 */
function powerVerdict(
  meshes: readonly Measured[],
  orders: readonly number[],
  order: number,
): Judgement["verdict"] {
  const [last, before = last, ...earlier] = orders.toReversed();
  const least = order - ORDER_SLACK;
  if (!(last >= least)) return "missed";
  const climbs =
    earlier.every((step) => step <= before) && before >= order / 2 && last <= order + ORDER_SLACK;
  return endsLowest(meshes) && (before >= least || climbs) ? "confirmed" : "unsettled";
}

function spectralVerdict(
  meshes: readonly Measured[],
  reachesRoundOff: boolean,
): Judgement["verdict"] {
  const peak = Math.max(...meshes.map(({ error }) => error));
  const falling = meshes.slice(meshes.findIndex(({ error }) => error === peak));
  const [first, last] = [falling[0], falling[falling.length - 1]];
  if (falling.length > 2 && !steepens(falling))
    return last.n >= TELLING_SPAN * first.n || !endsLowest(meshes) ? "missed" : "unsettled";
  if (reachesRoundOff) return "confirmed";
  if (falling.length < 2 || !endsLowest(meshes)) return "missed";
  return falling.length > 2 && last.error * SPECTRAL_GAIN <= peak ? "confirmed" : "unsettled";
}

/**
 * The observed order of errors like c^n grows as n does, and that of a power of n stays level. The line
 * is drawn halfway, at growth like √n, from the first half of the meshes to the second and to the last step.
 */
function steepens(meshes: readonly Measured[]): boolean {
  const [first, middle] = [meshes[0], meshes[Math.floor(meshes.length / 2)]];
  const [before, last] = meshes.slice(-2);
  const steepness = (coarse: Measured, fine: Measured): number =>
    orderBetween(coarse, fine) / Math.sqrt((coarse.n + fine.n) / 2);
  return Math.min(steepness(middle, last), steepness(before, last)) >= steepness(first, middle);
}
