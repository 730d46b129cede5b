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
  compact,
  parametricSpline,
  exponentialSpline,
  midknotSpline,
  offstepSpline,
  exponentialFdSpline,
  secondOrderSplit,
  thirdOrderSplit,
  quinticSpline,
];
