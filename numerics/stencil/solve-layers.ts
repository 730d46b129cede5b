// Stencil schemes for solutions with layers, which a graded mesh resolves or fitted weights step over.
import type { Arithmetic, Vector } from "../arithmetic.js";
import type { Failure, Outcome, Solution } from "../outcome.js";
import { requireInterval } from "../request.js";
import { type GradedMesh, gradedBreakpointKnots, gradedMesh } from "./graded-mesh.js";
import { type KnotRequest, givenKnots, mappedKnots, requestedIntervals } from "./knots.js";
import { interpolateBesideLayers } from "./layer-interpolation.js";
import { type UniformMesh, breakpointKnots, uniformMesh } from "./mesh.js";
import {
  type NodalReader,
  type StencilKernel,
  type StencilLayout,
  requireStencilSize,
  solveKernel,
} from "./solve.js";

export interface GradedSolution<T, Unknown extends string = string> extends Solution<T, Unknown> {
  /** The mesh from a to b, as a request's `nodes` takes it. */
  knots(): T[];
}

/** `map` takes t = j/n to the fraction of the interval at which knot j lies. A request's nodes replace it. */
export function solveGraded<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: StencilLayout<Unknown>,
  interval: readonly [T, T],
  request: KnotRequest<T>,
  map: (t: T, n: T) => T,
  discretise: (mesh: GradedMesh<T>) => StencilKernel<T>,
): GradedSolution<T, Unknown> | Failure {
  const n = requestedIntervals(request, layout.leastIntervals);
  requireStencilSize(real, layout, n);
  requireInterval(real, ...interval);
  const knots = request.nodes
    ? givenKnots(real, interval, request.nodes)
    : mappedKnots(real, interval, n, map);
  const mesh = gradedMesh(real, layout.grid, knots);
  const kernel = discretise(mesh);
  const breaks = gradedBreakpointKnots(real, knots, kernel.breakpoints ?? []);
  const reader = layerReader(real, layout, mesh, knots, breaks);
  const outcome = solveKernel(real, layout, mesh, kernel, reader);
  return outcome.status === "failed" ? outcome : { ...outcome, knots: () => [...knots] };
}

/** On a uniform mesh, for a scheme whose nodal values are right although a layer lies between them. */
export function solveFitted<T, Unknown extends string>(
  real: Arithmetic<T>,
  layout: StencilLayout<Unknown>,
  [a, b]: readonly [T, T],
  n: number,
  discretise: (mesh: UniformMesh<T>) => StencilKernel<T>,
): Outcome<T, Unknown> {
  requireStencilSize(real, layout, n);
  requireInterval(real, a, b);
  const mesh = uniformMesh(real, layout.grid, a, b, n);
  const knots = layout.grid === "knots" ? mesh.x : uniformMesh(real, "knots", a, b, n).x;
  const kernel = discretise(mesh);
  const breaks = breakpointKnots(real, mesh, kernel.breakpoints ?? []);
  return solveKernel(real, layout, mesh, kernel, layerReader(real, layout, mesh, knots, breaks));
}

function layerReader<T>(
  real: Arithmetic<T>,
  { order }: StencilLayout,
  mesh: UniformMesh<T>,
  knots: Vector<T>,
  breaks: readonly number[],
): NodalReader<T> {
  return {
    knot: (j) => knots[j],
    valueAt: (series, x, derivative) =>
      interpolateBesideLayers(real, { mesh, knots, series, order, breaks }, x, derivative),
  };
}
