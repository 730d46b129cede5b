// What emitted modules import, as "splinegen/numerics". Released modules depend on these names.
export type { Arithmetic, Elementary, Matrix, Vector } from "./arithmetic.js";
export { bigArithmetic } from "./big-arithmetic.js";
export { BigFloat } from "./big-float.js";
export { float64, float64Scalars } from "./float64.js";
export { erf, erfc } from "./float64-functions.js";
export type { Failure, FailureCause, Outcome, Solution } from "./outcome.js";
export {
  answering,
  boundaryData,
  differenced,
  finiteValue,
  overrides,
  requireSamePoint,
} from "./request.js";
export { nearestRoot } from "./root.js";
export * from "./stencil/index.js";
export { vectorOf } from "./arithmetic.js";
export * from "./collocation/index.js";
export * from "./basis/index.js";
export { gaussPoints } from "./gauss.js";
export { spans } from "./spans.js";
export * from "./weights/index.js";
export type { MeshChecks } from "./checks/model.js";
export { solveChecked } from "./checks/solve.js";
export { Interpolant } from "./interpolant.js";
export * from "./restated/index.js";
export * from "./spectrum/index.js";
export * from "./branch/index.js";
export { allSolutions, type AllSolutions } from "./several/deflation.js";
