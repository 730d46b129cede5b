import { bsplineCollocation, cubicBspline } from "./basis/bspline-collocation.js";
import { bsplineGalerkin } from "./basis/bspline-galerkin.js";
import { galerkinCorrection } from "./basis/galerkin-correction.js";
import { petrovGalerkin } from "./basis/petrov-galerkin.js";
import { polynomialCollocation } from "./basis/polynomial-collocation.js";
import { reproducingKernelFamily } from "./basis/reproducing-kernel.js";
import { gaussCollocation } from "./element/gauss-collocation.js";
import { splineCollocation } from "./element/spline-collocation.js";
import type { Family } from "./family.js";
import { compact } from "./stencil/compact.js";
import { parametricSpline } from "./stencil/parametric-spline.js";

/** Those that are functions of a degree, an order or a basis. The others are scheme files, in catalogue/. */
export const CODED_FAMILIES: readonly Family[] = [
  gaussCollocation,
  compact,
  parametricSpline,
  splineCollocation,
  cubicBspline,
  bsplineCollocation,
  bsplineGalerkin,
  petrovGalerkin,
  polynomialCollocation,
  galerkinCorrection,
  reproducingKernelFamily,
];
