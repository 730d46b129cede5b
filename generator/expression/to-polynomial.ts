import { Polynomial } from "../algebra/polynomial.js";
import { InputError } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { tooLarge } from "./build.js";
import { toText } from "./print.js";
import { type Expr, memoised } from "./tree.js";

/**
 * Multiplies a tree out. `other` gives a meaning to the nodes that have none as polynomials:
 * calls, constants, quotients by a sum and fractional powers.
 */
export function toPolynomial(
  root: Expr,
  other: (e: Expr) => Polynomial = notPolynomial,
): Polynomial {
  return memoised<Polynomial>((e, of) => {
    if (e.kind === "number") return Polynomial.from(e.value);
    if (e.kind === "symbol") return Polynomial.symbol(e.name);
    if (e.kind === "negate") return of(e.operand).neg();
    if (e.kind !== "binary") return other(e);
    const [left, right] = [of(e.left), of(e.right)];
    switch (e.operator) {
      case "+":
        return left.add(right);
      case "-":
        return left.sub(right);
      case "*":
        return bounded(left.mul(right));
      case "/":
        if (right.isZero) throw new InputError("This divides by zero.");
        return right.monomials.length === 1 ? bounded(left.mul(right.pow(-1))) : other(e);
      case "^": {
        const exponent = right.constant?.isInteger ? right.constant.toNumber() : undefined;
        if (exponent === undefined || (exponent < 0 && left.monomials.length !== 1))
          return other(e);
        if (Math.abs(exponent) * digitsPerPower(left) > LIMITS.exactDigits) throw tooLarge();
        if (left.monomials.length > 1 && exponent > LIMITS.derivativeOrder) {
          throw new InputError(`The limit on the power of a sum is ${LIMITS.derivativeOrder}.`);
        }
        return bounded(left.pow(exponent));
      }
    }
  })(root);
}

function digitsOf({ monomials }: Polynomial): number {
  return Math.max(0, ...monomials.map(({ coefficient }) => coefficient.digits));
}

/** At the least, as `digitsOf` may be a bit too high. A name costs as 10 does, and 0 or 1 as 2 does. */
function digitsPerPower(base: Polynomial): number {
  const bit = Math.log10(2);
  return Math.max(base.constant ? bit : 1, digitsOf(base) - bit);
}

function bounded(value: Polynomial): Polynomial {
  if (digitsOf(value) > LIMITS.exactDigits) throw tooLarge();
  return value;
}

function notPolynomial(e: Expr): never {
  throw new InputError(
    `Only rational numbers and names can stand here, not ${toText(e, "index")}.`,
  );
}
