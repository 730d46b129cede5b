// Which weighted sums of the equation must vanish.
import type { Arithmetic } from "../arithmetic.js";
import { BSplines, knotsOf } from "./b-splines.js";
import { type Interval, equalShares, pointAt } from "./polynomials.js";
import { FORMS, type Functional, type Site, type Space, type Weighting } from "./space.js";

/** The equation at each of these shares of the interval, but for so many at each end. */
export function pointCollocation<T>(
  real: Arithmetic<T>,
  space: Space<T>,
  interval: Interval<T>,
  highest: number,
  shares: readonly T[],
  [left, right]: readonly [number, number],
): Weighting<T> {
  const points = shares.map((t) => pointAt(real, interval, t));
  const sites = points.slice(left, points.length - right).map((x, row): Site<T> => ({
    form: FORMS.interior,
    x,
    trial: space.at(x, highest),
    offset: 0,
    shares: [{ row, output: 0, weight: real.one }],
  }));
  return { visit: (each) => sites.forEach(each), nodes: () => points };
}

/** Σ weights[d] × T^(d) = 0 at an end, for the test functions of one equation. */
export type TestConstraint<T> = readonly [equation: number, end: 0 | 1, weights: readonly T[]];

export interface GalerkinParts<T> {
  /** Gauss's rule on [0, 1]. */
  readonly points: readonly T[];
  readonly weights: readonly T[];
  readonly equations: number;
  /** The highest derivatives of the trial and of the test functions that the forms take. */
  readonly highest: readonly [trial: number, test: number];
  readonly constraints: readonly TestConstraint<T>[];
}

/** Points at which a polynomial solution is reported. */
const DENSE_NODES = 20;

/** Output (highest test + 1) e + t of a form multiplies derivative t of equation e's test functions. */
export function galerkin<T>(
  real: Arithmetic<T>,
  trial: Space<T>,
  test: Space<T>,
  interval: Interval<T>,
  parts: GalerkinParts<T>,
): Weighting<T> {
  const [trialOrder, testOrder] = parts.highest;
  const rowsOf = testRows(real, test, interval, parts);
  const site = (
    form: number,
    x: T,
    weight: T,
    offset: number,
    trialJets: readonly Functional<T>[],
    testJets: readonly Functional<T>[],
  ): Site<T> => {
    const shares: Site<T>["shares"][number][] = [];
    testJets.forEach(({ first, direct }, t) =>
      direct.forEach((value, j) => {
        for (let e = 0; e < parts.equations; e++) {
          for (const [row, factor] of rowsOf(e, offset + first + j))
            shares.push({
              row,
              output: (testOrder + 1) * e + t,
              weight: real.mul(factor, real.mul(weight, value)),
            });
        }
      }),
    );
    return { form, x, trial: trialJets, offset, shares };
  };
  const anywhere = (form: number, x: T, weight: T): Site<T> =>
    site(form, x, weight, 0, trial.at(x, trialOrder), test.at(x, testOrder));
  const ends = [FORMS.left, FORMS.right].map((form, end) =>
    anywhere(form, interval[end], real.one),
  );

  if (!(trial instanceof BSplines && test instanceof BSplines)) {
    const length = real.sub(interval[1], interval[0]);
    const sites = [
      ...ends,
      ...parts.points.map((t, i) =>
        anywhere(FORMS.interior, pointAt(real, interval, t), real.mul(length, parts.weights[i])),
      ),
    ];
    return {
      visit: (each) => sites.forEach(each),
      nodes: () => equalShares(real, DENSE_NODES).map((t) => pointAt(real, interval, t)),
    };
  }
  const { h, n } = trial as BSplines<T>;
  const cell = parts.points.map((t, i) => ({
    t,
    weight: real.mul(h, parts.weights[i]),
    trialJets: trial.inCell(t, trialOrder),
    testJets: test.inCell(t, testOrder),
  }));
  return {
    visit(each) {
      ends.forEach(each);
      let [model, sites] = [0, [] as Site<T>[]];
      for (let i = 0; i < n; i++) {
        // Away from the end functions, a cell's rows are those of the one before, moved along.
        if (i <= test.degree + 1 || i >= n - test.degree - 1) {
          [model, sites] = [
            i,
            cell.map(({ t, weight, trialJets, testJets }) =>
              site(FORMS.interior, t, weight, i, trialJets, testJets),
            ),
          ];
        }
        for (const { form, x: t, trial: jets, shares } of sites) {
          const x = real.add(interval[0], real.mul(h, real.add(real.from(i), t)));
          each({
            form,
            x,
            trial: jets,
            offset: i,
            rowShift: (i - model) * parts.equations,
            shares,
          });
        }
      }
    },
    nodes: () => knotsOf(real, trial),
  };
}

type RowShares<T> = readonly (readonly [row: number, factor: T])[];

/** Each constraint eliminates one function, which then enters the rows of the others. */
function testRows<T>(
  real: Arithmetic<T>,
  test: Space<T>,
  interval: Interval<T>,
  { equations, constraints }: GalerkinParts<T>,
): (equation: number, index: number) => RowShares<T> {
  // Functions are keyed by index × equations + equation, which is also the order of the rows.
  const eliminated = new Map<number, Map<number, T>>();
  const accumulate = (into: Map<number, T>, key: number, value: T): void => {
    const expansion = eliminated.get(key) ?? [[key, real.one] as const];
    for (const [other, factor] of expansion)
      into.set(other, real.add(into.get(other) ?? real.zero, real.mul(factor, value)));
  };
  for (const [equation, end, weights] of constraints) {
    const row = new Map<number, T>();
    test
      .at(interval[end], weights.length - 1)
      .forEach(({ first, direct }, d) =>
        direct.forEach((value, j) =>
          accumulate(row, (first + j) * equations + equation, real.mul(weights[d], value)),
        ),
      );
    const [pivot, size] = [...row].reduce((best, entry) =>
      Math.abs(real.toNumber(entry[1])) > Math.abs(real.toNumber(best[1])) ? entry : best,
    );
    row.delete(pivot);
    eliminated.set(
      pivot,
      new Map([...row].map(([key, value]) => [key, real.neg(real.div(value, size))])),
    );
    for (const expansion of eliminated.values()) {
      const factor = expansion.get(pivot);
      if (expansion.delete(pivot)) accumulate(expansion, pivot, factor as T);
    }
  }
  const gone = [...eliminated.keys()];
  const rowOf = (key: number): number =>
    gone.reduce((row, other) => (other < key ? row - 1 : row), key);
  return (equation, index) => {
    const key = index * equations + equation;
    const expansion = eliminated.get(key);
    return expansion
      ? [...expansion].map(([other, factor]) => [rowOf(other), factor])
      : [[rowOf(key), real.one]];
  };
}
