// Whether a stencil scheme can converge: its parasitic roots, counted against the rows at each end.
import { Rational } from "../algebra/rational.js";
import { circleCounts, commonFactor, rootGroups } from "../algebra/roots.js";
import { counted } from "../input-error.js";
import { ENDS, type End, type Problem } from "../problem/problem.js";
import { type Layer, RowCombination, layerAt } from "./end-layer.js";
import {
  type Parasites,
  type Recurrence,
  parasitesOf,
  recurrencesOf,
  spareRows,
} from "./recurrence.js";
import type { Instability, StencilRows } from "./stencil.js";

/** Undefined if exact arithmetic finds nothing, which it cannot while weights on the values are free. */
export function instabilityOf(scheme: StencilRows, problem: Problem): Instability | undefined {
  return recurrencesOf(scheme, problem)
    .map((recurrence) => {
      const parasites = parasitesOf(recurrence, scheme);
      return (
        parasites &&
        (misplacedRows(recurrence, parasites) ??
          ENDS.map((end) => openLayer(recurrence, end, scheme)).find(Boolean))
      );
    })
    .find(Boolean);
}

/**
 * A root inside the unit circle gives an error that dies out from the left, so a left row must fix
 * it; one outside needs a right row. A root on the circle may take either.
 */
function misplacedRows({ ends }: Recurrence, { counts }: Parasites): Instability | undefined {
  const wanted = { left: counts.inside, right: counts.outside };
  const short = ENDS.find((end) => spareRows(ends[end]) < wanted[end]);
  if (!short) return undefined;
  const missing = wanted[short] - spareRows(ends[short]);
  const given = ends[short].rows.length;
  const [place, other] = short === "left" ? ["inside", "right"] : ["outside", "left"];
  const cause =
    wanted[short] > 0
      ? `With ${counted(wanted[short], "parasitic root")} ${place} the unit circle, the`
      : "The";
  return {
    reason: `The scheme is unstable. ${cause} ${short} end needs ${counted(given + missing, "row")}, but it has ${given}. Move ${counted(missing, "row")} there from the ${other} end, or leave the end rows out to have them derived.`,
    shortage: { end: short, rows: missing },
  };
}

function openLayer(recurrence: Recurrence, end: End, scheme: StencilRows): Instability | undefined {
  const layer = layerAt(recurrence, end, scheme);
  if (!layer || !leavesOpen(layer, recurrence.ends[end].rows.length)) return undefined;
  return {
    reason: `The scheme is unstable. As h tends to 0, the ${end} rows leave an error near that end undetermined, as when one repeats another or the interior row. Replace a row, or leave the end rows out to have them derived.`,
  };
}

/** Whether a combination of the rows sees nothing of the layer, or none of them sees a decaying solution. */
function leavesOpen({ derivatives, nodes, parasitic, inward }: Layer, rowCount: number): boolean {
  const combination = new RowCombination(rowCount);
  for (const column of [...derivatives, ...nodes]) combination.require(column, 0);
  const unseen = combination.basis
    .map((weights) =>
      parasitic.map((column) => Rational.sum(column.map((entry, row) => entry.mul(weights[row])))),
    )
    .reduce(commonFactor, inward);
  for (const column of parasitic) combination.require(column, 0);
  return combination.basis.length > 0 || circleCounts(rootGroups(unseen)).inside > 0;
}
