// The linearised problem, solved by a stabilised march. One particular solution and a basis of the
// homogeneous ones are carried from left to right. After each interval, elimination with pivoting
// keeps them independent, and each condition uses one of them up. The way back undoes those steps.
import { type Vector, sizeOf } from "../arithmetic.js";
import { type Failure, failed } from "../outcome.js";
import { place, singular, undefinedAt } from "./failures.js";
import type { Pieces } from "./pieces.js";
import type { Disturbance, Workspace } from "./workspace.js";

/** Solves the problem linearised about an iterate, on the mesh of `pieces`, and into them. */
export function march<T>(
  w: Workspace<T>,
  iterate: Vector<T>,
  pieces: Pieces<T>,
  disturbance?: Disturbance<T>,
): Failure | undefined {
  const { real, kernel, layout, domain, linearised } = w;
  const { columns, columnSize, columnCount, rowOrder, rows, weights } = w.marching;
  const { n, x, nodeOf, partials } = pieces;
  const { k, states, entries, equations } = w.sizes;
  const { nonlinearSlots, conditions } = layout;
  const { crossings, p, viscosity, sidesAt } = domain;
  const { linearise, propagate: unrolled } = kernel;
  const block = columnCount * columnSize;
  const middle = (k >> 1) * (entries + equations);
  w.work.budget -= n;
  w.work.iterations++;
  const refusal = w.hooks.admit?.(w, iterate);
  if (refusal) return refusal;
  prepareConditions(w, iterate, pieces);
  disturbance?.(rows, -1);
  for (let c = 0; c <= states; c++) {
    for (let state = 0; state < states; state++)
      columns[c * columnSize + state] =
        c === state + 1 ? real.fromDouble(1 / weights[state]) : real.zero;
  }

  pieces.pivot = 1;
  for (let i = 0, used = 0; ; i++) {
    for (; used < states && nodeOf[conditions[rowOrder[used]]] === i; used++) {
      const trouble = applyCondition(w, pieces, i, used);
      if (trouble) return trouble;
    }
    if (i === n) break;
    const from = i * block;
    const count = states - used + 1;
    const h = real.sub(x[i + 1], x[i]);
    linearise(
      p,
      viscosity,
      x,
      i,
      w.tables.points,
      0,
      k,
      iterate,
      i * k * nonlinearSlots,
      nonlinearSlots,
      linearised,
      sidesAt?.(x[i]) ?? w.natural,
    );
    for (let entry = 0; entry < entries; entry++)
      partials[i * entries + entry] = real.toNumber(linearised[middle + entry]);
    disturbance?.(linearised, i);
    const carried =
      unrolled?.(h, linearised, columns, from, from + block, count) ||
      w.hooks.propagate?.(w, h, from, from + block, count);
    for (let c = 0; c < crossings.length; c++) crossings[c](i + 1, count);
    if (!carried || !separate(w, i + 1, count)) return breakdown(w, pieces, i);
  }
  returnSweep(w, pieces);
  return undefined;
}

function prepareConditions<T>(w: Workspace<T>, iterate: Vector<T>, { nodeOf, n }: Pieces<T>): void {
  const { layout, sizes, domain } = w;
  const { rows, rowOrder, weights } = w.marching;
  w.kernel.conditions(domain.p, iterate, w.stationsAt(n), rows);
  for (let i = 0; i < rowOrder.length; i++) {
    let j = i;
    for (; j > 0 && nodeOf[layout.conditions[rowOrder[j - 1]]] > nodeOf[layout.conditions[i]]; j--)
      rowOrder[j] = rowOrder[j - 1];
    rowOrder[j] = i;
  }
  // Pivots are compared in units of each component's size and of the interval's length.
  for (let j = 0; j < layout.orders.length; j++) {
    for (
      let state = sizes.stateAt[j], weight = 1 / (w.scales[j] || 1);
      state < sizes.stateAt[j + 1];
      state++, weight *= domain.length
    )
      weights[state] = weight;
  }
}

/** Eliminates the column on which the condition depends most, and moves the last one to its place. */
function applyCondition<T>(
  w: Workspace<T>,
  pieces: Pieces<T>,
  node: number,
  used: number,
): Failure | undefined {
  const { real } = w;
  const { columns, columnSize, columnCount, rows, rowMixing, rowOrder, rowPivots, weights } =
    w.marching;
  const { states } = w.sizes;
  const base = node * columnCount * columnSize;
  const row = rowOrder[used] * (states + 1);
  const record = used * (states + 1);
  const last = states - used;
  let pivot = 0;
  let best = 0;
  let size = 0;
  for (let c = 0; c <= last; c++)
    rowMixing[record + c] = c === 0 ? real.neg(rows[row + states]) : real.zero;
  // Most conditions read one state, and touch few of the columns.
  for (let state = 0; state < states; state++) {
    const entry = rows[row + state];
    if (entry === real.zero) continue;
    size += sizeOf(real, entry) / weights[state];
    for (let c = 0, at = base + state; c <= last; c++, at += columnSize)
      rowMixing[record + c] = real.add(rowMixing[record + c], real.mul(entry, columns[at]));
  }
  for (let c = 0; c <= last; c++) {
    const candidate = sizeOf(real, rowMixing[record + c]);
    if (!(candidate < Infinity)) return undefinedAt(w, "A condition", pieces.at(node));
    if (c > 0 && candidate > best) {
      best = candidate;
      pivot = c;
    }
  }
  if (pivot === 0) return singular();
  pieces.pivot = Math.min(pieces.pivot, best / size);
  rowPivots[used] = pivot;
  const source = base + pivot * columnSize;
  for (let c = 0; c <= last; c++) {
    if (c === pivot || rowMixing[record + c] === real.zero) continue;
    const multiplier = (rowMixing[record + c] = real.div(
      rowMixing[record + c],
      rowMixing[record + pivot],
    ));
    for (let state = 0, at = base + c * columnSize; state < states; state++) {
      columns[at + state] = real.sub(
        columns[at + state],
        real.mul(multiplier, columns[source + state]),
      );
    }
  }
  for (let state = 0; state < states && pivot < last; state++)
    columns[source + state] = columns[base + last * columnSize + state];
  return undefined;
}

/** Scales each free column by its largest entry, and clears that entry from the later ones and the first. */
function separate<T>(w: Workspace<T>, node: number, count: number): boolean {
  const { real } = w;
  const { columns, columnSize, columnCount, mixing, weights } = w.marching;
  const { states } = w.sizes;
  const base = node * columnCount * columnSize;
  for (let c = 1; c < count; c++) {
    const source = base + c * columnSize;
    const record = (node * columnCount + c) * columnCount;
    let pivot = 0;
    let best = 0;
    for (let state = 0; state < states; state++) {
      const candidate = sizeOf(real, columns[source + state]) * weights[state];
      if (candidate > best) {
        best = candidate;
        pivot = state;
      }
    }
    if (!(best > 0 && best < Infinity)) return false;
    const scale = (mixing[record + c] = real.fromDouble(1 / best));
    for (let state = 0; state < states; state++)
      columns[source + state] = real.mul(columns[source + state], scale);
    for (let next = c + 1; next <= count; next++) {
      const target = next < count ? next : 0;
      const at = base + target * columnSize;
      const multiplier = (mixing[record + target] = real.div(
        columns[at + pivot],
        columns[source + pivot],
      ));
      if (multiplier === real.zero) continue;
      for (let state = 0; state < states; state++)
        columns[at + state] = real.sub(
          columns[at + state],
          real.mul(multiplier, columns[source + state]),
        );
    }
  }
  let total = 0;
  for (let state = 0; state < states; state++) total += real.toNumber(columns[base + state]);
  return Math.abs(total) < Infinity;
}

/** `amounts` holds how much of each column the solution has. */
function returnSweep<T>(w: Workspace<T>, pieces: Pieces<T>): void {
  const { real } = w;
  const { columns, columnSize, columnCount, mixing, rowMixing, amounts, rowOrder, rowPivots } =
    w.marching;
  const { states } = w.sizes;
  const { n, nodeOf } = pieces;
  const { expand } = w.kernel;
  const { conditions } = w.layout;
  amounts[0] = real.one;
  for (let state = 0; state < states; state++)
    pieces.states[n * states + state] = columns[n * columnCount * columnSize + state];
  for (let i = n, last = 0; i >= 0; i--) {
    if (i < n) expand(columns, i * columnCount * columnSize, amounts, last + 1, pieces, i);
    if (i === 0) break;

    for (
      let used = states - 1 - last;
      used >= 0 && nodeOf[conditions[rowOrder[used]]] === i;
      used--
    ) {
      const pivot = rowPivots[used];
      amounts[++last] = amounts[pivot];
      let sum = real.zero;
      for (let c = 0; c <= last; c++)
        if (c !== pivot)
          sum = real.sub(sum, real.mul(rowMixing[used * (states + 1) + c], amounts[c]));
      amounts[pivot] = sum;
    }
    for (let c = last; c > 0; c--) {
      const record = (i * columnCount + c) * columnCount;
      let sum = real.sub(amounts[c], mixing[record]);
      for (let next = c + 1; next <= last; next++)
        sum = real.sub(sum, real.mul(mixing[record + next], amounts[next]));
      amounts[c] = real.mul(sum, mixing[record + c]);
    }
  }
}

function breakdown<T>(w: Workspace<T>, pieces: Pieces<T>, i: number): Failure {
  const { real, linearised, tables, sizes } = w;
  const stride = sizes.entries + sizes.equations;
  for (let r = 0; r < sizes.k; r++) {
    if (real.maxAbs(linearised, r * stride, (r + 1) * stride, 1) < Infinity) continue;
    return undefinedAt(
      w,
      "A term of the equations",
      real.toNumber(pieces.point(i, tables.points[r])),
    );
  }
  const near = pieces.at(i);
  return failed(
    "singular",
    `The equations are singular, or their solution overflows, near ${place(w, near)}.`,
    near,
  );
}
