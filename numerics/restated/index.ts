export { changeOfVariable, unfolding } from "./charts.js";
export { type ValueOf, type Wording, definedQuantities, restating } from "./restating.js";
export { tableRanges } from "./table-ranges.js";
