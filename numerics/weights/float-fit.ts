import { type FitSite, type RecordedFit, takesLeftOfKnot } from "./fit.js";
import { type FloatBasis, newtonBasis, positionError, writtenBasis } from "./float-basis.js";
import { FloatConditions } from "./float-conditions.js";
import { type BoundedDoubles, FloatTape, boundedDoubles } from "./float-tape.js";
import { unevenFactor } from "./limits.js";
import { TaylorBasis } from "./taylor-basis.js";

/** Doubles serve while the bound, which the error seldom comes near, is so many roundings a weight. */
const FIT_UNITS_PER_WEIGHT = 1024;
/** Beyond so many weights the allowance grows faster, as does the effect of rounded points. */
const SHORT_ROW_WEIGHTS = 8;
/** Stands for an input of 0. Its square root is near round-off, and its eighth power is a double. */
const FLOAT_STAND_IN = 2 ** -100;

/** Fits a row in doubles, where a running bound on the error shows that they are enough. */
export class FloatFit {
  private readonly fit: RecordedFit;
  /** The one that served last comes first. */
  private readonly bases: FloatBasis[];
  private readonly conditions: FloatConditions;
  private readonly tolerance: number;
  private readonly operators: readonly (FloatTape | undefined)[];
  /** For each sample, the terms that hold it. */
  private readonly termsOf: readonly (readonly number[])[];
  private readonly columns: readonly number[];
  private readonly derivatives: BoundedDoubles;
  private readonly sample: BoundedDoubles;

  constructor(fit: RecordedFit) {
    const { functions, samples, terms, names, count } = fit;
    this.fit = fit;
    this.bases = functions
      ? [new TaylorBasis(fit, functions[0]), writtenBasis(fit)]
      : [newtonBasis(fit)];
    this.conditions = new FloatConditions(count + fit.knots.length, names.length);
    this.tolerance =
      FIT_UNITS_PER_WEIGHT * names.length * Math.max(1, names.length - SHORT_ROW_WEIGHTS);
    this.operators = samples.map(({ operator }) => operator && new FloatTape(operator));
    this.termsOf = samples.map((_, s) => [...terms.keys()].filter((k) => terms[k][0] === s));
    this.columns = terms.map(([, weight]) => (weight < 0 ? names.length : weight));
    this.derivatives = boundedDoubles(count);
    this.sample = boundedDoubles(count);
  }

  /** The weights, in an array that the next call overwrites; or undefined if doubles fall short. */
  weightsAt(site: FitSite<number>): readonly number[] | undefined {
    if (site.inputs.some((input) => input === 0)) {
      const inputs = site.inputs.map((input, i) =>
        input === 0 ? FLOAT_STAND_IN * unevenFactor(i) : input,
      );
      site = { ...site, inputs };
    }
    const { bases, conditions } = this;
    for (let i = 0; i < bases.length; i++) {
      if (!bases[i].moveTo(site)) continue;
      this.assemble(bases[i], site);
      if (!(conditions.solve() <= this.tolerance)) continue;
      if (i > 0) bases.reverse();
      return conditions.weights;
    }
    return undefined;
  }

  private assemble(basis: FloatBasis, site: FitSite<number>): void {
    const { samples, knots, count } = this.fit;
    const { entries, sizes, errors } = this.conditions;
    const { points } = site;
    for (let i = 0; i < entries.length; i++) entries[i] = sizes[i] = errors[i] = 0;
    for (let s = 0; s < samples.length; s++) {
      const t = points[s];
      this.operators[s]?.run(site.x + t * site.h, positionError(site, t), site.inputs);
      this.takeSample(basis, s, t, site.h, false);
      this.addSample(s, site.factors, 0, count);
      for (let k = 0; k < knots.length; k++) {
        const knot = points[knots[k]];
        if (t <= knot !== takesLeftOfKnot(points, knot)) continue;
        this.takeSample(basis, s, t - knot, site.h, true);
        this.addSample(s, site.factors, count + k, 1);
      }
    }
  }

  /** Sets `sample` to sample s of all the functions, or of the one that a knot cuts off. */
  private takeSample(basis: FloatBasis, s: number, t: number, h: number, ofKnot: boolean): void {
    const { sample, derivatives } = this;
    const { derivative } = this.fit.samples[s];
    const operator = this.operators[s];
    if (!operator) {
      if (ofKnot) basis.green(t, derivative, sample);
      else basis.derivatives(t, derivative, sample);
      return;
    }
    const count = ofKnot ? 1 : this.fit.count;
    for (let i = 0; i < count; i++) sample.values[i] = sample.errors[i] = 0;
    for (let d = derivative, scale = 1; d >= 0; d--, scale *= h) {
      const output = operator.tape.outputs[d];
      const coefficient = scale * operator.values[output];
      const doubt = Math.abs(scale) * operator.errors[output];
      // A leading coefficient of 0 marks a singular point, where it may meet an infinite derivative.
      if (d < derivative && coefficient === 0 && doubt === 0) continue;
      if (ofKnot) basis.green(t, d, derivatives);
      else basis.derivatives(t, d, derivatives);
      for (let i = 0; i < count; i++) {
        const value = derivatives.values[i];
        sample.values[i] += coefficient * value;
        sample.errors[i] += Math.abs(coefficient) * derivatives.errors[i] + doubt * Math.abs(value);
      }
    }
  }

  private addSample(s: number, factors: readonly number[], firstRow: number, rows: number): void {
    const { entries, sizes, errors, width } = this.conditions;
    const { values, errors: doubts } = this.sample;
    const terms = this.termsOf[s];
    for (let k = 0; k < terms.length; k++) {
      const factor = factors[terms[k]];
      if (factor === 0) continue;
      for (let i = 0, at = firstRow * width + this.columns[terms[k]]; i < rows; i++, at += width) {
        const term = factor * values[i];
        entries[at] += term;
        sizes[at] += Math.abs(term);
        errors[at] += Math.abs(term) + Math.abs(factor) * doubts[i];
      }
    }
  }
}
