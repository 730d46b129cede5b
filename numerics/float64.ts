import type { Arithmetic, Scalars } from "./arithmetic.js";
import { Float64Matrix } from "./float64-matrix.js";

/** For a module that needs no matrices, and so does not carry their code. */
export const float64Scalars: Scalars<number> = {
  name: "float64",
  bits: 53,
  epsilon: Number.EPSILON,
  zero: 0,
  one: 1,
  from: (value) => +value,
  fromDouble: (value) => value,
  toNumber: (a) => a,
  format: String,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  compare: (a, b) => (a === b ? 0 : a - b),
  vector: (length) => new Float64Array(length),
  maxAbs(v, from, to, stride) {
    let largest = 0;
    for (let i = from; i < to; i += stride) {
      const size = Math.abs(v[i]);
      if (size > largest) largest = size;
      else if (size !== size) return NaN;
    }
    return largest;
  },
};

export const float64: Arithmetic<number> = {
  ...float64Scalars,
  addScaled(target, a, scale, b) {
    for (let i = 0; i < target.length; i++) target[i] = a[i] + scale * b[i];
  },
  matrix: (profile) => new Float64Matrix(profile),
};
