import { degreeIn, isolate } from "../expression/derivative.js";
import { type Expr, findAll } from "../expression/tree.js";
import type { Problem } from "./problem.js";
import type { SeparatedProblem } from "./separated.js";
import { explicitForm, isInfinite, unknownNumber } from "./structure.js";

/**
 * On a half-line, each component tends to a polynomial. Its degree is that of the lowest derivative
 * with a limit that is not zero; or, as in f' = g with g(inf) = 1, it follows from another's.
 */
export function tailsOf(problem: Problem, { components }: SeparatedProblem): number[] {
  const isFar = (e: Expr): boolean => e.kind === "sample" && isInfinite(e.at);
  const sides = explicitForm(problem) ?? [];
  /** −1 for what tends to 0, or to no known limit. */
  const degreeOf = (j: number, seen: readonly number[]): number => {
    const limits = problem.conditions.flatMap(({ residual }) => {
      const value = isolate(residual, isFar);
      const vanishes = value?.kind === "number" && value.value.isZero;
      return findAll("sample", residual).flatMap((e) =>
        isFar(e) && e.name === components[j].name ? [vanishes ? e.order - 1 : e.order] : [],
      );
    });
    if (limits.length > 0) return Math.min(...limits);
    const side = seen.includes(j) ? undefined : sides[j];
    const [source, another] = side ? findAll("unknown", side) : [];
    if (
      side !== source &&
      (!side ||
        another ||
        degreeIn(
          side,
          (e) => e.kind === "unknown" || (e.kind === "symbol" && e.name === problem.variable),
        ) !== 1)
    )
      return -1;
    const degree = source
      ? degreeOf(unknownNumber(problem, source.name), [...seen, j]) - source.order
      : -1;
    return degree < 0 ? -1 : degree + problem.unknowns[j].order;
  };
  return components.map((_, j) => Math.max(0, degreeOf(j, [])));
}
