import { type Expr, children, memoised } from "./tree.js";

/** The parts of a product at whose zeros it vanishes: not its divisors, and a power's base for the power. */
export function factorsOf(root: Expr): Expr[] {
  return memoised<Expr[]>((e, recur) => {
    if (e.kind === "negate" || (e.kind === "binary" && e.operator === "*"))
      return [...new Set(children(e).flatMap(recur))];
    return e.kind === "binary" && (e.operator === "^" || e.operator === "/") ? recur(e.left) : [e];
  })(root);
}
