import { Polynomial } from "../algebra/polynomial.js";
import { Rational, factorial } from "../algebra/rational.js";
import { Series } from "../algebra/series.js";
import { InputError } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { call, div, valueOf } from "./build.js";
import { toText } from "./print.js";
import { toPolynomial } from "./to-polynomial.js";
import { type Expr, type FunctionName, contains, memoised } from "./tree.js";

/** The derivatives at 0 of the functions that spline spaces give rise to; they repeat with period 4. */
const DERIVATIVES_AT_ZERO: Partial<Record<FunctionName, readonly number[]>> = {
  exp: [1, 1, 1, 1],
  sin: [0, 1, 0, -1],
  cos: [1, 0, -1, 0],
  sinh: [0, 1, 0, 1],
  cosh: [1, 0, 1, 0],
};
const QUOTIENTS: Partial<Record<FunctionName, readonly [FunctionName, FunctionName]>> = {
  tan: ["sin", "cos"],
  tanh: ["sinh", "cosh"],
};
/** How many terms a closed form may cancel. */
const CANCELLATION_LIMIT = 96;

/** The Laurent expansion in a symbol, with every term below the given power. */
export function toSeries(
  root: Expr,
  name: string,
  below: number,
  other?: (e: Expr) => Polynomial,
): Polynomial {
  for (let spare = 6; spare <= CANCELLATION_LIMIT; spare *= 2) {
    const series = expanded(root, name, below + spare, other);
    if (series && series.precision >= below) return series.truncated(name, below);
  }
  throw new InputError(`This has no series in ${name}: a denominator seems to be zero.`);
}

function expanded(
  root: Expr,
  name: string,
  length: number,
  other?: (e: Expr) => Polynomial,
): Series | undefined {
  const constant = (value: Polynomial): Series => Series.monomial(value, 0, length);
  const minusOne = Polynomial.from(-1);
  return memoised<Series | undefined>((e, of) => {
    if (!contains(e, (part) => part.kind === "symbol" && part.name === name))
      return constant(toPolynomial(e, other));
    if (e.kind === "symbol") return Series.monomial(Polynomial.ONE, 1, length);
    if (e.kind === "negate") return of(e.operand)?.scale(minusOne);
    if (e.kind === "call") {
      const [quotient, derivatives] = [QUOTIENTS[e.name], DERIVATIVES_AT_ZERO[e.name]];
      if (quotient) return of(div(call(quotient[0], e.argument), call(quotient[1], e.argument)));
      const argument = of(e.argument);
      if (!argument) return undefined;
      if (derivatives && argument.low > 0) {
        let [total, power] = [constant(Polynomial.from(derivatives[0])), argument];
        for (let r = 1; r < length; r++, power = power.mul(argument)) {
          if (derivatives[r % 4] !== 0)
            total = total.add(
              power.scale(Polynomial.from(Rational.of(derivatives[r % 4], factorial(r)))),
            );
        }
        return new Series(total.low, total.terms.slice(0, length - total.low));
      }
    }
    if (e.kind === "binary") {
      const exponent = e.operator === "^" ? valueOf(e.right) : undefined;
      const [left, right] = [of(e.left), exponent ? constant(Polynomial.ONE) : of(e.right)];
      if (!left || !right) return undefined;
      if (e.operator === "+" || e.operator === "-")
        return left.add(e.operator === "+" ? right : right.scale(minusOne));
      if (e.operator === "*") return left.mul(right);
      if (e.operator === "/") return right.reciprocal()?.mul(left);
      if (exponent?.isInteger && exponent.abs().toNumber() <= LIMITS.derivativeOrder) {
        const power = Array.from({ length: exponent.abs().toNumber() }).reduce<Series>(
          (product) => product.mul(left),
          right,
        );
        return exponent.sign < 0 ? power.reciprocal() : power;
      }
    }
    throw new InputError(
      `${toText(e)} cannot be expanded in ${name}. Use whole powers, and exp, sin, cos, tan or their hyperbolic forms of a multiple of ${name}.`,
    );
  })(root);
}
