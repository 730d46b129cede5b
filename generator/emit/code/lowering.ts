// Operations that are cheaper in another form.
import { Rational } from "../../algebra/rational.js";
import { ONE, call, valueOf } from "../../expression/build.js";
import { type Expr, children, memoised, withChildren } from "../../expression/tree.js";

/** Up to this power, repeated products are faster than `**` and as accurate. */
const PRODUCT_POWER_LIMIT = 8;

/** A function that turns small powers into products and roots, and keeps shared nodes shared. */
export function lowerer(): (e: Expr) => Expr {
  return memoised<Expr>(lowerNode);
}

function lowerNode(e: Expr, lower: (e: Expr) => Expr): Expr {
  const plain = withChildren(e, children(e).map(lower));
  const exponent = plain.kind === "binary" && plain.operator === "^" && valueOf(plain.right);
  if (!exponent || !exponent.mul(2).isInteger || exponent.abs().toNumber() > PRODUCT_POWER_LIMIT)
    return plain;
  const times = (left: Expr, right: Expr): Expr => ({ kind: "binary", operator: "*", left, right });
  const whole = (count: number): Expr => {
    if (count === 1) return plain.left;
    return count % 2 === 1
      ? times(whole(count - 1), plain.left)
      : times(whole(count / 2), whole(count / 2));
  };
  // u^(3/2) is 0 at 0 either way, and so is its derivative, 3/2 √u.
  const size = exponent.abs();
  const root = call("sqrt", plain.left);
  const power = size.isInteger
    ? whole(size.toNumber())
    : size.equals(Rational.HALF)
      ? root
      : times(whole(Math.floor(size.toNumber())), root);
  return exponent.sign < 0 ? { kind: "binary", operator: "/", left: ONE, right: power } : power;
}
