import { valueOf } from "./build.js";
import { type Expr, type FunctionName, memoised } from "./tree.js";

const NEVER_NEGATIVE: readonly FunctionName[] = ["exp", "cosh", "sqrt", "abs", "erfc"];

/** 1 or −1 for a real term whose form shows that it never has the other sign; else 0. */
export function knownSigns(isPositive: (leaf: Expr) => boolean): (e: Expr) => number {
  return memoised<number>((e, sign) => {
    if (e.kind === "number") return e.value.sign;
    if (e.kind === "negate") return -sign(e.operand);
    if (e.kind === "call") return Number(NEVER_NEGATIVE.includes(e.name));
    if (e.kind !== "binary") return Number(e.kind === "constant" || isPositive(e));
    const [left, right] = [sign(e.left), sign(e.right)];
    if (e.operator === "^")
      return Number(left > 0 || (valueOf(e.right)?.div(2).isInteger ?? false));
    if (e.operator === "*" || e.operator === "/") return left * right;
    return left === (e.operator === "+" ? right : -right) ? left : 0;
  });
}
