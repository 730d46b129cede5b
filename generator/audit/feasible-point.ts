// Linear equations with bounds, solved exactly by the first phase of the simplex method.
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { rationalOf } from "../derive/undetermined.js";

export type Bounds = ReadonlyMap<string, readonly [low: Rational, high: Rational]>;

/** Values within their bounds at which all these linear forms vanish, if there are any. */
export function feasiblePoint(
  forms: readonly Polynomial[],
  bounds: Bounds,
): Map<string, Rational> | undefined {
  const unknowns = [...bounds];
  const lows = new Map(unknowns.map(([name, [low]]) => [name, low]));
  const unit = (i: number): Rational[] => unknowns.map((_, j) => Rational.of(Number(i === j)));
  // The columns are each unknown's rise above its lower bound, its gap to the upper, and the right side.
  const equations = forms.map((form) => {
    const rest = rationalOf(form.substitute(lows)).neg();
    const row = [
      ...unknowns.map(([name]) => rationalOf(form.coefficient(name, 1))),
      ...unit(-1),
      rest,
    ];
    return rest.sign < 0 ? row.map((entry) => entry.neg()) : row;
  });
  let rows = [
    ...equations,
    ...unknowns.map(([, [low, high]], i) => [...unit(i), ...unit(i), high.sub(low)]),
  ];
  const last = 2 * unknowns.length;
  // An equation starts with an artificial unknown, which has a negative number and no column.
  const basis = rows.map((_, i) =>
    i < forms.length ? -1 - i : unknowns.length + i - forms.length,
  );
  for (;;) {
    const unmet = rows.filter((_, i) => basis[i] < 0);
    const total = (j: number): Rational => Rational.sum(unmet.map((row) => row[j]));
    if (total(last).isZero) break;
    // Bland's rule, the first column and the first row that will do, cannot cycle.
    const column = rows[0].findIndex((_, j) => j < last && total(j).sign > 0);
    if (column < 0) return undefined;
    const [{ i: leaving }] = rows
      .flatMap((row, i) => (row[column].sign > 0 ? [{ i, ratio: row[last].div(row[column]) }] : []))
      .sort((p, q) => p.ratio.compare(q.ratio) || basis[p.i] - basis[q.i]);
    const pivot = rows[leaving].map((entry, _, row) => entry.div(row[column]));
    rows = rows.map((row, i) =>
      i === leaving
        ? pivot
        : row[column].isZero
          ? row
          : row.map((entry, j) => entry.sub(pivot[j].mul(row[column]))),
    );
    basis[leaving] = column;
  }
  return new Map(
    unknowns.map(([name, [low]], j) => [name, low.add(rows[basis.indexOf(j)]?.[last] ?? 0)]),
  );
}
