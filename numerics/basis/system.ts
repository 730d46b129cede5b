// The discrete equations of a basis method. Coefficient j of unknown i is z[j × unknowns + i].
import type { Arithmetic, Matrix, Vector } from "../arithmetic.js";
import type { FixedMeshSystem } from "../fixed-mesh.js";
import { type Interval, dotProduct, equalShares, pointAt } from "./polynomials.js";
import { FORMS, type Functional, type Site, type Space, type Weighting } from "./space.js";

export interface BasisLayout<Unknown extends string = string> {
  /** For messages; "x" by default. */
  readonly variable?: string;
  readonly unknowns: readonly Unknown[];
  readonly linear: boolean;
  readonly sizes: readonly [least: number, most: number];
  /** How much larger a second basis is, in which the solution is corrected. */
  readonly correction: number;
  /** The conditions at each end. */
  readonly conditions: readonly [left: number, right: number];
  /** For each form: the derivatives that it reads, its outputs, and its partials that are not zero. */
  readonly forms: readonly {
    readonly slots: readonly (readonly [unknown: number, derivative: number])[];
    readonly outputs: number;
    readonly entries: readonly (readonly [output: number, slot: number])[];
  }[];
}

/** From the slots in v, writes its outputs and then its partials. */
export type Form<T> = (x: T, v: Vector<T>, out: Vector<T>) => void;

export interface Discretisation<T> {
  readonly space: Space<T>;
  readonly weighting: Weighting<T>;
  readonly forms: readonly Form<T>[];
  /** Where Newton's method starts. */
  start(unknown: number, x: T): T;
}

export function applied<T>(
  real: Arithmetic<T>,
  { first, order, weights }: Functional<T>,
  z: Vector<T>,
  at: number,
  stride: number,
): T {
  const c: T[] = [];
  for (let j = 0; j < (weights.length && weights.length + order); j++)
    c.push(z[at + (first + j) * stride]);
  for (let d = 1; d <= order; d++)
    for (let j = 0; j < c.length - d; j++) c[j] = real.sub(c[j + 1], c[j]);
  return dotProduct(real, weights, c);
}

export class BasisSystem<T> implements FixedMeshSystem<T> {
  readonly linear: boolean;
  readonly matrix: Matrix<T>;
  readonly size: number;
  private readonly real: Arithmetic<T>;
  private readonly layout: BasisLayout;
  private readonly parts: Discretisation<T>;
  private readonly conditionSites: readonly Site<T>[];
  private readonly places: Float64Array;
  /** A dense basis may have wild coefficients for a tame function, so its norm is taken from values. */
  private readonly probes: readonly Functional<T>[];
  private readonly v: Vector<T>;
  private readonly out: Vector<T>;
  private rowSizes: number[] = [];
  private columnSizes: number[] = [];

  constructor(
    real: Arithmetic<T>,
    layout: BasisLayout,
    interval: Interval<T>,
    parts: Discretisation<T>,
  ) {
    const { space } = parts;
    const [left, right] = layout.conditions;
    const count = layout.unknowns.length;
    this.real = real;
    this.layout = layout;
    this.parts = parts;
    this.linear = layout.linear;
    this.size = space.size * count;
    this.v = real.vector(Math.max(...layout.forms.map(({ slots }) => slots.length)));
    this.out = real.vector(
      Math.max(...layout.forms.map(({ outputs, entries }) => outputs + entries.length)),
    );
    this.probes = space.dense
      ? equalShares(real, 13).map((t) => space.at(pointAt(real, interval, t), 0)[0])
      : [];
    this.conditionSites = Array.from({ length: left + right }, (_, i) => {
      const [form, x] = [FORMS.conditions + i, interval[i < left ? 0 : 1]];
      const trial = space.at(
        x,
        Math.max(0, ...layout.forms[form].slots.map(([, derivative]) => derivative)),
      );
      return {
        form,
        x,
        trial,
        offset: 0,
        shares: [
          {
            row: (i < left ? i : this.size - left - right + i) - left,
            output: 0,
            weight: real.one,
          },
        ],
      };
    });
    const [first, last] = [new Int32Array(this.size).fill(this.size), new Int32Array(this.size)];
    this.places = new Float64Array(this.size);
    this.visit(({ form, x, trial, offset, shares, rowShift = 0 }) => {
      const used = layout.forms[form].slots.map(([, derivative]) => trial[derivative]);
      const from = (offset + Math.min(...used.map((functional) => functional.first))) * count;
      const to =
        (offset +
          Math.max(...used.map((functional) => functional.first + functional.direct.length))) *
          count -
        1;
      for (const share of shares) {
        const row = left + rowShift + share.row;
        first[row] = Math.min(first[row], from);
        last[row] = Math.max(last[row], to);
        this.places[row] = real.toNumber(x);
      }
    });
    this.matrix = real.matrix({ first, last });
  }

  residual(z: Vector<T>, r: Vector<T>): void {
    const { real, out } = this;
    r.fill(real.zero);
    this.visit((site) => {
      const left = this.firstRow(site);
      this.evaluate(site, z);
      for (const { row, output, weight } of site.shares)
        r[left + row] = real.add(r[left + row], real.mul(weight, out[output]));
    });
  }

  jacobian(z: Vector<T>): void {
    const { real, out, layout } = this;
    const { entries, rowStart } = this.matrix;
    const count = layout.unknowns.length;
    this.visit((site) => {
      const form = layout.forms[site.form];
      this.evaluate(site, z);
      for (const { row, output, weight } of site.shares) {
        form.entries.forEach(([owner, slot], entry) => {
          if (owner !== output) return;
          const [unknown, derivative] = form.slots[slot];
          const { first, direct } = site.trial[derivative];
          const factor = real.mul(weight, out[form.outputs + entry]);
          const at = rowStart[this.firstRow(site) + row] + (site.offset + first) * count + unknown;
          direct.forEach(
            (value, j) =>
              (entries[at + j * count] = real.add(
                entries[at + j * count],
                real.mul(factor, value),
              )),
          );
        });
      }
    });
    if (!this.parts.space.dense) return;
    const sizes = Array.from(rowStart, (start) =>
      Array.from(rowStart, (_, j) => Math.abs(real.toNumber(entries[start + j]))),
    );
    this.columnSizes = sizes.map((_, j) =>
      Math.max(...sizes.map((row) => row[j] / Math.max(...row))),
    );
    this.rowSizes = sizes.map((row) =>
      Math.max(...row.map((size, j) => size / this.columnSizes[j])),
    );
  }

  norms(z: Vector<T>): number[] {
    const { real, probes } = this;
    const count = this.layout.unknowns.length;
    return this.layout.unknowns.map((_, i) =>
      probes.length === 0
        ? real.maxAbs(z, i, z.length, count)
        : Math.max(
            ...probes.map((probe) => Math.abs(real.toNumber(applied(real, probe, z, i, count)))),
          ),
    );
  }

  placeOf(row: number): number {
    return this.places[row];
  }

  load(): Vector<T> {
    const { real } = this;
    const load = real.vector(this.size);
    this.parts.weighting.visit((site) => {
      const [left, { form, shares }] = [this.firstRow(site), site];
      for (const { row, weight } of form === FORMS.interior ? shares : [])
        load[left + row] = real.add(load[left + row], weight);
    });
    return load;
  }

  /** Of a dense matrix that has been factored, with its rows and columns scaled; a lower bound. */
  condition(): number {
    const { real, rowSizes, columnSizes } = this;
    const estimates = [2, 3, 5].map((period) => {
      const v = real.vector(this.size);
      rowSizes.forEach((size, i) => (v[i] = real.fromDouble(i % period === 0 ? size : -size)));
      this.matrix.solve(v);
      return Math.max(...columnSizes.map((size, j) => size * Math.abs(real.toNumber(v[j]))));
    });
    return Math.max(...estimates);
  }

  private firstRow({ rowShift = 0 }: Site<T>): number {
    return this.layout.conditions[0] + rowShift;
  }

  private visit(each: (site: Site<T>) => void): void {
    this.conditionSites.forEach(each);
    this.parts.weighting.visit((site) => this.layout.forms[site.form].outputs > 0 && each(site));
  }

  private evaluate({ form, x, trial, offset }: Site<T>, z: Vector<T>): void {
    const { real, v, layout } = this;
    const count = layout.unknowns.length;
    layout.forms[form].slots.forEach(([unknown, derivative], slot) => {
      const value = applied(real, trial[derivative], z, offset * count + unknown, count);
      v[slot] = derivative === 0 ? real.add(value, this.parts.space.shift ?? real.zero) : value;
    });
    this.parts.forms[form](x, v, this.out);
  }
}
