// Constructors that fold constants, zeros, ones and signs. They never regroup a sum, because the
// order of operations in a residual is chosen for its round-off.
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational, type RationalLike } from "../algebra/rational.js";
import { InputError } from "../input-error.js";
import { LIMITS } from "../limits.js";
import {
  type Comparison,
  type Expr,
  type FunctionName,
  type Operator,
  children,
  memoised,
  withChildren,
} from "./tree.js";

export function num(value: RationalLike): Expr {
  return { kind: "number", value: Rational.from(value) };
}

export const ZERO = num(0);
export const ONE = num(1);
export const PI: Expr = { kind: "constant", name: "pi" };

export function symbol(name: string): Expr {
  return { kind: "symbol", name };
}

export function unknown(name: string, order = 0): Expr {
  return { kind: "unknown", name, order };
}

export function sample(name: string, order: number, at: Expr): Expr {
  return { kind: "sample", name, order, at };
}

export function valueOf(e: Expr): Rational | undefined {
  return e.kind === "number" ? e.value : undefined;
}

export function isZero(e: Expr): boolean {
  return valueOf(e)?.isZero ?? false;
}

function binary(operator: Operator, left: Expr, right: Expr): Expr {
  return { kind: "binary", operator, left, right };
}

function folded(value: Rational): Expr {
  if (value.digits > LIMITS.exactDigits) throw tooLarge();
  return num(value);
}

export function tooLarge(): InputError {
  return new InputError(
    `An exact number here has more than ${LIMITS.exactDigits} digits, which is the limit.`,
  );
}

/** −e, if e begins with a minus sign that can simply be dropped. */
function unsigned(e: Expr): Expr | undefined {
  if (e.kind === "negate") return e.operand;
  if (e.kind === "number") return e.value.sign < 0 ? num(e.value.neg()) : undefined;
  return undefined;
}

export function neg(a: Expr): Expr {
  if (a.kind === "number") return num(a.value.neg());
  return a.kind === "negate" ? a.operand : { kind: "negate", operand: a };
}

export function add(a: Expr, b: Expr): Expr {
  const [p, q, minusB] = [valueOf(a), valueOf(b), unsigned(b)];
  if (p && q) return folded(p.add(q));
  if (p?.isZero || q?.isZero) return p?.isZero ? b : a;
  return minusB ? binary("-", a, minusB) : binary("+", a, b);
}

export function sub(a: Expr, b: Expr): Expr {
  return a === b ? ZERO : add(a, neg(b));
}

export function mul(a: Expr, b: Expr): Expr {
  const [p, q] = [valueOf(a), valueOf(b)];
  if (p && q) return folded(p.mul(q));
  if (q) return mul(b, a);
  if (p?.isZero || p?.equals(1)) return p.isZero ? ZERO : b;
  const [minusA, minusB] = [unsigned(a), unsigned(b)];
  if (minusA || minusB) return neg(minusA ? mul(minusA, b) : mul(a, minusB ?? b));
  if (p && b.kind === "binary" && b.operator === "*" && b.left.kind === "number") {
    return mul(mul(a, b.left), b.right);
  }
  return binary("*", a, b);
}

export function div(a: Expr, b: Expr): Expr {
  const [p, q] = [valueOf(a), valueOf(b)];
  if (q?.isZero) return binary("/", a, b);
  if (p && q) return folded(p.div(q));
  if (p?.isZero || q?.equals(1)) return a;
  const [minusA, minusB] = [unsigned(a), unsigned(b)];
  if (minusA || minusB) return neg(minusA ? div(minusA, b) : div(a, minusB ?? b));
  return binary("/", a, b);
}

export function pow(base: Expr, exponent: Expr): Expr {
  const [p, q] = [valueOf(base), valueOf(exponent)];
  if (q?.isZero || p?.equals(1)) return ONE;
  if (q?.equals(1)) return base;
  if (base.kind === "constant" && base.name === "e") return call("exp", exponent);
  if (p?.isZero && q && q.sign > 0) return ZERO;
  if (p && q?.isInteger && !p.isZero) {
    if ((p.digits - Math.log10(2)) * Math.abs(q.toNumber()) > LIMITS.exactDigits) throw tooLarge();
    return p.equals(-1) ? num(q.numerator % 2n === 0n ? 1 : -1) : folded(p.pow(q.toNumber()));
  }
  return binary("^", base, exponent);
}

const AT_ZERO: Partial<Record<FunctionName, Expr>> = { exp: ONE, cos: ONE, cosh: ONE, erfc: ONE };
const NOT_ZERO_AT_ZERO: readonly FunctionName[] = ["log", "acos", "acosh"];

export function call(name: FunctionName, argument: Expr): Expr {
  const value = valueOf(argument);
  if (value?.isZero && !NOT_ZERO_AT_ZERO.includes(name)) return AT_ZERO[name] ?? ZERO;
  if (value && name === "abs") return num(value.abs());
  return { kind: "call", name, argument };
}

export function choice(
  left: Expr,
  comparison: Comparison,
  right: Expr,
  then: Expr,
  otherwise: Expr,
): Expr {
  if (isZero(then) && isZero(otherwise)) return ZERO;
  return { kind: "choice", comparison, left, right, then, otherwise };
}

/** A derivative that is not yet worked out, unless it is that of an unknown. */
export function primed(operand: Expr, times = 1): Expr {
  if (operand.kind === "unknown") return { ...operand, order: operand.order + times };
  return times === 0
    ? operand
    : primed({ kind: "pending", name: "derivative", operand }, times - 1);
}

export function sum(terms: readonly Expr[]): Expr {
  return terms.reduce(add, ZERO);
}

const OPERATIONS = { "+": add, "-": sub, "*": mul, "/": div, "^": pow };

/** The same node over other children, folded. */
export function rebuild(e: Expr, parts: readonly Expr[]): Expr {
  if (e.kind === "binary") return OPERATIONS[e.operator](parts[0], parts[1]);
  if (e.kind === "negate") return neg(parts[0]);
  if (e.kind === "call") return call(e.name, parts[0]);
  if ((e.kind === "integral" || e.kind === "pending") && isZero(parts[0])) return ZERO;
  if (e.kind === "choice" && isZero(parts[2]) && isZero(parts[3])) return ZERO;
  return withChildren(e, parts);
}

/** Replaces the nodes for which `replace` has an answer, outermost first, and folds the rest. */
export function substitute(root: Expr, replace: (e: Expr) => Expr | undefined): Expr {
  return memoised<Expr>((e, recur) => replace(e) ?? rebuild(e, children(e).map(recur)))(root);
}

export function substituteSymbols(root: Expr, values: ReadonlyMap<string, Expr>): Expr {
  return substitute(root, (e) => (e.kind === "symbol" ? values.get(e.name) : undefined));
}

export function simplify(root: Expr): Expr {
  return substitute(root, () => undefined);
}

export function fromPolynomial({ monomials }: Pick<Polynomial, "monomials">): Expr {
  return sum(
    monomials.map(({ coefficient, powers }) =>
      powers.reduce(
        (product, [name, power]) =>
          (power > 0 ? mul : div)(product, pow(symbol(name), num(Math.abs(power)))),
        num(coefficient),
      ),
    ),
  );
}
