// With no formula to read, a jump of the equations is seen only by its defect. The mesh closes in on
// it until it hides in the sliver between a node and the nearest check point. So the slivers are searched.
import { failed } from "../../outcome.js";
import { DEFECT_NOISE_UNITS, measureDefects } from "../defects.js";
import { startAgain } from "../start.js";
import { type Checks, type Part, type Reached, type Workspace, checksAt } from "../workspace.js";
import { equationsAt, floorOf, leadingFactor, slotsAt, withError } from "./pointwise.js";

/** The share of the tolerance that is kept for the slivers. */
const SLIVER_SHARE = 1 / 4;
/** A smooth defect grows by less than this from the check point to the node. */
const SMOOTH_GROWTH = 4;
/** A jump within so many units of round-off from a node is at that node. */
const AT_NODE_UNITS = 16;
/** A jump in the unknowns moves when it gets its node, and converges linearly. */
const SLIVER_ROUNDS = 40;

interface HiddenJump<T> {
  readonly node: T;
  readonly at: T;
  readonly error: number;
}

export function hiddenJumps<T, P>(): Part<T, P> {
  let atNodes: Checks<T> | undefined;
  return {
    around: (w, solve) => (tolerance, start) => {
      const { real, domain } = w;
      /** Each with where it was before, and how far its jump was from there. */
      let pins: { at: T; before?: T; missed?: T }[] = [];
      for (let round = 0; round < SLIVER_ROUNDS; round++) {
        w.domain = { ...domain, stations: [...domain.stations, ...pins.map(({ at }) => at)] };
        const outcome = solve((1 - SLIVER_SHARE) * tolerance, start);
        w.domain = domain;
        if (outcome.status === "failed") return outcome;
        atNodes ??= checksAt(real, real.fromDouble(AT_NODE_UNITS ** 2 * real.epsilon));
        if (round === 0 && isSmoothAt(w, atNodes)) return outcome;
        const jumps = jumpsInSlivers(w, outcome);
        const error = jumps.reduce((sum, jump) => sum + jump.error, 0);
        if (outcome.error + error <= tolerance) return withError(outcome, error);
        for (const { node, at } of jumps) {
          const old = pins.find((pin) => real.compare(pin.at, node) === 0);
          const missed = real.sub(at, node);
          // The secant method, for a pin that has missed twice.
          const slope =
            old?.before === undefined || old.missed === undefined
              ? NaN
              : real.toNumber(real.div(real.sub(old.missed, missed), real.sub(node, old.before)));
          const next =
            Math.abs(slope) > SLIVER_SHARE
              ? real.add(node, real.div(missed, real.fromDouble(slope)))
              : at;
          pins = [
            ...pins.filter((pin) => pin !== old),
            old ? { at: next, before: node, missed } : { at },
          ];
        }
        start = startAgain(w, outcome.spline);
      }
      return failed("unresolved", "The points at which the equations jump do not settle.");
    },
  };
}

/** The quick test: no defect on the current mesh is much larger at these points than at the usual ones. */
function isSmoothAt<T>(w: Workspace<T>, checks: Checks<T>): boolean {
  const { n, defects } = w.current;
  const usual = Array.from({ length: n }, (_, i) => defects[i]);
  measureDefects(w, DEFECT_NOISE_UNITS, false, checks);
  return usual.every((defect, i) => defects[i] <= SMOOTH_GROWTH * defect + w.real.epsilon);
}

function jumpsInSlivers<T, P>(w: Workspace<T, P>, solution: Reached<T>): HiddenJump<T>[] {
  const { real, layout, domain } = w;
  const { spline } = solution;
  /** The relative error that the defect at x causes, for each unit of length on which it acts. */
  const density = (x: T): number => {
    const equations = equationsAt(w, domain.p, x, slotsAt(w, spline, x));
    const errors = layout.unknowns.map((_, j) => {
      const excess =
        Math.abs(equations.residuals[j]) - DEFECT_NOISE_UNITS * real.epsilon * equations.terms[j];
      const error =
        (excess / Math.abs(leadingFactor(w, equations, j))) *
        domain.length ** (layout.orders[j] - 1);
      return error > 0 ? error / floorOf(w, solution, j) : 0;
    });
    return Math.max(...errors);
  };
  const jumps: HiddenJump<T>[] = [];
  for (let side = 0; side < 2 * spline.n; side++) {
    const [node, other] = [spline.node((side + 1) >> 1), spline.node((side >> 1) + 1 - (side & 1))];
    const sliver = real.mul(real.sub(other, node), w.checks.shares[0]);
    const width = Math.abs(real.toNumber(sliver));
    const at = (share: number): T => real.add(node, real.mul(sliver, real.fromDouble(share)));
    const nearest = AT_NODE_UNITS * real.epsilon * (1 + Math.abs(real.toNumber(node)) / width);
    const nextToNode = nearest < 1 ? density(at(nearest)) : 0;
    const smooth = nextToNode * width > real.epsilon ? SMOOTH_GROWTH * density(at(1)) : Infinity;
    // A defect that goes on growing belongs to a singular point, which the estimate has allowed for.
    if (!(nextToNode > smooth) || nextToNode > 2 * density(at(AT_NODE_UNITS * nearest))) continue;
    let error = 0;
    for (let share = 1 / 2; share > nearest; share /= 2) {
      const value = density(at(share));
      if (value > smooth) error += 2 * value * share * width;
    }
    let [inside, outside] = [node, at(1)];
    for (let step = 0; step < real.bits; step++) {
      const middle = real.div(real.add(inside, outside), real.from(2));
      if (density(middle) > smooth) inside = middle;
      else outside = middle;
    }
    jumps.push({ node, at: outside, error });
  }
  return jumps;
}
