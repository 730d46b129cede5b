export { BSplines, type DifferenceRule, knotCollocation } from "./b-splines.js";
export { bernsteinJets, denseSpace, listedJets, recurrenceJets } from "./dense-spaces.js";
export { kernelSpace } from "./kernel-space.js";
export { equalShares } from "./polynomials.js";
export { solveBasis } from "./solve.js";
export type { BasisLayout, Discretisation, Form } from "./system.js";
export { galerkin, pointCollocation } from "./weightings.js";
