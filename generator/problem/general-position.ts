// What holds at one point in general position holds, but for a freak, everywhere.
import { add, mul, substitute, symbol } from "../expression/build.js";
import { evaluate } from "../expression/evaluate.js";
import { type Expr, fingerprint } from "../expression/tree.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import type { BigFloat } from "../../numerics/big-float.js";
import { parameterValues } from "./constants.js";
import type { Definition } from "./problem.js";

export const PROBE = bigArithmetic(60);
/** What shrinks by more than this factor when terms are subtracted is a zero. */
export const CANCELLED = 1e-50;
/** Its multiples, modulo 1, are spread evenly. */
const GOLDEN = 0.6180339887498949;

/** Evaluates with a value between 0 and 1 for all but these parameters. An integral is a sum over two points. */
export function inGeneralPosition(parameters: readonly Definition[]): (e: Expr) => BigFloat {
  const constantOf = parameterValues(parameters, PROBE);
  const drawn = new Map<string, BigFloat>();
  const valueOf = (name: string): BigFloat => {
    if (parameters.some((parameter) => parameter.name === name)) return constantOf(name);
    if (!drawn.has(name))
      drawn.set(name, PROBE.sqrt(PROBE.fromDouble(((drawn.size + 1) * GOLDEN) % 1)));
    return drawn.get(name) as BigFloat;
  };
  const inSymbols = (root: Expr, point: number): Expr =>
    substitute(root, (e) => {
      if (e.kind === "integral")
        return add(inSymbols(e.operand, 1), mul(symbol("a weight"), inSymbols(e.operand, 2)));
      return e.kind === "unknown" || e.kind === "sample"
        ? symbol(`${point} ${fingerprint(e)}`)
        : undefined;
    });
  return (e) => evaluate(inSymbols(e, 0), PROBE, valueOf);
}
