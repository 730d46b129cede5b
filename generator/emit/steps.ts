// Powers of a step, as the constants h, h2, h3, …
import { ONE, div, mul, symbol } from "../expression/build.js";
import type { Expr } from "../expression/tree.js";
import { range } from "../lists.js";
import type { Statement } from "./code/nodes.js";
import { define } from "./code/statements.js";

export function stepCode(power: number, name = "h"): Expr {
  if (power < 0) return div(ONE, stepCode(-power, name));
  return power === 0 ? ONE : symbol(power === 1 ? name : `${name}${power}`);
}

export function stepDefinitions(highest: number, name = "h"): Statement[] {
  return range(2, highest).map((power) =>
    define(
      `${name}${power}`,
      mul(stepCode(Math.floor(power / 2), name), stepCode(Math.ceil(power / 2), name)),
    ),
  );
}
