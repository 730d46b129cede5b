// One group's times as a table, with its mean and its worst cell against each peer.
import type { Block } from "../src/document/document.js";
import type { Contender } from "./contest.js";
import { geometricMean } from "./timing.js";

export interface Cell {
  readonly name: string;
  readonly target: number;
  /** Seconds for each solver, ours first; undefined where it does not reach the target. */
  readonly times: readonly (number | undefined)[];
}

export function resultBlocks(solvers: readonly Contender[], cells: readonly Cell[]): Block[] {
  const [ours, ...peers] = solvers.map(({ name }) => name);
  const rows = cells.map((cell) => [
    cell.name,
    cell.target.toExponential(),
    microseconds(cell.times[0]),
    ...peers.flatMap((_, p) => [
      microseconds(cell.times[p + 1]),
      speedUp(cell, p)?.toFixed(2) ?? "",
    ]),
  ]);
  const columns = ["problem", "error", ours, ...peers.flatMap((name) => [name, "ratio"])];
  return [
    { kind: "table", columns, rows },
    ...peers.map((name, p): Block => ({ kind: "paragraph", text: summary(name, p, cells) })),
  ];
}

function microseconds(seconds: number | undefined): string {
  return seconds === undefined ? "fails" : String(Number((1e6 * seconds).toPrecision(3)));
}

function speedUp({ times }: Cell, peer: number): number | undefined {
  const [ours, theirs] = [times[0], times[peer + 1]];
  return ours && theirs && theirs / ours;
}

function summary(name: string, peer: number, cells: readonly Cell[]): string {
  const shared = cells
    .flatMap((cell) => {
      const ratio = speedUp(cell, peer);
      return ratio ? [{ ...cell, ratio }] : [];
    })
    .sort((p, q) => p.ratio - q.ratio);
  if (shared.length === 0) return `Against ${name}: no cell that both solve.`;
  const [worst] = shared;
  const mean = geometricMean(shared.map(({ ratio }) => ratio));
  return `Against ${name}: geometric mean ${mean.toFixed(2)} times as fast, worst ${worst.ratio.toFixed(2)} (${worst.name} at ${worst.target.toExponential()}), over the ${shared.length} of ${cells.length} cells that both solve.`;
}
