export { branchSolver } from "./branch.js";
export type {
  BranchEvent,
  BranchOutcome,
  BranchPoint,
  BranchOptions,
  Measure,
  SideBranch,
} from "./model.js";
