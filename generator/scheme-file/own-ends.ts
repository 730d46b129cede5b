// A scheme file's own end rows, against the conditions that they are to stand for.
import { endValueRow } from "../derive/end-rows.js";
import { termsRead } from "../derive/relation.js";
import { derivativeName } from "../expression/print.js";
import { counted } from "../input-error.js";
import { ascending } from "../lists.js";
import { clampedClass } from "../problem/generic.js";
import {
  ENDS,
  type End,
  type Problem,
  type ProblemClass,
  type Unknown,
} from "../problem/problem.js";
import { outside } from "../problem/requirements.js";
import { ordersNamedAt } from "../problem/structure.js";
import { closingRowCounts, interiorRowsOf } from "../scheme/characteristic.js";
import { closureOf, dataAmong } from "../scheme/close-ends.js";
import { suited } from "../scheme/derived-rows.js";
import type { Stencil } from "../scheme/stencil.js";
import type { SchemeFile } from "./read.js";
import { UnsoundScheme } from "./unsound.js";

/** The derivatives between u and f that an end's own rows hold as unknowns of that end. */
function dataInRows(stencil: Stencil, end: End): number[] {
  const plain = (stencil[end] ?? []).flatMap(termsRead).filter(({ stage }) => !stage);
  return dataAmong(ascending(plain.map(({ derivative }) => derivative)), stencil);
}

/** On midpoints, no interior row reaches the value at an end, and the end's own rows need not. */
function skipsEndValue(stencil: Stencil, end: End): boolean {
  const terms = stencil[end]?.flatMap(termsRead);
  return (
    stencil.context.grid === "midpoints" &&
    terms !== undefined &&
    !terms.some(({ derivative, at }) => derivative === 0 && at.isZero)
  );
}

/** The conditions that the file's end rows were written for, or clamped ones. */
export function classOf({ solves: { m, uses } }: SchemeFile, stencil: Stencil): ProblemClass {
  const clamped = clampedClass(m, uses);
  const [left, right] = ENDS.map((end) =>
    stencil[end]
      ? [...(skipsEndValue(stencil, end) ? [] : [0]), ...dataInRows(stencil, end)]
      : [...clamped[end]],
  );
  for (const data of [right, left]) if (left.length + right.length > m) data.shift();
  return left.length + right.length === m ? { ...clamped, left, right } : clamped;
}

/**
 * The rows for one unknown, once their number is checked. Two kinds of row get derived, with a note:
 * for a value at an end that nothing holds, which changes no other value, and for a derivative in a
 * condition, if the file's rows were written for no such datum at all.
 */
export function withCheckedEnds(
  file: SchemeFile,
  stencil: Stencil,
  problem: Problem,
  { name, order }: Unknown,
): { stencil: Stencil; notes: Record<End, string[]> } {
  const rows = interiorRowsOf(stencil);
  const closing = closingRowCounts(rows);
  const ends = ENDS.flatMap((end, side) => {
    const own = stencil[end];
    if (!own) return [];
    // The components of a split unknown share their rows.
    const { m } = stencil.context;
    const named = ascending(
      ordersNamedAt(problem, end, name).flatMap((d) => (d < order ? [d % m] : [])),
    );
    const held = dataInRows(stencil, end);
    const missing = dataAmong(named, stencil).filter((d) => !held.includes(d));
    const valueIsIdle = skipsEndValue(stencil, end) && !named.includes(0);
    const data = held.length + (problem.generic ? missing.length : 0);
    return [
      { end, own, held, missing, valueIsIdle, needed: closing[side] + data - Number(valueIsIdle) },
    ];
  });
  checkCount(file, ends);
  const unheld = ends.find(
    ({ missing, held }) => missing.length > 0 && (held.length > 0 || problem.generic),
  );
  if (unheld) {
    throw outside(
      problem,
      `The problem gives ${derivativeName(name, unheld.missing[0])} at the ${unheld.end} end, but no ${unheld.end} row of the scheme file holds it. Add it to a row, or leave the end rows out to have them derived.`,
      problem.conditions[0].place,
    );
  }
  const notes: Record<End, string[]> = { left: [], right: [] };
  const completed = ends.map(({ end, own, missing, valueIsIdle }) => {
    const added = valueIsIdle ? [endValueRow(closureOf(rows))] : [];
    notes[end] = [
      ...missing.map(
        (d) =>
          `A condition takes ${derivativeName(name, d)} at the ${end} end, which no row of the file holds, so a ${end} row was derived for it.`,
      ),
      ...(valueIsIdle
        ? [
            `No row or condition holds the value at the ${end} end, so a last ${end} row was derived to give it.`,
          ]
        : []),
    ];
    return [end, [...own, ...added.map((row) => suited(row, end, stencil.context))]];
  });
  return { stencil: { ...stencil, ...Object.fromEntries(completed) }, notes };
}

/** Only the total: rows at the wrong end still make a square system, though an unstable one. */
function checkCount(
  file: SchemeFile,
  ends: readonly { end: End; own: readonly unknown[]; needed: number }[],
): void {
  const given = ends.flatMap(({ own }) => own).length;
  const needed = ends.reduce((total, count) => total + count.needed, 0);
  if (given === needed) return;
  const each = ends.map((count) => `${count.needed} at the ${count.end}`).join(" and ");
  const mirrored =
    file.left?.length && !file.right
      ? ' Without "right", the left rows are mirrored there; "right: []" gives that end none.'
      : "";
  throw new UnsoundScheme(
    `Too ${given < needed ? "few" : "many"} end rows: the interior row needs ${counted(needed, "end row")} (${each}), but there ${given === 1 ? "is" : "are"} ${given}.${mirrored}`,
    (file.left?.[0] ?? file.right?.[0])?.place ?? file.place,
  );
}
