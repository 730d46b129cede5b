import type { Arithmetic, Matrix, Profile, Vector } from "../arithmetic.js";
import { type FixedMeshSystem, ORDINARY_DIGIT_LOSS, solveFixedMesh } from "../fixed-mesh.js";
import type { Outcome } from "../outcome.js";
import { evaluationTarget, requireInterval, requireSize } from "../request.js";
import { type NodalSeries, interpolate } from "./interpolation.js";
import { type GridKind, type UniformMesh, breakpointKnots, uniformMesh } from "./mesh.js";

type ColumnRange = readonly [first: number, last: number];

/**
 * The shape of a stencil scheme's equations. The vector of unknowns holds the derivatives at the
 * left end, then `fields` values for each node, then the derivatives at the right end.
 */
export interface StencilLayout<Unknown extends string = string> {
  /** For messages; "x" by default. */
  readonly variable?: string;
  readonly unknowns: readonly Unknown[];
  readonly grid: GridKind;
  readonly order: number;
  readonly linear: boolean;
  readonly leastIntervals: number;
  readonly fields: number;
  /** The fields whose convergence is judged; the others follow from them. */
  readonly judged: readonly number[];
  readonly endValues: readonly [left: number, right: number];
  /** The largest sum of |weights| on the equation in a row, which multiplies its round-off. */
  readonly gain: number;
  /** How many of the first and of the last rows are conditions. */
  readonly conditions: readonly [left: number, right: number];
  /** The columns of each row, counted from its diagonal. Interior rows repeat. */
  readonly leftRows: readonly ColumnRange[];
  readonly interiorRows: readonly ColumnRange[];
  readonly rightRows: readonly ColumnRange[];
}

/** The emitted part: the equations on one mesh. */
export interface StencilKernel<T> {
  readonly breakpoints?: readonly T[];
  start(z: Vector<T>): void;
  residual(z: Vector<T>, r: Vector<T>): void;
  jacobian(z: Vector<T>, matrix: Matrix<T>): void;
  series(z: Vector<T>): NodalSeries<T>[];
}

/** About 4 GB of matrix in float64. */
const STENCIL_ENTRY_LIMIT = 5e8;
/** The measured share of that at which a whole solve, with its second mesh, stays within 2 GB. */
const STENCIL_2_GB = { float64: 0.3, big: 0.14 };

/** How a solution is read off its nodal values. */
export interface NodalReader<T> {
  knot(j: number): T;
  /** `series` are those of one unknown, by rising derivative. */
  valueAt(series: readonly NodalSeries<T>[], x: T, derivative: number): T;
}

export function solveStencil<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: StencilLayout<Unknown>,
  [a, b]: readonly [T, T],
  n: number,
  discretise: (mesh: UniformMesh<T>) => StencilKernel<T>,
): Outcome<T, Unknown> {
  requireStencilSize(real, layout, n);
  requireInterval(real, a, b);
  const mesh = uniformMesh(real, layout.grid, a, b, n);
  const kernel = discretise(mesh);
  const breaks = breakpointKnots(real, mesh, kernel.breakpoints ?? []);
  return solveKernel(real, layout, mesh, kernel, {
    knot: (j) => real.add(a, real.mul(mesh.h, real.from(j))),
    valueAt: (series, x, derivative) =>
      interpolate(real, { mesh, series, order: layout.order, breaks }, x, derivative),
  });
}

export function requireStencilSize<T>(real: Arithmetic<T>, layout: StencilLayout, n: number): void {
  const entriesPerNode = layout.interiorRows.reduce(
    (sum, [first, last]) => sum + last - 2 * first + 1,
    0,
  );
  // A big float takes some 100 bytes besides its digits.
  const cost = real.bits > 53 ? (100 + real.bits / 8) / 4 : 1;
  requireSize(
    n,
    layout.leastIntervals,
    Math.floor(STENCIL_ENTRY_LIMIT / (cost * (entriesPerNode + 8))),
    real.bits > 53 ? STENCIL_2_GB.big : STENCIL_2_GB.float64,
  );
}

export function solveKernel<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: StencilLayout<Unknown>,
  mesh: UniformMesh<T>,
  kernel: StencilKernel<T>,
  reader: NodalReader<T>,
): Outcome<T, Unknown> {
  const { a, b, n } = mesh;
  const z = real.vector(layout.endValues[0] + layout.fields * mesh.x.length + layout.endValues[1]);
  kernel.start(z);
  const result = solveFixedMesh(
    real,
    stencilSystem(real, layout, mesh, kernel, z.length),
    z,
    layout.variable,
  );
  if (result.status === "failed") return result;

  const lost = Math.round(Math.log10(layout.gain));
  if (lost > ORDINARY_DIGIT_LOSS && real.bits <= 53) {
    result.warnings.push(
      `This scheme's weights are large enough to cost float64 up to ${lost} digits; use --digits.`,
    );
  }
  const all = kernel.series(z);
  const seriesOf = layout.unknowns.map((_, unknown) =>
    all.filter((series) => series.unknown === unknown).sort((p, q) => p.derivative - q.derivative),
  );
  return {
    status: "solved",
    intervals: n,
    iterations: result.iterations,
    parameters: {},
    warnings: result.warnings,
    nodes(derivative = 0) {
      if (layout.grid !== "midpoints") return listed(mesh.x, 0);
      const series = seriesOf[0].find((known) => known.derivative === derivative);
      if (!series || series.midpoints) return listed(mesh.x, 1);
      return Array.from({ length: n - 1 }, (_, i) => reader.knot(i + 1));
    },
    evaluate(unknown, point, derivative = 0) {
      const x = real.from(point);
      const series =
        seriesOf[evaluationTarget(real, layout.unknowns, unknown, [a, x, b], derivative)];
      return reader.valueAt(series, x, derivative);
    },
  };
}

/** Several times faster than Array.from, on a million nodes. */
function listed<T>(v: Vector<T>, margin: number): T[] {
  const list = new Array<T>(v.length - 2 * margin);
  for (let i = 0; i < list.length; i++) list[i] = v[i + margin];
  return list;
}

function stencilSystem<T>(
  real: Arithmetic<T>,
  layout: StencilLayout,
  mesh: UniformMesh<T>,
  kernel: StencilKernel<T>,
  size: number,
): FixedMeshSystem<T> {
  const { fields, endValues, conditions } = layout;
  const matrix = real.matrix(stencilProfile(layout, size));
  return {
    linear: layout.linear,
    matrix,
    residual: kernel.residual,
    jacobian: (z) => kernel.jacobian(z, matrix),
    norms: (v) =>
      layout.judged.map((field) =>
        real.maxAbs(v, endValues[0] + field, size - endValues[1], fields),
      ),
    placeOf(row) {
      if (row < layout.leftRows.length) return real.toNumber(mesh.a);
      if (row >= size - layout.rightRows.length) return real.toNumber(mesh.b);
      const reach = layout.interiorRows[(row - layout.leftRows.length) % fields][1];
      // The first row to meet a bad node meets it with its last column.
      return real.toNumber(
        mesh.x[Math.min(mesh.last, Math.floor((row + reach - endValues[0]) / fields))],
      );
    },
    load() {
      const load = real.vector(size);
      for (let row = conditions[0]; row < size - conditions[1]; row++) load[row] = real.one;
      return load;
    },
  };
}

export function stencilProfile(
  { leftRows, interiorRows, rightRows }: StencilLayout,
  size: number,
): Profile {
  const [first, last] = [new Int32Array(size), new Int32Array(size)];
  const rightStart = size - rightRows.length;
  for (let row = 0; row < size; row++) {
    const range =
      row < leftRows.length
        ? leftRows[row]
        : row < rightStart
          ? interiorRows[(row - leftRows.length) % interiorRows.length]
          : rightRows[row - rightStart];
    first[row] = row + range[0];
    last[row] = row + range[1];
  }
  return { first, last };
}
