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
import { exponentialSpline } from "./stencil/exponential-spline.js";
import { midknotSpline } from "./stencil/midknot-spline.js";
import { offstepSpline } from "./stencil/offstep-spline.js";
import { parametricSpline } from "./stencil/parametric-spline.js";
import { quinticSpline } from "./stencil/quintic-spline.js";
import { exponentialFdSpline, secondOrderSplit } from "./stencil/second-order-split.js";
import { thirdOrderSplit } from "./stencil/third-order-split.js";

export const FAMILIES: readonly Family[] = [
  gaussCollocation,
  compact,
  parametricSpline,
  exponentialSpline,
  midknotSpline,
  offstepSpline,
  exponentialFdSpline,
  secondOrderSplit,
  thirdOrderSplit,
  quinticSpline,
  splineCollocation,
  cubicBspline,
  bsplineCollocation,
  bsplineGalerkin,
  petrovGalerkin,
  polynomialCollocation,
  galerkinCorrection,
  reproducingKernelFamily,
];
