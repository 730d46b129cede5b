// COLNEW's best single k and first mesh for a group of problems.
import type { Case } from "./cases.js";
import type { Colnew } from "./colnew.js";
import {
  type Contender,
  type Entry,
  type Schedule,
  type Values,
  qualify,
  race,
} from "./contest.js";
import { geometricMean } from "./timing.js";

/** An equation of order 4 needs 4 points, and COLNEW allows 7. */
const POINTS = [4, 5, 6, 7];
const FIRST_MESHES = [1, 2, 3, 5, 10];
const SCREENING: Schedule = { warmUpSeconds: 0.001, batches: 3, batchSeconds: 0.001 };

/** The fastest in the geometric mean. Each is charged the slowest one's time for a cell that it fails. */
export async function bestSetting(
  colnew: Colnew,
  references: ReadonlyMap<Case, Values>,
  targets: readonly number[],
): Promise<Contender> {
  const settings = POINTS.flatMap((k) => FIRST_MESHES.map((n) => colnew.contender(k, n)));
  const cells: number[][] = [];
  for (const [item, reference] of references) {
    for (const target of targets) {
      const entries: (Entry | undefined)[] = [];
      for (const setting of settings) entries.push(await qualify(setting, item, reference, target));
      const times = await race(item, entries, SCREENING);
      const slowest = Math.max(...times.map((time) => time ?? 0));
      if (slowest > 0) cells.push(times.map((time) => time ?? slowest));
    }
  }
  const means = settings.map((_, s) => geometricMean(cells.map((times) => times[s])));
  return settings[means.indexOf(Math.min(...means))];
}
