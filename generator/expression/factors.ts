import { type Expr, children } from "./tree.js";

/** The parts of a product at whose zeros it vanishes: not its divisors, and a power's base for the power. */
export function factorsOf(e: Expr): Expr[] {
  if (e.kind === "negate" || (e.kind === "binary" && e.operator === "*"))
    return children(e).flatMap(factorsOf);
  return e.kind === "binary" && (e.operator === "^" || e.operator === "/")
    ? factorsOf(e.left)
    : [e];
}
