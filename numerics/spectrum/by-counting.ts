// Indices that Sturm's count proves.
import { failed } from "../outcome.js";
import { type Counted, bisectToCluster } from "./bisection.js";
import type { Locator, Setting } from "./locator.js";
import { ODD_SHARE } from "./model.js";
import { polishCluster } from "./polish.js";
import { isSingularEnd, sturmCount, sturmSign } from "./sturm.js";

/** How a count gives up, if a fine mesh shows that Sturm's theorem does not hold after all. */
export const NOT_STURM = failed("unresolved", "The weight changes its sign.");

/** A mesh is laid for no more than this many times the half waves that an index needs, and so many more. */
const SPARE_WAVES = { times: 2, more: 4 };
/** So often a count on a better mesh may move a cluster. */
const RECOUNTS = 6;

export function byCounting<T, P>(setting: Setting<T, P>): Locator<T> {
  const { problem, mesh, edge } = setting;
  const { w } = problem;
  const singular = [0, 1].map((end) => isSingularEnd(w, end));
  let known: Counted[] = [];
  const countHere = (value: number): number => {
    problem.pose(w.real.fromDouble(value));
    return sturmCount(w, singular);
  };
  return {
    evidence: "count",
    locate(index) {
      const most = Math.PI * SPARE_WAVES.times * (index + SPARE_WAVES.more);
      let laidFor = -Infinity;
      const countAt = (value: number): number => {
        if (w.work.budget < 0) return NaN;
        // A mesh serves lower values too, until their layers are much thinner.
        if (value > laidFor || value < laidFor - Math.abs(laidFor))
          laidFor = mesh.lay(value, most) < Infinity ? value : -Infinity;
        return value <= laidFor ? countHere(value) : Infinity;
      };
      if (edge === -Infinity) return { count: 0 };
      // Too many for a lower index may not be too many for this one.
      known = known.filter(([, count]) => count < Infinity);
      if (edge < Infinity && !known.some(([, count]) => count > index)) {
        const count = mesh.lay(edge, most) < Infinity ? countHere(edge) : Infinity;
        if (count <= index) return { count };
        known.push([edge, count]);
      }
      return bisectToCluster(countAt, index, known, problem.sign);
    },
    polish(index, first) {
      mesh.lay(first.high, Infinity);
      for (let cluster = first, tries = 0; ; tries++) {
        const members = polishCluster(problem, cluster, setting);
        if ("status" in members && (tries === RECOUNTS || members.cause !== "no-convergence"))
          return members;
        if (sturmSign(problem) !== 1) return NOT_STURM;
        const values =
          "status" in members ? [] : members.map(({ value }) => w.real.toNumber(value));
        const counts = [
          (values.at(0) ?? cluster.low) - ODD_SHARE * cluster.room,
          (values.at(-1) ?? cluster.high) + ODD_SHARE * cluster.room,
        ].map((value): Counted => [value, countHere(value)]);
        const isProved =
          counts[0][1] === cluster.first && counts[1][1] === cluster.first + cluster.size;
        if (isProved && !("status" in members)) return { cluster, members };
        if (tries === RECOUNTS)
          return failed("unresolved", "The count of zeros changes from mesh to mesh.");
        const moved = bisectToCluster(countHere, index, counts, problem.sign);
        if ("status" in moved) return moved;
        cluster = moved;
      }
    },
  };
}
