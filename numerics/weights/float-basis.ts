// Bases of a fit's space in doubles, as functions of t, where the point is x + t h.
import { type FitSite, type RecordedFit, fallingFactor } from "./fit.js";
import { type BoundedDoubles, FloatTape } from "./float-tape.js";

export interface FloatBasis {
  /** Moves to a row. Returns false if this basis cannot serve it. */
  moveTo(site: FitSite<number>): boolean;
  /** The d-th derivatives of all the functions. */
  derivatives(t: number, d: number, into: BoundedDoubles): void;
  /** The d-th derivative of the function that a knot cuts off, at a distance t from the knot. */
  green(t: number, d: number, into: BoundedDoubles): void;
}

/** The rounding in x + t h, in units. */
export function positionError({ x, h }: FitSite<number>, t: number): number {
  return t === 0 ? 0 : Math.abs(t * h) + Math.abs(x + t * h);
}

/** The functions as they are written, which serves where they differ enough over the row. */
export function writtenBasis(fit: RecordedFit): FloatBasis {
  const functions = (fit.functions ?? []).map((tape) => new FloatTape(tape));
  const green = fit.green.map((tape) => new FloatTape(tape));
  let site: FitSite<number>;
  const copyOutputs = (from: FloatTape, d: number, into: BoundedDoubles): void => {
    let scale = 1;
    for (let i = 0; i < d; i++) scale *= site.h;
    const { outputs } = from.tape;
    for (let i = 0; i < outputs.length; i++) {
      into.values[i] = scale * from.values[outputs[i]];
      into.errors[i] = Math.abs(scale) * from.errors[outputs[i]];
    }
  };
  return {
    moveTo(next) {
      site = next;
      return true;
    },
    derivatives(t, d, into) {
      functions[d].run(site.x + t * site.h, positionError(site, t), site.inputs);
      copyOutputs(functions[d], d, into);
    },
    green(t, d, into) {
      green[d].run(t * site.h, Math.abs(t * site.h), site.inputs);
      copyOutputs(green[d], d, into);
    },
  };
}

/**
 * Newton's polynomials 1, (t − z₀), (t − z₀)(t − z₁), … on the row's own points. They make the
 * conditions nearly triangular, where the powers of t would lose digits in a wide or uneven row.
 */
export function newtonBasis({ count, samples }: RecordedFit): FloatBasis {
  const nodes = new Float64Array(samples.length);
  let nodeCount = 0;
  const highest = Math.max(...samples.map(({ derivative }) => derivative));
  const [jet, sizes] = [new Float64Array(highest + 1), new Float64Array(highest + 1)];
  return {
    moveTo({ points }) {
      // The distinct points, from the middle outwards.
      nodeCount = 0;
      for (let s = 0; s < samples.length; s++) {
        const point = points[s];
        if (points.indexOf(point) < s) continue;
        let at = nodeCount++;
        for (; at > 0 && Math.abs(nodes[at - 1]) > Math.abs(point); at--) nodes[at] = nodes[at - 1];
        nodes[at] = point;
      }
      return nodeCount > 0;
    },
    derivatives(t, d, { values, errors }) {
      for (let k = 0; k <= d; k++) jet[k] = sizes[k] = k === 0 ? 1 : 0;
      for (let i = 0, node = 0; i < count; i++) {
        values[i] = jet[d];
        errors[i] = sizes[d];
        const gap = t - nodes[node];
        if (++node === nodeCount) node = 0;
        for (let k = d; k > 0; k--) {
          jet[k] = gap * jet[k] + k * jet[k - 1];
          sizes[k] = Math.abs(gap) * sizes[k] + k * sizes[k - 1];
        }
        jet[0] *= gap;
        sizes[0] = Math.abs(jet[0]);
      }
    },
    green(t, d, { values, errors }) {
      let value = fallingFactor(count - 1, d);
      for (let i = d; i < count - 1; i++) value *= t;
      values[0] = value;
      errors[0] = Math.abs(value);
    },
  };
}
