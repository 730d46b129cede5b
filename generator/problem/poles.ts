// Where an equation has poles in its unknowns. Newton's method can step across one, and then find a
// curve that meets the discrete equations but no differential equation, as with u/(u + K) below −K.
import { call, isZero, substitute } from "../expression/build.js";
import { isolate } from "../expression/derivative.js";
import {
  type Expr,
  children,
  contains,
  findAll,
  interner,
  memoised,
  sameExpr,
} from "../expression/tree.js";
import { uniqueBy } from "../lists.js";

/** The factors with unknowns that the residuals divide by. A solution keeps the sign of each. */
export function divisorsOf(residuals: readonly Expr[]): Expr[] {
  const intern = interner();
  const within = memoised<Expr[]>((e, recur) =>
    // A branch may be there to avoid the pole.
    e.kind === "choice" ? [] : uniqueBy([...ownDivisors(e), ...children(e).flatMap(recur)], intern),
  );
  return uniqueBy(residuals.flatMap(within), intern);
}

function ownDivisors(e: Expr): Expr[] {
  if (e.kind === "call") return e.name === "tan" ? factorsOf(call("cos", e.argument)) : [];
  if (e.kind !== "binary") return [];
  if (e.operator === "/")
    return factorsOf(e.right).filter((factor) => !isRemovable(e.left, factor));
  const isNegativePower =
    e.operator === "^" && e.right.kind === "number" && e.right.value.toNumber() < 0;
  return isNegativePower ? factorsOf(e.left) : [];
}

function factorsOf(e: Expr): Expr[] {
  if (!contains(e, ({ kind }) => kind === "unknown")) return [];
  if (e.kind === "binary" && e.operator === "*")
    return [...new Set(children(e))].flatMap(factorsOf);
  return e.kind === "binary" && e.operator === "^" ? factorsOf(e.left) : [e];
}

/** As in sin(u)/u. */
function isRemovable(numerator: Expr, factor: Expr): boolean {
  return findAll("unknown", factor).some((target) => {
    const root = isolate(factor, (e) => sameExpr(e, target));
    return root && isZero(substitute(numerator, (e) => (sameExpr(e, target) ? root : undefined)));
  });
}
