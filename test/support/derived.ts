import { readFormula } from "../../generator/audit/read.js";
import { derive } from "../../src/index.js";

/** The rows and estimates of many families, each once. */
export function derivedFormulas() {
  const derived = [
    ...[1, 2, 3].map((k) => derive("parametric-spline", { set: { k } })),
    ...[
      [1, 4],
      [2, 2],
      [3, 4],
      [4, 6],
      [5, 2],
    ].map(([m, order]) => derive("compact", { set: { m, order, "lower-derivatives": true } })),
    ...[
      "exponential-spline",
      "midknot-spline",
      "offstep-spline",
      "third-order-split",
      "quintic-spline",
      "cubic-bspline",
    ].map((family) => derive(family)),
  ];
  return [
    ...new Set(
      derived
        .flatMap(({ relations, formulas: others }) => [...relations, ...others])
        .map(({ formula }) => formula),
    ),
  ];
}

/** Of a formula in plain notation, whatever the order of its terms. */
export const weightsOf = (text) =>
  readFormula({ text })
    .entries.map(
      ({ side, derivative, at, power, weight }) =>
        `${side} ${derivative} ${at} ${power} ${weight.constant}`,
    )
    .sort();
