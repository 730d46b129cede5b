export type { GradedMesh } from "./graded-mesh.js";
export type { NodalSeries } from "./interpolation.js";
export type { UniformMesh } from "./mesh.js";
export { type StencilKernel, type StencilLayout, solveStencil } from "./solve.js";
export { solveFitted, solveGraded } from "./solve-layers.js";
export { weightsAtTheta } from "./theta.js";
