/** A Float64Array, or an array of big floats. */
export interface Vector<T> extends Iterable<T> {
  readonly length: number;
  [index: number]: T;
  fill(value: T): unknown;
}

/**
 * Where a sparse matrix may have entries: row i covers columns first[i] … last[i]. Banded, almost
 * block diagonal and dense matrices are all of this kind.
 */
export interface Profile {
  readonly first: Int32Array;
  readonly last: Int32Array;
}

/** A square matrix that is factored in place. Entry (i, j) is `entries[rowStart[i] + j]`. */
export interface Matrix<T> {
  readonly entries: Vector<T>;
  readonly rowStart: Int32Array;
  /** LU with scaled partial pivoting. Returns the column at which it broke down, or -1. */
  factor(): number;
  /** Overwrites the right side with the solution. */
  solve(rightSide: Vector<T>): void;
}

/**
 * What drivers need of a number type. Emitted float64 kernels use operators instead, and the
 * operations on whole vectors are here so that each type has its own tight loop.
 */
export interface Scalars<T> {
  /** For messages: "float64", "60-digit arithmetic". */
  readonly name: string;
  readonly bits: number;
  /** The spacing of numbers just above 1. */
  readonly epsilon: number;
  readonly zero: T;
  readonly one: T;
  /** A number stands for the decimal that it prints as, so 0.1 is 1/10 at every precision. */
  from(value: T | number | string): T;
  /** The double's binary value, which is faster where the last digits do not matter. */
  fromDouble(value: number): T;
  toNumber(a: T): number;
  /** All the digits that the arithmetic carries. */
  format(a: T): string;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  neg(a: T): T;
  /** Negative, zero or positive as a is below, at or above b; NaN if either is undefined. */
  compare(a: T, b: T): number;
  vector(length: number): Vector<T>;
  /** The largest |v[i]| for i = from, from + stride, … below `to`; NaN if one is undefined. */
  maxAbs(v: Vector<T>, from: number, to: number, stride: number): number;
}

/** With what a global Newton iteration needs besides. */
export interface Arithmetic<T> extends Scalars<T> {
  /** target = a + scale × b */
  addScaled(target: Vector<T>, a: Vector<T>, scale: number, b: Vector<T>): void;
  matrix(profile: Profile): Matrix<T>;
}

export const FUNCTION_NAMES = [
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
  "exp",
  "log",
  "sqrt",
  "abs",
  "erf",
] as const;

/** Written with the others, these would lose digits or a part of their domain. Only problems have them. */
export const SPECIAL_NAMES = ["erfc", "expm1", "log1p", "cbrt"] as const;

export type FunctionName = (typeof FUNCTION_NAMES | typeof SPECIAL_NAMES)[number];

/** An arithmetic with everything that an expression can name. */
export interface Elementary<T> extends Arithmetic<T>, Record<FunctionName, (a: T) => T> {
  readonly pi: T;
  pow(base: T, exponent: T): T;
  /** The quotient, rounded once. */
  ratio(numerator: bigint, denominator: bigint): T;
}

/** A table of an emitted module, as a vector. */
export function vectorOf<T>(real: Scalars<T>, values: readonly (T | number | string)[]): Vector<T> {
  const vector = real.vector(values.length);
  values.forEach((value, i) => (vector[i] = real.from(value)));
  return vector;
}

/** |a|, as a double. */
export function sizeOf<T>(real: Scalars<T>, a: T): number {
  return Math.abs(real.toNumber(a));
}

/** |a − b|, as a double. */
export function gapOf<T>(real: Scalars<T>, a: T, b: T): number {
  return Math.abs(real.toNumber(real.sub(a, b)));
}
