// A stencil scheme's own eigenvalues: the values at which its matrix on one mesh is singular.
import { type Arithmetic, sizeOf } from "../arithmetic.js";
import type { Failure, Outcome, Solution } from "../outcome.js";
import { answering } from "../request.js";
import { type Presenter, presented } from "../restated/restating.js";
import type { UniformMesh } from "../stencil/mesh.js";
import type { StencilKernel, StencilLayout } from "../stencil/solve.js";
import { ritzValues } from "./arnoldi.js";
import { settleCluster } from "./inverse-iteration.js";
import { MatrixPencil } from "./matrix-pencil.js";
import { TELLING_SHARE, reciprocalRoot } from "./mode-scaling.js";
import {
  type Eigenvalue,
  type IndexOrder,
  ODD_SHARE,
  type SpectrumOutcome,
  indicesOf,
  multiplicityIn,
} from "./model.js";
import { type RitzPair, Slices } from "./slices.js";

export interface StencilSpectrumRequest {
  readonly index?: readonly number[];
  readonly order?: IndexOrder;
  readonly parameters?: object;
}

export interface StencilSpectrumModule<
  T,
  P,
  Unknown extends string,
  Request,
  Mesh,
> extends Presenter<T, P, Unknown> {
  readonly real: Arithmetic<T>;
  readonly layout: StencilLayout;
  readonly eigenvalue: string;
  readonly constantsOf: (request: Request) => P;
  readonly discretise: (p: P, mesh: Mesh) => StencilKernel<T>;
  /** Solves any equations on the request's mesh. */
  readonly onMesh: (
    request: Request,
    p: P,
    equations: (mesh: Mesh) => StencilKernel<T>,
  ) => Outcome<T>;
}

/** Arnoldi's starts and steps, for the first run and the second; and the further steps for each try in vain. */
const MATRIX_RUNS = { starts: [2, 3], steps: [48, 60], perTry: 8 };
/** Below this share of the mesh's own scale, on the wrong side of 0, an eigenvalue belongs to the scheme and not to the problem. */
const SPURIOUS_SHARE = 1 / 4;
/** Values within so many units of the mesh's round-off are one multiple eigenvalue. */
const SAME_VALUE_UNITS = 1000;

/** The `spectrum` of a module with a stencil scheme. */
export function stencilSpectrum<
  T,
  P,
  Unknown extends string,
  Request extends StencilSpectrumRequest,
  Mesh extends UniformMesh<T>,
>(
  module: StencilSpectrumModule<T, P, Unknown, Request, Mesh>,
  request: Request,
): SpectrumOutcome<T, Unknown> {
  return answering(() => {
    const { real, layout, constantsOf, discretise, onMesh } = module;
    const indices = indicesOf(request.index);
    const constantsAt = (value: T): P =>
      constantsOf({
        ...request,
        parameters: { ...request.parameters, [module.eigenvalue]: value },
      });
    let mesh: Mesh | undefined;
    /** Any nodal values become a solution, as that of the equations z = values. */
    const solutionOf = (p: P, valueAt: (i: number) => T): Outcome<T> =>
      onMesh(request, p, (given) => ({
        ...discretise(p, (mesh = given)),
        start: (z) => z.fill(real.zero),
        residual(z, r) {
          for (let i = 0; i < z.length; i++) r[i] = real.sub(z[i], valueAt(i));
        },
        jacobian(z, { entries, rowStart }) {
          entries.fill(real.zero);
          for (let i = 0; i < z.length; i++) entries[rowStart[i] + i] = real.one;
        },
      }));
    const blank = solutionOf(constantsAt(real.zero), () => real.zero);
    if (blank.status === "failed") return blank;
    const kernelAt = (value: T): StencilKernel<T> => discretise(constantsAt(value), mesh as Mesh);
    const pencil = new MatrixPencil(real, layout, (mesh as Mesh).x.length, kernelAt);
    const order = request.order ?? likelyOrder(pencil);
    pencil.sign = order === "falling" ? -1 : 1;
    const slices = slicesOf(pencil, order);

    const eigenvalues: Eigenvalue<T, Unknown>[] = [];
    for (const [position, index] of indices.entries()) {
      const located = slices.locate(index);
      if ("status" in located) return { ...located, eigenvalues };
      if ("count" in located) {
        const missing = indices.slice(position);
        return { status: "solved", order, eigenvalues, missing, ...located, warnings: [] };
      }
      const members: { readonly value: T; readonly z: readonly T[] }[] = [];
      const middle = real.fromDouble((located.low + located.high) / 2);
      const starts = Array.from({ length: located.size }, () => middle);
      const trouble = settleCluster(
        pencil,
        { ...located, noise: pencil.scale },
        starts,
        ({ value }) => members.push({ value: pencil.signed(value), z: [...pencil.latest] }),
      );
      if (trouble)
        return { ...trouble, reason: `At index ${index}: ${trouble.reason}`, eigenvalues };
      members.sort((p, q) => pencil.sign * real.compare(p.value, q.value));
      const { value, z } = members[index - located.first];
      const p = constantsAt(value);
      const raw = solutionOf(p, (i) => z[i]);
      if (raw.status === "failed") return raw;
      const factor = normalisingFactor(real, layout, raw, mesh as Mesh);
      const mode = presented(
        module,
        p,
        solutionOf(p, (i) => real.mul(factor, z[i])),
      );
      if (mode.status === "failed") return mode;
      const values = members.map((member) => member.value);
      const alike = SAME_VALUE_UNITS * real.epsilon * pencil.scale;
      const multiplicity = multiplicityIn(real, values, value, alike);
      eigenvalues.push({ index, value, evidence: "matrix", multiplicity, mode });
    }
    return { status: "solved", order, eigenvalues, missing: [], warnings: [] };
  });
}

/** The side of 0 that has most of the eigenvalues near it. */
function likelyOrder<T>(pencil: MatrixPencil<T>): IndexOrder {
  const values = ritzValues(pencil, ODD_SHARE, MATRIX_RUNS.starts[0], MATRIX_RUNS.steps[0]);
  const balance = "status" in values ? 0 : values.reduce((sum, [re]) => sum + Math.sign(re), 0);
  return balance < 0 ? "falling" : "rising";
}

function slicesOf<T>(pencil: MatrixPencil<T>, order: IndexOrder): Slices {
  const pair: RitzPair = (shift, _, tries) => {
    const [first, second] = MATRIX_RUNS.steps.map((steps, run) =>
      ritzValues(pencil, shift, MATRIX_RUNS.starts[run], steps + MATRIX_RUNS.perTry * tries),
    );
    return "status" in first ? first : "status" in second ? (second as Failure) : [first, second];
  };
  const start = -ODD_SHARE * pencil.lowestScale;
  const floor =
    order === "nonnegative" ? Math.sqrt(Number.EPSILON) * start : -SPURIOUS_SHARE * pencil.scale;
  const range = { start: Math.max(start, floor), floor, ceiling: Infinity, mayEnd: true };
  return new Slices(pair, range, pencil.sign);
}

/** By the trapezoidal rule on the scheme's own points. */
function normalisingFactor<T>(
  real: Arithmetic<T>,
  { unknowns }: StencilLayout,
  mode: Solution<T>,
  { a, b }: UniformMesh<T>,
): T {
  const points = [a, ...mode.nodes(), b];
  const values = unknowns.flatMap((name) => points.map((x) => mode.evaluate(name, x)));
  const twice = values.reduce((sum, value, at) => {
    const i = at % points.length;
    const width = real.sub(points[Math.min(i + 1, points.length - 1)], points[Math.max(i - 1, 0)]);
    return real.add(sum, real.mul(width, real.mul(value, value)));
  }, real.zero);
  const least =
    TELLING_SHARE * values.reduce((peak, value) => Math.max(peak, sizeOf(real, value)), 0);
  const first = real.toNumber(values.find((value) => sizeOf(real, value) > least) ?? real.one);
  const root = reciprocalRoot(real, real.mul(twice, real.fromDouble(0.5)));
  return first < 0 ? real.neg(root) : root;
}
