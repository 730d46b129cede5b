// From a count of the eigenvalues below any value, to the cluster that holds an index.
import { type Failure, failed, roughly } from "../outcome.js";
import { type Cluster, ODD_SHARE } from "./model.js";
import { OUTWARD, trialBetween } from "./wave-mesh.js";

/** The clear room around a bracket, in its widths: for one eigenvalue, and for several that are not told apart. */
const ISOLATION = { single: 3, cluster: 1000 };
/** A count in doubles tells no closer eigenvalues apart. */
const FINEST_BRACKET = 1e-13;

/** A value, and how many eigenvalues lie below it. That may be infinite, for "more than are asked about". */
export type Counted = readonly [value: number, count: number];

/** `known` are earlier counts, to which it adds its own. */
export function bisectToCluster(
  countAt: (value: number) => number,
  index: number,
  known: Counted[],
  sign: number,
): Cluster | Failure {
  let low: Counted = [-Infinity, NaN];
  let high: Counted = [Infinity, NaN];
  /** The counts are the same out to these. */
  let [below, above] = [-Infinity, Infinity];
  const narrow = (probe: Counted): void => {
    const [value, count] = probe;
    if (count <= index && value > low[0]) [below, low] = [count === low[1] ? below : value, probe];
    if (count > index && value < high[0])
      [above, high] = [count === high[1] ? above : value, probe];
  };
  const rising = [...known].sort(([p], [q]) => p - q);
  for (const probe of rising) if (probe[1] <= index) narrow(probe);
  for (const probe of rising.reverse()) if (probe[1] > index && probe[0] > low[0]) narrow(probe);

  for (let step = 0, stride = ODD_SHARE; step < OUTWARD.steps; step++) {
    const [width, size] = [high[0] - low[0], high[1] - low[1]];
    // Nothing lies below the first eigenvalue.
    const room = Math.min(low[1] === 0 ? Infinity : low[0] - below, above - high[0]);
    const isFinest = width < FINEST_BRACKET * Math.abs(low[0]);
    if (size < Infinity && (room > ISOLATION[size > 1 ? "cluster" : "single"] * width || isFinest))
      return { first: low[1], size, low: low[0], high: high[0], room: Math.max(room, width) };
    const value = trialBetween(low[0], high[0], (stride *= OUTWARD.factor));
    const probe = [value, value > low[0] && value < high[0] ? countAt(value) : NaN] as const;
    if (Number.isNaN(probe[1])) break;
    if (probe[1] < Infinity) known.push(probe);
    narrow(probe);
  }
  const reason =
    low[0] === -Infinity
      ? "The spectrum has no first eigenvalue to count from: the modes have zeros however far one goes."
      : `The zeros cannot be counted beyond ${roughly(sign * low[0])}: there are too many, or a term of the equation is undefined.`;
  return failed("unresolved", reason);
}
