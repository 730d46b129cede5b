export type { CollocationKernel, CollocationLayout, CollocationTables } from "./model.js";
export { collocationSolver } from "./solve.js";
