// A stencil scheme's matrix as a pencil. Stages make it a polynomial Σ Cᵢ tⁱ in t = λ/scale, so a vector
// holds z, t z, t² z, …, in which the problem is linear.
import type { Arithmetic, Matrix, Profile, Vector } from "../arithmetic.js";
import { type Failure, failed } from "../outcome.js";
import { BadRequest } from "../request.js";
import { type StencilKernel, type StencilLayout, stencilProfile } from "../stencil/solve.js";
import type { Pencil } from "./model.js";

const HIGHEST_DEGREE = 6;
/** A divided difference below so many units of its row's round-off is 0. */
const DIFFERENCE_UNITS = 1e4;
/** The eigenvalue's share of a row is measured at values that grow or shrink by this factor, until it is within it of the rest. */
const BALANCING = { factor: 4, steps: 400 };

export class MatrixPencil<T> implements Pencil<T> {
  readonly real: Arithmetic<T>;
  readonly size: number;
  /** The eigenvalue whose terms are as large as the rest, which is about the highest; and about the lowest. */
  readonly scale: number;
  readonly lowestScale: number;
  /** The nodal values of the last solution. */
  readonly latest: Vector<T>;
  /** −1 if the user's eigenvalue falls with the index. */
  sign = 1;
  readonly #kernelAt: (value: T) => StencilKernel<T>;
  readonly #profile: Profile;
  readonly #matrix: Matrix<T>;
  /** The entries of C₁, C₂, … */
  readonly #coefficients: T[][];
  #factored: T | undefined;

  constructor(
    real: Arithmetic<T>,
    layout: StencilLayout,
    nodes: number,
    kernelAt: (value: T) => StencilKernel<T>,
  ) {
    const rows = layout.endValues[0] + layout.fields * nodes + layout.endValues[1];
    this.real = real;
    this.latest = real.vector(rows);
    this.#kernelAt = kernelAt;
    this.#profile = stencilProfile(layout, rows);
    this.#matrix = real.matrix(this.#profile);
    this.scale = this.#balancingValue();
    const order = (layout.conditions[0] + layout.conditions[1]) / layout.unknowns.length;
    this.lowestScale = this.scale / nodes ** order;
    this.#coefficients = this.#interpolated().slice(1);
    this.size = rows * this.#coefficients.length;
  }

  signed(value: T): T {
    return this.sign > 0 ? value : this.real.neg(value);
  }

  /** With rᵢ = t rᵢ₋₁ + zᵢ₋₁, it solves (Σ Cᵢ tⁱ) x = Σ Cᵢ rᵢ, and part i of the result is tⁱ x − rᵢ. */
  invert(shift: T, from: Vector<T>, to: Vector<T>): Failure | undefined {
    const { real, latest } = this;
    const { first, last } = this.#profile;
    const { rowStart } = this.#matrix;
    const value = this.signed(shift);
    if (this.#factored === undefined || real.compare(value, this.#factored) !== 0) {
      this.#fill(value);
      if (this.#matrix.factor() >= 0)
        return failed(
          "singular",
          "The scheme's matrix is singular, or undefined, for every eigenvalue.",
        );
      this.#factored = value;
    }
    const rows = latest.length;
    const t = real.div(value, real.fromDouble(this.scale));
    const sums = [real.vector(rows)];
    latest.fill(real.zero);
    this.#coefficients.forEach((entries, part) => {
      const sum = (sums[part + 1] = real.vector(rows));
      for (let i = 0; i < rows; i++)
        sum[i] = real.add(real.mul(t, sums[part][i]), from[part * rows + i]);
      for (let i = 0; i < rows; i++)
        for (let j = first[i]; j <= last[i]; j++)
          latest[i] = real.add(latest[i], real.mul(entries[rowStart[i] + j], sum[j]));
    });
    this.#matrix.solve(latest);
    const unit = real.fromDouble(this.sign / this.scale);
    for (let i = 0; i < rows; i++)
      for (
        let at = i, part = 0, power = latest[i];
        at < this.size;
        at += rows, power = real.mul(power, t)
      )
        to[at] = real.mul(unit, real.sub(power, sums[part++][i]));
    return undefined;
  }

  #fill(value: T): void {
    this.#factored = undefined;
    this.#matrix.entries.fill(this.real.zero);
    const [kernel, zeros] = [this.#kernelAt(value), this.real.vector(this.latest.length)];
    // The residual leaves the nodal terms that the Jacobian reads.
    kernel.residual(zeros, this.real.vector(zeros.length));
    kernel.jacobian(zeros, this.#matrix);
  }

  #entriesAt(value: number): T[] {
    this.#fill(this.real.fromDouble(value));
    return [...this.#matrix.entries];
  }

  /** For each row, the largest entry of one matrix over that of another. */
  #rowRatios(top: readonly T[], bottom: readonly T[]): number[] {
    const { first, last } = this.#profile;
    return Array.from(this.#matrix.rowStart, (start, i) => {
      const [upper, lower] = [top, bottom].map((entries) =>
        this.real.maxAbs(entries as T[], start + first[i], start + last[i] + 1, 1),
      );
      return upper / lower || 0;
    });
  }

  #balancingValue(): number {
    const { real } = this;
    const base = this.#entriesAt(0);
    for (let value = 1, step = 0, last = 0; step < BALANCING.steps; step++) {
      const change = this.#entriesAt(value).map((entry, at) => real.sub(entry, base[at]));
      const ratios = this.#rowRatios(change, base).filter((ratio) => ratio > 0);
      const ratio = ratios.sort((p, q) => p - q)[ratios.length >> 1] ?? 0;
      const direction = ratio < 1 ? 1 : -1;
      if (direction === -last) return value;
      [value, last] = [value * BALANCING.factor ** direction, direction];
    }
    throw new BadRequest("On this mesh, the scheme's matrix does not depend on the eigenvalue.");
  }

  /** The coefficients, by Newton's divided differences at t = 0, 1, 2, … */
  #interpolated(): T[][] {
    const { real } = this;
    const mixed = (a: readonly T[], times: number, b: readonly T[]): T[] =>
      a.map((entry, at) => real.add(entry, real.mul(real.fromDouble(times), b[at])));
    const leading: T[][] = [];
    for (let degree = 0, diagonal: T[][] = []; ; degree++) {
      if (degree > HIGHEST_DEGREE + 1)
        throw new BadRequest(
          "This scheme's weights depend on the eigenvalue, so its matrix is no polynomial in it.",
        );
      const next = [this.#entriesAt(degree * this.scale)];
      diagonal.forEach((earlier, j) =>
        next.push(
          mixed(next[j], -1, earlier).map((entry) => real.div(entry, real.fromDouble(j + 1))),
        ),
      );
      diagonal = next;
      const ratios = this.#rowRatios(next[degree], next[0]);
      if (degree > 1 && ratios.every((ratio) => ratio < DIFFERENCE_UNITS * real.epsilon)) break;
      leading.push(next[degree]);
    }
    for (let node = leading.length - 2; node > 0; node--)
      for (let i = node; i < leading.length - 1; i++)
        leading[i] = mixed(leading[i], -node, leading[i + 1]);
    return leading;
  }
}
