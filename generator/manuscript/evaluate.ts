// A printed side, multiplied out: numbers, operators and values of functions are all sums of terms.
import { Rational, factorial } from "../algebra/rational.js";
import { ONE, call, num, simplify, valueOf } from "../expression/build.js";
import { type Expr, type FunctionName, type Operator, findAll } from "../expression/tree.js";
import { InputError } from "../input-error.js";
import type { Name, Node, Summand } from "../latex/syntax.js";
import { RECIPROCALS } from "../latex/vocabulary.js";
import { LIMITS } from "../limits.js";
import { Skip } from "./skip.js";

/** weight × the derivative of a function at a point; or, with no function, an operator that takes it. */
export interface Term {
  /** Not folded, so that decimals keep their digits. */
  readonly weight: Expr;
  /** The point of a value, or the shift of an operator. */
  readonly at: Rational;
  readonly derivative: number;
  readonly of?: Name;
  /** The size within O(…), a copy of the last term before "…", or a part of the stated error. */
  readonly role?: "order" | "last" | "error";
  /** It stands over the formula's divisor. */
  readonly isDivided?: boolean;
}

/** What the names mean. `shift` is how far the operators on their left have moved them. */
export interface Scope {
  termsOf(name: Name, shift: Rational): readonly Term[];
  /** Of a name that is an operator; else undefined. */
  powerOf?(name: Name, exponent: Rational, shift: Rational): readonly Term[] | undefined;
  /** Takes a divisor that the whole formula must be multiplied by. False if the weights can hold it. */
  clears?(divisor: readonly Term[]): boolean;
  /** A sum of numbers, in a plainer form. */
  tidied?(sum: Expr): Expr;
}

/** Beyond this, a factorial or a power of an operator is no part of a printed formula. */
const LARGEST_COUNT = 20;
const NONLINEAR = "The formula is nonlinear: values of the unknown can only be weighted and added.";

export const scalar = (weight: Expr): Term[] => [{ weight, at: Rational.ZERO, derivative: 0 }];

export function isScalar({ of, at, derivative, role, isDivided }: Term): boolean {
  return !of && at.isZero && derivative === 0 && !role && !isDivided;
}

export function unfolded(operator: Operator, left: Expr, right: Expr): Expr {
  if (operator === "*" && (left === ONE || right === ONE)) return left === ONE ? right : left;
  return { kind: "binary", operator, left, right };
}

export function scaled(terms: readonly Term[], by: Expr, operator: "*" | "/" = "*"): Term[] {
  return terms.map((term) => ({ ...term, weight: unfolded(operator, term.weight, by) }));
}

export function negated(terms: readonly Term[]): Term[] {
  return terms.map((term) => ({ ...term, weight: { kind: "negate", operand: term.weight } }));
}

export function scalarOf(node: Node, scope: Scope, shift = Rational.ZERO): Expr {
  const [only, another] = evaluate(node, scope, shift);
  if (only && !another && isScalar(only)) return only.weight;
  throw new Skip(NONLINEAR);
}

export function evaluate(node: Node, scope: Scope, shift = Rational.ZERO): readonly Term[] {
  switch (node.kind) {
    case "number": {
      const { digits } = node;
      if (digits.length > LIMITS.exactDigits)
        throw new InputError(`The limit is ${LIMITS.exactDigits} digits in a number.`);
      return scalar({ kind: "number", value: Rational.ofDecimal(digits), written: digits });
    }
    case "name":
      return scope.powerOf?.(node, Rational.ONE, shift) ?? scope.termsOf(node, shift);
    case "brackets":
      return evaluate(node.inner, scope, shift);
    case "definition":
      return evaluate(node.inner, scope, shift.add(node.shift));
    case "error":
      return evaluate(node.inner, scope, shift).map((term) => ({ role: "error", ...term }));
    case "order":
      return [{ ...scalar(scalarOf(node.inner, scope, shift))[0], role: "order" }];
    case "dots":
      throw new Skip("Terms are left out of it.");
    case "sum":
      return sumOf(node.terms, scope, shift);
    case "product":
      return productOf(
        node.factors.map((factor) => (by) => evaluate(factor, scope, by)),
        shift,
      );
    case "quotient":
      return over(evaluate(node.above, scope, shift), evaluate(node.below, scope, shift), scope);
    case "power":
      return powerOf(node.base, simplify(scalarOf(node.exponent, scope, shift)), scope, shift);
    case "call":
      return scalar(applied(node.name, scalarOf(node.inner, scope, shift)));
  }
}

function sumOf(summands: readonly Summand[], scope: Scope, shift: Rational): Term[] {
  const parts: (readonly Term[])[] = [];
  for (const [i, { value, negative }] of summands.entries()) {
    const isTail =
      value.kind === "dots" &&
      i > 0 &&
      summands.slice(i + 1).every((later) => later.value.kind === "order");
    const terms = isTail
      ? parts[i - 1].map((term): Term => ({
          ...term,
          role: term.role === "order" ? "order" : "last",
        }))
      : evaluate(value, scope, shift);
    parts.push(negative ? negated(terms) : terms);
  }
  const terms = parts.flat();
  const numbers = terms.filter(isScalar).map(({ weight }) => weight);
  if (numbers.length < 2) return terms;
  const total = numbers.reduce((left, right) => unfolded("+", left, right));
  return [...scalar(scope.tidied?.(total) ?? total), ...terms.filter((term) => !isScalar(term))];
}

/** A factor, as a function of how far it is shifted. */
export type Factor = (shift: Rational) => readonly Term[];

/** An operator acts on all that follows it, so δ²(g u) has g at three points. */
export function productOf([first, ...others]: readonly Factor[], shift: Rational): readonly Term[] {
  if (!first) return scalar(ONE);
  if (others.length === 0) return first(shift);
  const known = new Map<string, readonly Term[]>();
  const rest: Factor = (by) => {
    const terms = known.get(by.toString()) ?? productOf(others, by);
    known.set(by.toString(), terms);
    return terms;
  };
  const terms: Term[] = [];
  for (const left of first(shift))
    for (const right of rest(left.of ? shift : shift.add(left.at)))
      if (terms.push(times(left, right)) > LIMITS.rowTerms)
        throw new InputError(
          `Multiplied out, this has more than ${LIMITS.rowTerms} terms, which is the limit.`,
        );
  return terms;
}

function times(left: Term, right: Term): Term {
  if (left.of && (right.of || !right.at.isZero || right.derivative > 0)) throw new Skip(NONLINEAR);
  if (left.isDivided && right.isDivided)
    throw new InputError("Only one divisor with an operator, or a sum with h, can be read.");
  if (!left.of && left.derivative > 0 && varies(right.weight))
    throw new Skip("It differentiates a product of functions.");
  return {
    weight: unfolded("*", left.weight, right.weight),
    at: right.of ? right.at : left.at.add(right.at),
    derivative: left.derivative + right.derivative,
    of: left.of ?? right.of,
    ...((left.role || right.role) && {
      role: right.role === "order" ? "order" : (left.role ?? right.role),
    }),
    isDivided: left.isDivided || right.isDivided,
  };
}

/** The symbol of x at the centre. That of a coefficient which changes along the mesh has its point, as g[1]. */
export const ORIGIN = "x[0]";

export const isVarying = (symbol: string): boolean => symbol.endsWith("]");

export function varies(weight: Expr): boolean {
  return findAll("symbol", weight).some(({ name }) => isVarying(name));
}

function over(above: readonly Term[], below: readonly Term[], scope: Scope): readonly Term[] {
  if (below.some(({ of }) => of))
    throw new Skip("The formula is nonlinear: it divides by the unknown.");
  const isPlain = (term: Term): boolean => !term.role && !term.isDivided;
  if (below.every(isPlain) && !above.some(({ isDivided }) => isDivided) && scope.clears?.(below))
    return above.map((term) => ({ ...term, isDivided: true }));
  if (below.length === 1 && isScalar(below[0])) return scaled(above, below[0].weight, "/");
  throw new InputError("Only one divisor with an operator, or a sum with h, can be read.");
}

function powerOf(base: Node, exponent: Expr, scope: Scope, shift: Rational): readonly Term[] {
  const count = valueOf(exponent);
  const own = count && base.kind === "name" && scope.powerOf?.(base, count, shift);
  if (own) return own;
  const terms = evaluate(base, scope, shift);
  if (terms.length === 1 && (isScalar(terms[0]) || terms[0].role === "order"))
    return [{ ...terms[0], weight: unfolded("^", terms[0].weight, exponent) }];
  if (terms.some(({ of }) => of))
    throw new Skip("The formula is nonlinear: it has a power of the unknown.");
  if (!count) throw new Skip("It has an operator to a power that is no number.");
  return repeated((by) => evaluate(base, scope, by), count, scope, shift);
}

export function repeated(
  operator: Factor,
  count: Rational,
  scope: Scope,
  shift: Rational,
): readonly Term[] {
  if (!count.isInteger || count.abs().compare(LARGEST_COUNT) > 0)
    throw new InputError(`The power ${count} of an operator cannot be read.`);
  let power: readonly Term[] = scalar(ONE);
  for (let i = 0; i < count.abs().toNumber(); i++) {
    const soFar = power;
    power = collected(productOf([() => soFar, operator], shift));
  }
  return count.sign < 0 ? over(scalar(ONE), power, scope) : power;
}

/** Like terms of an operator, so that δ^8 has nine and not 256. */
function collected(terms: readonly Term[]): Term[] {
  const like = new Map<string, Term>();
  for (const term of terms) {
    const key = `${term.at} ${term.derivative} ${term.role} ${term.isDivided}`;
    const other = like.get(key);
    like.set(key, {
      ...term,
      weight: simplify(other ? unfolded("+", other.weight, term.weight) : term.weight),
    });
  }
  return [...like.values()];
}

function applied(name: string, argument: Expr): Expr {
  if (name === "factorial") {
    const count = valueOf(simplify(argument));
    if (count?.isInteger && count.sign >= 0 && count.compare(LARGEST_COUNT) <= 0)
      return num(factorial(count.toNumber()));
    throw new Skip("It has a factorial that is no number.");
  }
  if (name in RECIPROCALS)
    return unfolded("/", ONE, call(RECIPROCALS[name as keyof typeof RECIPROCALS], argument));
  return { kind: "call", name: (name === "ln" ? "log" : name) as FunctionName, argument };
}

/** The lowest power of h in a weight, if nothing in it cancels. A function of h counts as a constant. */
export function powerOfStep(e: Expr): number {
  if (e.kind === "symbol") return Number(e.name === "h");
  if (e.kind === "negate") return powerOfStep(e.operand);
  if (e.kind !== "binary") return 0;
  const left = powerOfStep(e.left);
  if (e.operator === "^") return left * (valueOf(simplify(e.right))?.toNumber() ?? 0);
  const right = powerOfStep(e.right);
  return e.operator === "*"
    ? left + right
    : e.operator === "/"
      ? left - right
      : Math.min(left, right);
}
