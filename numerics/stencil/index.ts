export type { NodalSeries } from "./interpolation.js";
export type { UniformMesh } from "./mesh.js";
export { type StencilKernel, type StencilLayout, solveStencil } from "./solve.js";
export { weightsAtTheta } from "./theta.js";
