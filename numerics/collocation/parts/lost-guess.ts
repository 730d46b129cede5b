// Whoever gives a guess mostly wants another solution than 0, and the search may fall onto that.
import type { Failure } from "../../outcome.js";
import { keeping } from "../budget.js";
import { ownStart } from "../start.js";
import type { Part, Reached, Workspace } from "../workspace.js";
import { largestAt } from "./pointwise.js";

/** A solution below this share of its guess is the trivial one, or as good as. */
const VANISHED = 1e-6;
/** The share of the work that is kept for a try with undamped steps. */
const BOLD_SHARE = 1 / 8;
/** Such steps wander before they arrive, so they are tried with each of these limits on their length. */
const BOLD_STEPS = [0.1, Infinity];
/** A guess is sampled at so many uneven points, which no wave can pass between. */
const GUESS_SAMPLES = 24;
/** At its steepest, a guess may cross its range so many times in one interval of the first mesh. */
const GUESS_MESH = { crossings: 1.5, least: 3, most: 16 };

/**
 * Where a front has to move far, each step that moves it makes the next one longer, so damping holds
 * it back. Undamped steps get there. If they do not, the user must hear that the guess was lost.
 */
export function lostGuess<T, P>(): Part<T, P> {
  return {
    guessIntervals,
    around: (w, solve) => (tolerance, start) => {
      const { work } = w;
      const kept = BOLD_SHARE * work.budget;
      let outcome = keeping(work, kept, () => solve(tolerance, start));
      for (const boldStep of start ? [] : BOLD_STEPS) {
        if (!isLost(w, outcome)) break;
        work.boldStep = boldStep;
        const bold = keeping(work, work.budget - kept, () => solve(tolerance));
        work.boldStep = 0;
        if (bold.status === "solved" && !isLost(w, bold)) outcome = bold;
      }
      const lost = outcome.status === "solved" ? vanishedIn(w, outcome) : [];
      if (outcome.status === "failed" || lost.length === 0) return outcome;
      const warning = `In the solution that was found, ${lost.join(" and ")} is next to 0, and far from its guess. If another one is wanted, give a closer guess.`;
      return { ...outcome, warnings: [...outcome.warnings, warning] };
    },
  };
}

function isLost<T>(w: Workspace<T>, outcome: Reached<T> | Failure): boolean {
  if (outcome.status === "failed") return outcome.cause !== "precision";
  return vanishedIn(w, outcome).length > 0;
}

function guessIntervals<T>({ real, kernel, layout, domain, work }: Workspace<T>): number {
  // A front that has to move far needs intervals all along its way.
  if (work.boldStep) return GUESS_MESH.most;
  const a = real.toNumber(domain.stations[0]);
  let crossings = 0;
  for (let j = 0; j < layout.unknowns.length; j++) {
    let [lowest, highest, steepest, lastShare, last] = [Infinity, -Infinity, 0, 0, 0];
    for (let i = 0; i < GUESS_SAMPLES; i++) {
      const share = (i + (((i + 1) * Math.SQRT2) % 1)) / GUESS_SAMPLES;
      const guess = kernel.guess?.(domain.p, j, 0, real.fromDouble(a + share * domain.length));
      if (guess === undefined) break;
      const value = real.toNumber(guess);
      if (i > 0) steepest = Math.max(steepest, Math.abs(value - last) / (share - lastShare));
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
      lastShare = share;
      last = value;
    }
    crossings = Math.max(crossings, steepest / (highest - lowest) || 0);
  }
  const wanted = Math.ceil(crossings / GUESS_MESH.crossings);
  return wanted && Math.min(GUESS_MESH.most, Math.max(GUESS_MESH.least, wanted));
}

function vanishedIn<T>(w: Workspace<T>, { spline }: Reached<T>): string[] {
  const nodes = spline.nodes();
  return w.layout.unknowns.filter(
    (_, j) =>
      w.kernel.guess?.(w.domain.p, j, 0, nodes[0]) !== undefined &&
      largestAt(w, spline, nodes, j) < VANISHED * largestAt(w, ownStart(w), nodes, j),
  );
}
