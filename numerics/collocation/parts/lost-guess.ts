// Whoever gives a guess mostly wants another solution than 0, and the search may fall onto that.
import { keeping } from "../budget.js";
import { ownStart } from "../start.js";
import type { Part, Reached, Workspace } from "../workspace.js";
import { largestAt } from "./pointwise.js";

/** A solution below this share of its guess is the trivial one, or as good as. */
const VANISHED = 1e-6;
/** The share of the work that is kept for undamped steps. */
const BOLD_SHARE = 1 / 8;

/**
 * Where a front has to move far, each step that moves it makes the next one longer, so damping holds
 * it back. Full steps get there. If they do not, the user must hear that the guess was lost.
 */
export function lostGuess<T, P>(): Part<T, P> {
  return {
    around: (w, solve) => (tolerance, start) => {
      const { work } = w;
      const kept = BOLD_SHARE * work.budget;
      let outcome = keeping(work, kept, () => solve(tolerance, start));
      if (
        !start &&
        (outcome.status === "solved"
          ? vanishedIn(w, outcome).length > 0
          : outcome.cause !== "precision")
      ) {
        work.bold = true;
        const bold = keeping(work, work.budget - kept, () => solve(tolerance));
        work.bold = false;
        if (bold.status === "solved" && vanishedIn(w, bold).length === 0) outcome = bold;
      }
      const lost = outcome.status === "solved" ? vanishedIn(w, outcome) : [];
      if (outcome.status === "failed" || lost.length === 0) return outcome;
      const warning = `In the solution that was found, ${lost.join(" and ")} is next to 0, and far from its guess. If another one is wanted, give a closer guess.`;
      return { ...outcome, warnings: [...outcome.warnings, warning] };
    },
  };
}

function vanishedIn<T>(w: Workspace<T>, { spline }: Reached<T>): string[] {
  const nodes = spline.nodes();
  return w.layout.unknowns.filter(
    (_, j) =>
      w.kernel.guess?.(w.domain.p, j, 0, nodes[0]) !== undefined &&
      largestAt(w, spline, nodes, j) < VANISHED * largestAt(w, ownStart(w), nodes, j),
  );
}
