// What an emitted module calls to find a row's weights as it runs.
export { seriesWeight, wideWeights } from "./closed-forms.js";
export type { Fit } from "./fit.js";
export { fittedWeights } from "./fitted.js";
export { finiteWeight } from "./refusal.js";
export { solvedWeights } from "./solved.js";
export type { Formulas } from "./tape.js";
