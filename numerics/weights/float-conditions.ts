import { ROUNDING_UNIT } from "./float-tape.js";

/** A surplus condition holds if it is missed by no more than so many times its bound. */
const SURPLUS_SLACK = 4;

/** Linear conditions row · [weights…, 1] = 0 in doubles, solved with a bound on the error. */
export class FloatConditions {
  readonly rowCount: number;
  readonly width: number;
  /** Row by row, as are the next two. */
  readonly entries: Float64Array;
  /** What each entry would be if its terms did not cancel. */
  readonly sizes: Float64Array;
  /** In units of `ROUNDING_UNIT`. */
  readonly errors: Float64Array;
  readonly weights: number[];
  private readonly tableau: Float64Array;
  private readonly pivotRows: Int32Array;
  /** 1 / (a row's size), and 0 once it has been a pivot. */
  private readonly scales: Float64Array;
  private readonly residuals: Float64Array;
  private readonly noises: Float64Array;
  private readonly totals: Float64Array;

  constructor(rowCount: number, weightCount: number) {
    this.rowCount = rowCount;
    this.width = weightCount + 1;
    this.entries = new Float64Array(rowCount * this.width);
    this.sizes = this.entries.slice();
    this.errors = this.entries.slice();
    this.tableau = this.entries.slice();
    this.weights = new Array<number>(weightCount).fill(NaN);
    this.pivotRows = new Int32Array(weightCount);
    this.scales = new Float64Array(rowCount);
    this.residuals = this.scales.slice();
    this.noises = this.scales.slice();
    this.totals = this.scales.slice();
  }

  /** Sets `weights`. Returns a bound on their relative error in roundings, or NaN for none. */
  solve(): number {
    if (!this.invert()) return NaN;
    const { tableau, pivotRows, weights, width, residuals } = this;
    const count = width - 1;
    for (let j = 0; j < count; j++) weights[j] = tableau[pivotRows[j] * width + count];
    // One step of refinement makes up for a poor choice of pivots.
    this.measureRows();
    for (let j = 0; j < count; j++) {
      const start = pivotRows[j] * width;
      for (let k = 0; k < count; k++) weights[j] -= tableau[start + k] * residuals[pivotRows[k]];
    }
    this.measureRows();
    return this.surplusHolds() ? this.worstError() : NaN;
  }

  /**
   * Exchanges each weight for a row's residual (Gauss–Jordan). Each row of the tableau then gives a
   * weight, or a surplus row's residual, in terms of the pivot rows' residuals.
   */
  private invert(): boolean {
    const { tableau, scales, sizes, entries, width, rowCount } = this;
    for (let i = 0; i < tableau.length; i++) tableau[i] = entries[i];
    for (let i = 0; i < rowCount; i++) {
      let size = 0;
      for (let j = 0; j < width - 1; j++) size += sizes[i * width + j];
      scales[i] = size > 0 ? 1 / size : 0;
    }
    for (let j = 0; j < width - 1; j++) {
      let row = -1;
      for (let i = 0, best = 0; i < rowCount; i++) {
        const size = Math.abs(tableau[i * width + j]) * scales[i];
        if (size > best) {
          best = size;
          row = i;
        }
      }
      if (row < 0) return false;
      this.pivotRows[j] = row;
      scales[row] = 0;
      const start = row * width;
      const factor = -1 / tableau[start + j];
      tableau[start + j] = -1;
      for (let k = 0; k < width; k++) tableau[start + k] *= factor;
      for (let other = 0; other < tableau.length; other += width) {
        const share = tableau[other + j];
        if (other === start || share === 0) continue;
        tableau[other + j] = 0;
        for (let k = 0; k < width; k++) tableau[other + k] += share * tableau[start + k];
      }
    }
    return true;
  }

  private measureRows(): void {
    const { entries, sizes, errors, weights, width } = this;
    for (let i = 0; i < this.rowCount; i++) {
      const start = i * width;
      let residual = entries[start + width - 1];
      let noise = errors[start + width - 1];
      let total = sizes[start + width - 1];
      for (let j = 0; j < width - 1; j++) {
        residual += entries[start + j] * weights[j];
        noise += errors[start + j] * Math.abs(weights[j]);
        total += sizes[start + j] * Math.abs(weights[j]);
      }
      this.residuals[i] = residual;
      this.noises[i] = noise;
      this.totals[i] = total;
    }
  }

  /** What the pivot rows' errors pass on to a row of the tableau. */
  private inheritedError(row: number): number {
    const { tableau, pivotRows, noises, residuals, width } = this;
    let error = 0;
    for (let k = 0; k < width - 1; k++) {
      const pivot = pivotRows[k];
      const missed = noises[pivot] + Math.abs(residuals[pivot]) / ROUNDING_UNIT;
      error += Math.abs(tableau[row * width + k]) * missed;
    }
    return error;
  }

  private surplusHolds(): boolean {
    if (this.rowCount < this.width) return true;
    for (let i = 0; i < this.rowCount; i++) {
      if (this.pivotRows.includes(i)) continue;
      const bound = (this.noises[i] + this.inheritedError(i)) * ROUNDING_UNIT;
      if (!(Math.abs(this.residuals[i]) <= SURPLUS_SLACK * bound)) return false;
    }
    return true;
  }

  /** A small weight, or 0, is measured by the size at which it would first tell in a condition. */
  private worstError(): number {
    const { sizes, totals, weights, width } = this;
    let worst = 0;
    for (let j = 0; j < width - 1; j++) {
      let telling = 1;
      for (let i = 0; i < this.rowCount; i++) {
        const size = sizes[i * width + j];
        if (totals[i] < telling * size) telling = totals[i] / size;
      }
      const error = this.inheritedError(this.pivotRows[j]);
      if (error !== 0) worst = Math.max(worst, error / Math.max(telling, Math.abs(weights[j])));
    }
    return worst;
  }
}
