// Warm CPU time per solve to a true error, beside COLNEW and SciPy, for each group of problems.
// --only NAME keeps a group or a problem; --without scipy leaves a peer out; --plot FILE.svg also
// draws work against precision for the problems with exact solutions.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { asText } from "../src/document/text.js";
import { type Case, GROUPS, benchmarkCases } from "./cases.js";
import { bestSetting } from "./colnew-setting.js";
import { COLNEW_INSTALL, Colnew } from "./colnew.js";
import {
  type Contender,
  type Entry,
  type Schedule,
  type Values,
  qualify,
  race,
} from "./contest.js";
import { ourContender } from "./ours.js";
import { referenceFor } from "./reference.js";
import { type Cell, resultBlocks } from "./results.js";
import { SCIPY_INSTALL, pythonWithScipy, scipyContender } from "./scipy.js";
import { hardware } from "./timing.js";
import { workPrecisionPlot } from "./work-precision.js";

const TARGETS = [1e-6, 1e-10];
const CLOSE_RACE: Schedule = { warmUpSeconds: 0.1, batches: 15, batchSeconds: 0.006 };
const WARM_UP: Schedule = { warmUpSeconds: 0.2, batches: 1, batchSeconds: 0.001 };
/** SciPy is so far behind that a rough time will do. */
const ROUGH_RACE: Schedule = { warmUpSeconds: 0.001, batches: 3, batchSeconds: 0.001 };
/** COLNEW's setting for reference solutions. */
const CAREFUL = [7, 10] as const;

const { values: flags } = parseArgs({
  options: {
    plot: { type: "string" },
    only: { type: "string", multiple: true },
    without: { type: "string", multiple: true },
  },
});
const cases = benchmarkCases().filter(
  ({ name, group }) => flags.only?.some((kept) => kept === name || kept === group) ?? true,
);
const ours = ourContender(cases);
const colnew = flags.without?.includes("colnew") ? undefined : Colnew.find();
const python = flags.without?.includes("scipy") ? undefined : pythonWithScipy();
const scipy = python ? scipyContender(python) : undefined;

async function measure(
  references: ReadonlyMap<Case, Values>,
  solvers: readonly Contender[],
): Promise<Cell[]> {
  const cells: Cell[] = [];
  // The engine compiles the shared runtime again for each new kind of problem, so it meets them all first.
  for (const item of references.keys())
    await race(item, [{ contender: ours, tolerance: TARGETS[0] }], WARM_UP);
  for (const [item, reference] of references) {
    for (const target of TARGETS) {
      const entries: (Entry | undefined)[] = [];
      for (const solver of solvers) entries.push(await qualify(solver, item, reference, target));
      const rough = entries.splice(solvers.at(-1) === scipy ? -1 : entries.length);
      const times = [
        ...(await race(item, entries, CLOSE_RACE)),
        ...(await race(item, rough, ROUGH_RACE)),
      ];
      cells.push({ name: item.name, target, times });
    }
  }
  return cells;
}

try {
  console.log(`Microseconds of CPU time per solve. ${hardware()}\n`);
  for (const [group, title] of Object.entries(GROUPS)) {
    const references = new Map<Case, Values>();
    for (const item of cases.filter((item) => item.group === group)) {
      const reference = await referenceFor(item, ours, colnew?.contender(...CAREFUL));
      if (reference) references.set(item, reference);
    }
    if (references.size === 0) continue;
    const best = colnew && (await bestSetting(colnew, references, TARGETS));
    // On large systems, SciPy takes minutes.
    const solvers = [ours, best, group === "exact" ? scipy : undefined].filter(
      (solver) => solver !== undefined,
    );
    console.log(asText(title, resultBlocks(solvers, await measure(references, solvers))));
    if (flags.plot && group === "exact")
      writeFileSync(flags.plot, await workPrecisionPlot(solvers, references));
  }
  if (!colnew)
    console.log(
      `COLNEW was not run, nor what needs it as a reference. To install it: ${COLNEW_INSTALL}`,
    );
  if (!scipy) console.log(`SciPy was not run. To install it: ${SCIPY_INSTALL}`);
} finally {
  colnew?.close();
  scipy?.close();
}
