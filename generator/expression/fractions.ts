// Trees as quotients of polynomials, and those as products that a paper would print.
import { Fraction, primitivePart, signedContent } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { range } from "../lists.js";
import { ONE, div, fromPolynomial, mul, num, pow, valueOf } from "./build.js";
import { type Expr, memoised } from "./tree.js";

/** Undefined unless the tree is a rational function of its symbols. */
export function toFraction(root: Expr): Fraction | undefined {
  return memoised<Fraction | undefined>((e, of) => {
    if (e.kind === "number") return new Fraction(e.value);
    if (e.kind === "symbol") return new Fraction(Polynomial.symbol(e.name));
    if (e.kind === "negate") return of(e.operand)?.neg();
    if (e.kind !== "binary") return undefined;
    const [left, right] = [of(e.left), of(e.right)];
    if (!left || !right) return undefined;
    if (e.operator === "+" || e.operator === "-")
      return left.add(e.operator === "+" ? right : right.neg());
    if (e.operator === "*") return left.mul(right);
    if (e.operator === "/") return right.numerator.isZero ? undefined : left.mul(right.pow(-1));
    const exponent = valueOf(e.right);
    return exponent?.isInteger && !left.numerator.isZero
      ? left.pow(exponent.toNumber())
      : undefined;
  })(root);
}

/** Coefficients up to this size are tried in linear factors: enough for sums of neighbouring steps. */
const LARGEST_TRIED = 3;
const MOST_SYMBOLS_TRIED = 2;

/** With its small linear factors drawn out, which also spares its value the cancellation among them. */
export function factored({ numerator, denominator }: Fraction): Expr {
  if (numerator.isZero) return num(0);
  const scale = signedContent(numerator);
  const [above, below] = [primitivePart(numerator), denominator].map(product);
  return div(mul(num(scale.numerator), above), mul(num(scale.denominator), below));
}

function product(value: Polynomial): Expr {
  let [rest, result] = [value, ONE];
  for (const factor of linearCandidates(value.symbols)) {
    let power = 0;
    for (let next; (next = rest.dividedBy(factor)); power++) rest = next;
    result = mul(result, pow(descending(factor), num(power)));
  }
  return mul(result, descending(rest));
}

export function descending({ monomials }: Polynomial): Expr {
  return fromPolynomial({ monomials: monomials.toReversed() });
}

function linearCandidates(names: readonly string[]): Polynomial[] {
  const symbols = names.map((name) => Polynomial.symbol(name));
  if (names.length > MOST_SYMBOLS_TRIED) return symbols;
  const sizes = [0, ...range(1, LARGEST_TRIED).flatMap((size) => [-size, size])];
  const sums = [...symbols, Polynomial.ONE].reduce(
    (partial, part) => partial.flatMap((sum) => sizes.map((size) => sum.add(part.mul(size)))),
    [Polynomial.ZERO],
  );
  return sums.filter((sum) => !sum.constant && signedContent(sum).equals(Rational.ONE));
}
