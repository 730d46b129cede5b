// Running error analysis: a bound on the rounding error of an expression, as another expression.
import { ONE, ZERO, add, call, div, mul, neg, num, pow, valueOf } from "./build.js";
import { differentiate, slopeOf } from "./derivative.js";
import { knownSigns } from "./signs.js";
import {
  type Expr,
  type ExprOf,
  type FunctionName,
  children,
  memoised,
  nodesOf,
  repeatsMuch,
} from "./tree.js";

/** Their relative error is a modest multiple of their argument's, wherever they do not overflow. */
const WELL_CONDITIONED: readonly FunctionName[] = [
  "exp",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "atan",
  "erf",
  "erfc",
  "expm1",
  "cbrt",
  "sqrt",
  "abs",
];
/** No |slope| of theirs is above 1, which is cheaper to use than the slope itself. */
const SLOPE_WITHIN_ONE: readonly FunctionName[] = ["sin", "cos", "abs"];
/** A power multiplies the relative error of its base. */
const MODEST_POWER = 16;

export interface RoundingContext {
  /** Says that a node is as good as its own rounding (null), or gives what stands for it. */
  resolve(e: Expr): Expr | null | undefined;
  isPositive(e: Expr): boolean;
}

/**
 * The bound is in units of ε. It is undefined for an expression that cannot cancel, and whose error
 * is therefore a few units of its own size.
 */
export function roundingBounds({
  resolve,
  isPositive,
}: RoundingContext): (e: Expr) => Expr | undefined {
  const signOf = knownSigns(isPositive);
  const size = (e: Expr): Expr => (signOf(e) > 0 ? e : signOf(e) < 0 ? neg(e) : call("abs", e));
  const errorOf = (e: Expr): Expr => boundOf(e) ?? (valueOf(e)?.isInteger ? ZERO : size(e));

  const ofBinary = (e: ExprOf<"binary">): Expr | undefined => {
    const { left, right, operator } = e;
    const [ofLeft, ofRight] = [boundOf(left), boundOf(right)];
    if (operator === "+" || operator === "-")
      return ofLeft || ofRight || signOf(e) === 0
        ? add(add(errorOf(left), errorOf(right)), ofLeft && ofRight ? ZERO : size(e))
        : undefined;
    if (operator === "*")
      return (
        (ofLeft ?? ofRight) &&
        add(mul(ofLeft ?? ZERO, size(right)), mul(ofRight ?? ZERO, size(left)))
      );
    if (operator === "/")
      return (
        (ofLeft ?? ofRight) && div(add(ofLeft ?? ZERO, mul(ofRight ?? ZERO, size(e))), size(right))
      );
    const modest = (valueOf(right)?.abs().toNumber() ?? Infinity) <= MODEST_POWER;
    if (!ofLeft && modest) return undefined;
    const byBase = mul(size(mul(right, pow(left, add(right, num(-1))))), errorOf(left));
    return add(byBase, ofRight ? mul(size(mul(e, call("log", size(left)))), ofRight) : size(e));
  };
  const boundOf: (e: Expr) => Expr | undefined = memoised<Expr | undefined>((e, bound) => {
    const resolved = resolve(e);
    if (resolved !== undefined) return resolved === null ? undefined : bound(resolved);
    switch (e.kind) {
      case "negate":
        return bound(e.operand);
      case "binary":
        return ofBinary(e);
      case "call": {
        if (!bound(e.argument) && WELL_CONDITIONED.includes(e.name)) return undefined;
        const slope = SLOPE_WITHIN_ONE.includes(e.name) ? ONE : size(slopeOf(e));
        return add(mul(slope, errorOf(e.argument)), size(e));
      }
      case "table":
        return add(mul(size(slopeOf(e)), errorOf(e.argument)), size(e));
      case "choice":
        return children(e).slice(2).some(bound)
          ? { ...e, then: errorOf(e.then), otherwise: errorOf(e.otherwise) }
          : undefined;
      default:
        return undefined;
    }
  });
  return (root) => (repeatsMuch(root) ? byAdjoints(root, errorOf) : boundOf(root));
}

/**
 * Σ |∂root/∂node × node|. Where a node is read on many paths, their effects may cancel, and to add up
 * their sizes would double the bound with each link of a chain.
 */
function byAdjoints(root: Expr, errorOfLeaf: (e: Expr) => Expr): Expr {
  const adjoints = new Map([[root, ONE]]);
  const errors = nodesOf(root)
    .reverse()
    .flatMap((e) => {
      const adjoint = adjoints.get(e);
      if (!adjoint) return [];
      if (!["negate", "binary", "call", "table"].includes(e.kind))
        return [mul(call("abs", adjoint), errorOfLeaf(e))];
      for (const part of new Set(children(e).filter(({ kind }) => kind !== "number"))) {
        const slope = differentiate(e, (node) =>
          node === e ? undefined : node === part ? ONE : ZERO,
        );
        adjoints.set(part, add(adjoints.get(part) ?? ZERO, mul(adjoint, slope)));
      }
      return [call("abs", mul(adjoint, e))];
    });
  // By halves, which keeps the tree shallow.
  const total = (terms: readonly Expr[]): Expr =>
    terms.length < 2
      ? (terms[0] ?? ZERO)
      : add(total(terms.slice(0, terms.length >> 1)), total(terms.slice(terms.length >> 1)));
  return total(errors);
}
