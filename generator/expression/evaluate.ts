import type { Elementary } from "../../numerics/arithmetic.js";
import { nearestRoot } from "../../numerics/root.js";
import { interpolantOf } from "./table.js";
import { type Comparison, type Expr, memoised } from "./tree.js";

const METHODS = { "+": "add", "-": "sub", "*": "mul", "/": "div", "^": "pow" } as const;

export function methodFor(operator: keyof typeof METHODS): (typeof METHODS)[keyof typeof METHODS] {
  return METHODS[operator];
}

function holds(comparison: Comparison, difference: number): boolean {
  if (difference === 0) return comparison.endsWith("=");
  return comparison.startsWith("<") ? difference < 0 : difference > 0;
}

/** For constants and exact solutions. Solvers never interpret a tree: they are emitted. */
export function evaluate<T>(root: Expr, real: Elementary<T>, valueOf: (name: string) => T): T {
  return memoised<T>((e, value) => {
    switch (e.kind) {
      case "number":
        return real.ratio(e.value.numerator, e.value.denominator);
      case "constant":
        return e.name === "pi" ? real.pi : real.exp(real.one);
      case "symbol":
        return valueOf(e.name);
      case "negate":
        return real.neg(value(e.operand));
      case "binary":
        return real[METHODS[e.operator]](value(e.left), value(e.right));
      case "call":
        return real[e.name](value(e.argument));
      case "table":
        return interpolantOf(e.table, real).at(value(e.argument), e.derivative);
      case "choice":
        return value(
          holds(e.comparison, real.compare(value(e.left), value(e.right))) ? e.then : e.otherwise,
        );
      case "root": {
        const residual = (x: T): T =>
          evaluate(e.residual, real, (name) => (name === e.name ? x : valueOf(name)));
        return nearestRoot(real, residual, value(e.start));
      }
      default:
        throw new TypeError(`A node of kind "${e.kind}" has no value of its own`);
    }
  })(root);
}
