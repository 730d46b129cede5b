// A scheme file's own end rows, against the conditions that they are to stand for.
import { closingRowCounts, endValueRow } from "../derive/end-rows.js";
import { type Relation, leftMinusRight, mirrorImage } from "../derive/relation.js";
import { derivativeName } from "../expression/print.js";
import { outside } from "../families/requirements.js";
import { counted } from "../input-error.js";
import { ascending } from "../lists.js";
import { clampedClass } from "../problem/generic.js";
import { ENDS, type End, type Problem, type ProblemClass } from "../problem/problem.js";
import { ordersNamedAt } from "../problem/structure.js";
import type { OpenRelations } from "../scheme/closed.js";
import { type ThetaWeights, atZeroStep } from "../scheme/stencil.js";
import type { SchemeFile } from "./read.js";
import { UnsoundScheme } from "./unsound.js";

export type OwnRows = OpenRelations & { readonly theta?: ThetaWeights };

/** The derivatives between u and f that an end's own rows hold. */
function dataInRows(rows: readonly Relation[], m: number): number[] {
  return ascending(rows.flatMap(leftMinusRight).map(({ derivative }) => derivative)).filter(
    (d) => d > 0 && d < m,
  );
}

/** On midpoints, no interior row reaches the value at an end, and the end's own rows need not. */
function skipsEndValue(rows: OwnRows, end: End): boolean {
  const terms = rows[end]?.flatMap(leftMinusRight);
  return (
    rows.closure.grid === "midpoints" &&
    terms !== undefined &&
    !terms.some(({ derivative, at }) => derivative === 0 && at.isZero)
  );
}

/** The conditions that the file's end rows were written for, or clamped ones. */
export function classOf({ m, uses }: SchemeFile, rows: OwnRows): ProblemClass {
  const clamped = clampedClass(m, uses);
  const [left, right] = ENDS.map((end) => {
    const own = rows[end];
    if (!own) return [...clamped[end]];
    return [...(skipsEndValue(rows, end) ? [] : [0]), ...dataInRows(own, m)];
  });
  for (const data of [right, left]) if (left.length + right.length > m) data.shift();
  return left.length + right.length === m ? { ...clamped, left, right } : clamped;
}

/**
 * The rows for one unknown, once their number is checked. A value at an end that neither they nor
 * the conditions hold gets a derived row, which changes no other value.
 */
export function fittedRows(
  file: SchemeFile,
  rows: OwnRows,
  problem: Problem,
  name: string,
): OpenRelations {
  const { interior, closure, theta } = rows;
  const closing = closingRowCounts(interior, atZeroStep(leftMinusRight(interior), theta), closure);
  const ends = ENDS.flatMap((end, side) => {
    const own = rows[end];
    if (!own) return [];
    const named = ordersNamedAt(problem, end, name);
    const held = dataInRows(own, file.m);
    const missing = named.filter((d) => d > 0 && d < file.m && !held.includes(d));
    const valueIsIdle = skipsEndValue(rows, end) && !named.includes(0);
    const data = held.length + (problem.generic ? missing.length : 0);
    return [{ end, own, missing, valueIsIdle, needed: closing[side] + data - Number(valueIsIdle) }];
  });
  checkCount(file, ends);
  const unheld = ends.find(({ missing }) => missing.length > 0);
  if (unheld) {
    throw outside(
      problem,
      `The problem gives ${derivativeName(name, unheld.missing[0])} at the ${unheld.end} end, but no ${unheld.end} row of the scheme file holds it. Add it to a row, or leave the end rows out to have them derived.`,
      problem.conditions[0].place,
    );
  }
  const completed = ends
    .filter(({ valueIsIdle }) => valueIsIdle)
    .map(({ end, own }) => {
      const row = endValueRow(closure);
      return [end, [...own, end === "left" ? row : mirrorImage(row)]];
    });
  return { ...rows, ...Object.fromEntries(completed) };
}

/** Only the total: rows at the wrong end still make a square system, though an unstable one. */
function checkCount(
  file: SchemeFile,
  ends: readonly { end: End; own: readonly Relation[]; needed: number }[],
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
