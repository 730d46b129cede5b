import {
  ONE,
  PI,
  ZERO,
  add,
  call,
  choice,
  div,
  isZero,
  mul,
  neg,
  num,
  pow,
  rebuild,
  sub,
  substitute,
  sum,
  unknown,
} from "./build.js";
import { type Expr, type ExprOf, type FunctionName, children, interner, memoised } from "./tree.js";

const square = (e: Expr): Expr => pow(e, num(2));
const overRoot = (e: Expr): Expr => div(ONE, call("sqrt", e));
const bell = (e: Expr): Expr => mul(div(num(2), call("sqrt", PI)), call("exp", neg(square(e))));

/** f'(a), given a and f(a). */
const SLOPES: Record<FunctionName, (a: Expr, value: Expr) => Expr> = {
  sin: (a) => call("cos", a),
  cos: (a) => neg(call("sin", a)),
  tan: (_, value) => add(ONE, square(value)),
  asin: (a) => overRoot(sub(ONE, square(a))),
  acos: (a) => neg(overRoot(sub(ONE, square(a)))),
  atan: (a) => div(ONE, add(ONE, square(a))),
  sinh: (a) => call("cosh", a),
  cosh: (a) => call("sinh", a),
  tanh: (_, value) => sub(ONE, square(value)),
  asinh: (a) => overRoot(add(square(a), ONE)),
  acosh: (a) => overRoot(sub(square(a), ONE)),
  atanh: (a) => div(ONE, sub(ONE, square(a))),
  exp: (_, value) => value,
  log: (a) => div(ONE, a),
  sqrt: (_, value) => div(num(0.5), value),
  abs: (a) => choice(a, "<", ZERO, num(-1), ONE),
  erf: bell,
  erfc: (a) => neg(bell(a)),
  expm1: (a) => call("exp", a),
  log1p: (a) => div(ONE, add(ONE, a)),
  cbrt: (_, value) => div(ONE, mul(num(3), square(value))),
};

/** f'(a) for the node f(a). */
export function slopeOf(e: ExprOf<"call" | "table">): Expr {
  if (e.kind === "table") return { ...e, derivative: e.derivative + 1 };
  return SLOPES[e.name](e.argument, e);
}

/** The chain rule. `seed` gives the derivative of the nodes that vary by themselves. */
export function differentiate(root: Expr, seed: (e: Expr) => Expr | undefined): Expr {
  return memoised<Expr>((e, d) => {
    const seeded = seed(e);
    if (seeded) return seeded;
    switch (e.kind) {
      case "negate":
      case "pending":
      case "integral":
        return rebuild(e, [d(e.operand)]);
      case "binary":
        return ofBinary(e, d(e.left), d(e.right));
      case "call":
      case "table":
        return mul(d(e.argument), slopeOf(e));
      case "choice":
        return rebuild(e, [e.left, e.right, d(e.then), d(e.otherwise)]);
      case "callback":
        return sum(e.args.map((argument, partial) => mul(d(argument), { ...e, partial })));
      default:
        return ZERO;
    }
  })(root);
}

function ofBinary(e: ExprOf<"binary">, da: Expr, db: Expr): Expr {
  const { left: a, right: b } = e;
  switch (e.operator) {
    case "+":
      return add(da, db);
    case "-":
      return sub(da, db);
    case "*":
      return add(mul(da, b), mul(a, db));
    case "/":
      return div(sub(da, mul(e, db)), b);
    case "^": {
      const byBase = mul(mul(b, pow(a, sub(b, ONE))), da);
      return isZero(db) ? byBase : add(byBase, mul(mul(e, call("log", a)), db));
    }
  }
}

export function isUnknown(e: Expr, name: string, order: number): boolean {
  return e.kind === "unknown" && e.name === name && e.order === order;
}

/** ∂/∂u^(order) */
export function partialInUnknown(root: Expr, name: string, order: number): Expr {
  return differentiate(root, (e) => (isUnknown(e, name, order) ? ONE : undefined));
}

export function partialInSymbol(root: Expr, name: string): Expr {
  return differentiate(root, (e) => (e.kind === "symbol" && e.name === name ? ONE : undefined));
}

/** The total derivative along the variable, so many times. */
export function derivativeAlong(root: Expr, variable: string, times = 1): Expr {
  // Merging equal subtrees at each step keeps the growth polynomial.
  const intern = interner();
  for (let k = 0; k < times; k++) {
    root = intern(
      differentiate(root, (e) => {
        if (e.kind === "unknown") return unknown(e.name, e.order + 1);
        return e.kind === "symbol" && e.name === variable ? ONE : undefined;
      }),
    );
  }
  return root;
}

export function isBracket(e: Expr): e is ExprOf<"pending"> {
  return e.kind === "pending" && e.name === "derivative";
}

/** With the derivative of each bracket worked out, as it is away from any jump. */
export function multipliedOut(root: Expr, variable: string): Expr {
  return memoised<Expr>((e, recur) => {
    const parts = children(e).map(recur);
    if (isBracket(e)) return derivativeAlong(parts[0], variable);
    return parts.every((part, i) => part === children(e)[i]) ? e : rebuild(e, parts);
  })(root);
}

/** Solves residual = 0 for the nodes that `isTarget` picks, if the residual is linear in them. */
export function isolate(residual: Expr, isTarget: (e: Expr) => boolean): Expr | undefined {
  if (degreeIn(residual, isTarget) !== 1) return undefined;
  const coefficient = differentiate(residual, (e) => (isTarget(e) ? ONE : undefined));
  return div(neg(substitute(residual, (e) => (isTarget(e) ? ZERO : undefined))), coefficient);
}

/** 0 if the nodes picked do not occur, 1 if they occur linearly, and 2 for anything else. */
export function degreeIn(root: Expr, isTarget: (e: Expr) => boolean): number {
  return memoised<number>((e, degree) => {
    if (isTarget(e)) return 1;
    const nonlinearIn = (...parts: readonly Expr[]): number => (parts.some(degree) ? 2 : 0);
    switch (e.kind) {
      case "negate":
      case "pending":
      case "integral":
        return degree(e.operand);
      case "binary":
        if (e.operator === "^") return nonlinearIn(e.left, e.right);
        if (e.operator === "/") return nonlinearIn(e.right) || degree(e.left);
        if (e.operator === "*") return Math.min(2, degree(e.left) + degree(e.right));
        return Math.max(degree(e.left), degree(e.right));
      case "call":
      case "table":
        return nonlinearIn(e.argument);
      case "choice":
        return nonlinearIn(e.left, e.right) || Math.max(degree(e.then), degree(e.otherwise));
      case "callback":
        return nonlinearIn(...e.args);
      default:
        return 0;
    }
  })(root);
}
