import { add, call, div, mul, num, sub, substituteSymbols } from "../expression/build.js";
import { isolate, partialInSymbol } from "../expression/derivative.js";
import { type Expr, contains, findAll, sameExpr } from "../expression/tree.js";

export interface ClosedZeros {
  /** Some may be needless, but they are harmless. */
  readonly points: readonly Expr[];
  /** Whether there can be no others. */
  readonly complete: boolean;
}

/** A quadratic in the variable, as height + curvature × (x − vertex)²/2. */
export function parabolaOf(
  variable: string,
  e: Expr,
): { vertex: Expr; height: Expr; curvature: Expr } | undefined {
  const isX = (part: Expr): boolean => part.kind === "symbol" && part.name === variable;
  const slope = partialInSymbol(e, variable);
  const steps = findAll("choice", e).some(({ left, right }) => contains(sub(left, right), isX));
  const vertex = steps ? undefined : isolate(slope, isX);
  return (
    vertex && {
      vertex,
      height: substituteSymbols(e, new Map([[variable, vertex]])),
      curvature: partialInSymbol(slope, variable),
    }
  );
}

/** Of what is linear or quadratic in the variable, or linear in one absolute value of such a term. */
export function zerosOf(variable: string, residual: Expr): ClosedZeros {
  const isX = (e: Expr): boolean => e.kind === "symbol" && e.name === variable;
  const around = (centre: Expr, reach: Expr): Expr[] => [sub(centre, reach), add(centre, reach)];
  const linear = isolate(residual, isX);
  if (linear) return { points: [linear], complete: true };
  const parabola = parabolaOf(variable, residual);
  if (parabola) {
    const square = call("abs", div(mul(num(2), parabola.height), parabola.curvature));
    return { points: around(parabola.vertex, call("sqrt", square)), complete: true };
  }
  const sides = findAll("call", residual).flatMap((fold) => {
    const level = fold.name === "abs" && isolate(residual, (e) => sameExpr(e, fold));
    if (!level || contains(level, isX)) return [];
    return around(fold.argument, level).map((shifted) => zerosOf(variable, shifted));
  });
  return {
    points: sides.flatMap(({ points }) => points),
    complete: sides.length > 0 && sides.every(({ complete }) => complete),
  };
}
