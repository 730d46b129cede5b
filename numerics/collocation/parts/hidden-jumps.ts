// With no formula to read, a jump of the equations is seen only by its defect. The mesh closes in on
// it, until the estimate misjudges it or it hides between a node and the nearest check point. So jumps
// are searched for along the solution, and made nodes.
import { gapOf, sizeOf } from "../../arithmetic.js";
import { type Failure, failed } from "../../outcome.js";
import { keeping } from "../budget.js";
import { DEFECT_NOISE_UNITS, measureDefects } from "../defects.js";
import { converge } from "../iterate.js";
import { Spline } from "../pieces.js";
import { begin, ownStart, startAgain } from "../start.js";
import {
  type Checks,
  type Part,
  type Reached,
  type Solve,
  type Start,
  type Workspace,
  checksAt,
} from "../workspace.js";
import { AT_NODE_UNITS, SMOOTH_GROWTH, holdsJump, jumpsAlong } from "./defect-jumps.js";
import { withError } from "./pointwise.js";

/** The share of the tolerance that is kept for the jumps. */
const JUMP_SHARE = 1 / 4;
/** A jump in the unknowns moves when it gets its node, and is followed by the secant method. */
const JUMP_ROUNDS = 40;
/** A jump that has no node can make Newton's method cycle, or the error stagnate. So many failures are tried again. */
const CYCLES = 6;
const CYCLING = { intervals: 32, steps: 20 };
/** Halving lowers a smooth defect to less than this share. */
const SMOOTH_RATIO = 1 / 200;
/** Where the mesh has closed in to this share of the interval, a jump's defect is this many times a neighbour's. */
const CLOSED_IN = 1 / 64;
const STANDS_OUT = 100;
/** A flatter secant would throw the node far off. */
const LEAST_SECANT = 0.25;

/** A node for a jump; with where it was before, and by how much it missed the jump there. */
interface Pin<T> {
  readonly at: T;
  readonly before?: readonly [at: T, missed: T];
}

export function hiddenJumps<T, P>(): Part<T, P> {
  let atNodes: Checks<T> | undefined;
  return {
    around: (w, solve) => (tolerance, start) => {
      const { real, domain } = w;
      atNodes ??= checksAt(real, real.fromDouble(AT_NODE_UNITS ** 2 * real.epsilon));
      const outcome = withPins(w, solve, atNodes, tolerance, start);
      w.domain = domain;
      return outcome;
    },
  };
}

/**
 * The intervals of the current mesh that may hold a jump: their defects have not shrunk as they should,
 * or are larger at these checks than at the usual ones, or the mesh has closed in on them.
 */
function suspects<T>(w: Workspace<T>, checks: Checks<T>, tolerance: number): number[] {
  const { current, other, layout, domain } = w;
  const order = Math.max(...layout.orders);
  const usual: number[] = [];
  for (let i = 0; i < current.n; i++) usual.push(current.defects[i]);
  measureDefects(w, DEFECT_NOISE_UNITS, false, checks);
  const found: number[] = [];
  for (let i = 0; i < current.n; i++) {
    const h = current.width(i);
    // A smooth defect acts on its own interval alone, and a jump's on all that follows.
    const matters =
      (Math.max(usual[i], current.defects[i]) * (domain.length / h) ** (order - 1)) /
        layout.errorConstants[order] >
      JUMP_SHARE * tolerance;
    if (!matters) continue;
    const isSlow =
      usual[i] > SMOOTH_RATIO * other.defects[i >> 1] ||
      current.defects[i] > SMOOTH_GROWTH * usual[i];
    const standsOut =
      usual[i] > STANDS_OUT * Math.min(usual[i - 2] ?? 0, usual[i + 2] ?? 0) &&
      h < CLOSED_IN * domain.length;
    if (isSlow || standsOut) found.push(i);
  }
  return found;
}

function withPins<T, P>(
  w: Workspace<T, P>,
  solve: Solve<T>,
  checks: Checks<T>,
  tolerance: number,
  start?: Start<T>,
): Reached<T> | Failure {
  const { real, domain, work } = w;
  let pins: Pin<T>[] = [];
  for (let round = 0, cycles = 0; round < JUMP_ROUNDS; round++) {
    // A jump without a node can use up any amount of work.
    const kept = round === 0 ? JUMP_SHARE * work.budget : work.budget * (1 - JUMP_SHARE);
    const outcome = keeping(work, kept, () => solve((1 - JUMP_SHARE) * tolerance, start));
    if (outcome.status === "failed" && (outcome.cause === "undefined-term" || cycles++ === CYCLES))
      return outcome;
    // A third mesh, for the derivatives, has replaced the two that were compared.
    const among =
      outcome.status === "solved" && work.derivatives === 0
        ? suspects(w, checks, tolerance)
        : undefined;
    if (among?.length === 0) return outcome;
    if (outcome.status === "failed" && outcome.cause === "no-convergence") {
      // The search has ended far off. An iterate that cycles is close enough to show the jumps.
      begin(w, start ?? ownStart(w), CYCLING.intervals);
      converge(w, tolerance, CYCLING.steps);
    }
    const spline = outcome.status === "solved" ? outcome.spline : new Spline(w.current);
    const jumps = jumpsAlong(w, spline, among);
    const error = jumps.reduce((sum, jump) => sum + jump.error, 0);
    if (outcome.status === "failed" ? jumps.length === 0 : outcome.error + error <= tolerance)
      return outcome.status === "failed" ? outcome : withError(outcome, error);
    const gap = (one: T, other: T): number => gapOf(real, one, other);
    const moved = new Set<Pin<T>>();
    const added = jumps
      .filter((jump) => jump.error > (JUMP_SHARE * tolerance) / jumps.length)
      .map(({ at }): Pin<T> => {
        const [old] = [...pins].sort((p, q) => gap(p.at, at) - gap(q.at, at));
        // The nearest pin was meant for this jump, unless it has one of its own.
        if (!old || moved.has(old) || holdsJump(w, spline, old.at)) return { at };
        moved.add(old);
        const missed = real.sub(at, old.at);
        const slope =
          old.before && real.div(real.sub(old.before[1], missed), real.sub(old.at, old.before[0]));
        const next =
          slope && sizeOf(real, slope) > LEAST_SECANT
            ? real.add(old.at, real.div(missed, slope))
            : at;
        return { at: next, before: [old.at, missed] };
      });
    pins = [...pins.filter((pin) => !moved.has(pin)), ...added];
    const inside = pins
      .map(({ at }) => at)
      .filter(
        (x) => real.compare(x, spline.node(0)) > 0 && real.compare(x, spline.node(spline.n)) < 0,
      );
    w.domain = { ...domain, stations: [...domain.stations, ...inside] };
    // The mesh that had closed in on the jumps is no longer needed.
    start = { value: startAgain(w, spline).value };
  }
  return failed("unresolved", "The points at which the equations jump do not settle.");
}
