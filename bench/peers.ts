// Warm time per solve to a true error, beside COLNEW and SciPy.
// With --plot FILE.svg it also draws work against precision; --without scipy leaves a peer out.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { range } from "../generator/lists.js";
import { asText } from "../src/document/text.js";
import { type Case, type Contender, benchmarkCases, timeToReach } from "./cases.js";
import { COLNEW_INSTALL, buildColnew } from "./colnew.js";
import { ourContender } from "./ours.js";
import { SCIPY_INSTALL, pythonWithScipy, scipyContender } from "./scipy.js";
import { geometricMean, hardware } from "./timing.js";
import { workPrecisionPlot } from "./work-precision.js";

const TARGETS = [1e-6, 1e-10];
/** The eighth-order problem needs 4 points, and COLNEW allows 7. */
const COLNEW_POINTS = range(4, 7);

type Times = readonly (number | undefined)[];

const { values: flags } = parseArgs({
  options: { plot: { type: "string" }, without: { type: "string", multiple: true } },
});
const cases = benchmarkCases();
const cells = cases.flatMap((item) => TARGETS.map((target): [Case, number] => [item, target]));
const folder = mkdtempSync(join(tmpdir(), "splinegen-bench-"));

function measure(
  name: string,
  contender: Contender,
): { name: string; contender: Contender; times: Times } {
  console.error(`Timing ${name}`);
  return {
    name,
    contender,
    times: cells.map(([item, target]) => timeToReach(contender, item, target)?.seconds),
  };
}

function ratios(theirs: Times, ours: Times): number[] {
  return theirs.flatMap((time, i) => (time && ours[i] ? [time / ours[i]] : []));
}

try {
  const ours = measure("splinegen", ourContender(cases));
  const colnew = flags.without?.includes("colnew") ? undefined : buildColnew(cases, folder);
  const python = flags.without?.includes("scipy") ? undefined : pythonWithScipy();
  // COLNEW's best k is the fastest among those that solve the most.
  const [bestColnew] = (
    colnew ? COLNEW_POINTS.map((k) => measure(`COLNEW, k = ${k}`, colnew(k))) : []
  )
    .map((peer) => ({ ...peer, solved: ratios(peer.times, ours.times) }))
    .sort(
      (p, q) =>
        q.solved.length - p.solved.length || geometricMean(p.solved) - geometricMean(q.solved),
    );
  const peers = [
    ...(bestColnew ? [bestColnew] : []),
    ...(python ? [measure("SciPy", scipyContender(python))] : []),
  ];

  const microseconds = (time: number | undefined): string =>
    time === undefined ? "fails" : String(Number((1e6 * time).toPrecision(3)));
  const rows = cells.map(([{ name }, target], i) => [
    name,
    target.toExponential(),
    microseconds(ours.times[i]),
    ...peers.flatMap(({ times }) => [
      microseconds(times[i]),
      ratios([times[i]], [ours.times[i]])[0]?.toFixed(2) ?? "",
    ]),
  ]);
  const summaries = peers.map(({ name, times }) => {
    const all = ratios(times, ours.times);
    return `Against ${name}: geometric mean ${geometricMean(all).toFixed(2)} times as fast, least ${Math.min(...all).toFixed(2)}, over the ${all.length} of ${cells.length} cells that both solve.`;
  });
  const missing = [
    ...(colnew ? [] : [`COLNEW was not run. To install it: ${COLNEW_INSTALL}`]),
    ...(python ? [] : [`SciPy was not run. To install it: ${SCIPY_INSTALL}`]),
  ];
  const columns = [
    "problem",
    "error",
    "splinegen",
    ...peers.flatMap(({ name }) => [name, "ratio"]),
  ];
  console.log(
    asText(`Microseconds per solve. ${hardware()}`, [
      { kind: "table", columns, rows },
      ...[...summaries, ...missing].map((text) => ({ kind: "paragraph", text }) as const),
    ]),
  );
  if (flags.plot) writeFileSync(flags.plot, workPrecisionPlot([ours, ...peers], cases));
} finally {
  rmSync(folder, { recursive: true });
}
