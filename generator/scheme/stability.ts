// Whether a stencil scheme can converge: its parasitic roots, counted against the rows at each end.
import { Rational } from "../algebra/rational.js";
import { type CircleCounts, circleCounts, commonFactor, rootGroups } from "../algebra/roots.js";
import { extentOf } from "../derive/relation.js";
import { counted } from "../input-error.js";
import { ENDS, type End } from "../problem/problem.js";
import { limitOf } from "../weights/limit.js";
import { characteristicOf } from "./characteristic.js";
import { independenceAt } from "./close-ends.js";
import { type Layer, RowCombination, layerAt, spareRows } from "./end-layer.js";
import type { Instability } from "./scheme.js";
import type { Component, StencilScheme } from "./stencil.js";

/** Undefined if exact arithmetic finds nothing, which it cannot while weights on the values are free. */
export function instabilityOf({ components }: StencilScheme): Instability | undefined {
  return components
    .map((component) => {
      const { parasitic } = characteristicOf(component);
      return (
        parasitic &&
        (misplacedRows(component, circleCounts(rootGroups(parasitic))) ??
          ENDS.map((end) => openLayer(component, end)).find(Boolean))
      );
    })
    .find(Boolean);
}

/**
 * A root inside the unit circle gives an error that dies out from the left, so a left row must fix
 * it; one outside needs a right row. A root on the circle may take either.
 */
function misplacedRows(component: Component, counts: CircleCounts): Instability | undefined {
  const wanted = { left: counts.inside, right: counts.outside };
  const short = ENDS.find((end) => spareRows(component, end) < wanted[end]);
  if (!short) return undefined;
  const missing = wanted[short] - spareRows(component, short);
  const given = component[short].length;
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

function openLayer(component: Component, end: End): Instability | undefined {
  const layer = layerAt(component, end);
  if (!(layer ? leavesOpen(layer, component[end].length) : repeatsRow(component, end)))
    return undefined;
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

function repeatsRow(component: Component, end: End): boolean {
  const limits = component[end].map((row) => limitOf(row, component.context));
  if (limits.flat().length === 0) return limits.length > 0;
  const reach = Math.ceil(Math.max(...extentOf(limits.flat()).map(Math.abs)));
  return !limits.every(independenceAt(component, end, reach));
}
