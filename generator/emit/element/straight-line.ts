// Small dense linear algebra as straight-line code. Known zeros cost nothing. There are more values than
// registers, and the engine reads only a right operand straight from memory, so the older value stands there.
import { ONE, div, isZero, mul, sub, sum, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { define } from "../code/statements.js";
import { infix, load } from "../code/values.js";

type Square = readonly (readonly Expr[])[];

/** With larger multipliers, elimination without pivoting loses too many digits. */
const MULTIPLIER_LIMIT = 1000;

export function at(array: string, base: string, offset: number): Expr {
  return load(array, plus(base, offset));
}

/** Statements that name values, so that each is computed once. */
export class Names {
  readonly statements: Statement[] = [];

  of(name: string, value: Expr): Expr {
    if (value.kind === "number") return value;
    this.statements.push(define(name, value));
    return symbol(name);
  }
}

/** In Doolittle's order, in which each entry of L and U is one expression. The diagonal holds reciprocals. */
export function luOf(names: Names, matrix: Square): Square {
  const lu: Expr[][] = matrix.map(() => []);
  for (const i of matrix.keys()) {
    for (const j of matrix.keys()) {
      const reduced = range(0, Math.min(i, j) - 1).reduce(
        (rest, m) => sub(rest, mul(lu[i][m], lu[m][j])),
        matrix[i][j],
      );
      lu[i][j] =
        j < i
          ? names.of(`l${i}_${j}`, mul(reduced, lu[j][j]))
          : names.of(`u${i}_${j}`, j === i ? div(ONE, reduced) : reduced);
    }
  }
  return lu;
}

/** The test; undefined if there are no multipliers. */
export function hasSmallMultipliers(lu: Square): Expr | undefined {
  const multipliers = lu.flatMap((row, i) => row.slice(0, i));
  const growth = sum(multipliers.map((multiplier) => mul(multiplier, multiplier)));
  return isZero(growth) ? undefined : infix(growth, "<", MULTIPLIER_LIMIT ** 2);
}

/** Forward and back substitution. Each sum ends with the value that is known last. */
export function solvedBy(names: Names, lu: Square, rightSide: readonly Expr[]): Expr[] {
  const forward: Expr[] = [];
  rightSide.forEach((value, i) => {
    const reduced = forward.reduce((rest, y, j) => sub(rest, mul(y, lu[i][j])), value);
    forward.push(names.of(`y${i}`, reduced));
  });
  const solution: Expr[] = [];
  for (const i of [...lu.keys()].reverse()) {
    const reduced = range(i + 1, lu.length - 1).reduceRight(
      (rest, j) => sub(rest, mul(solution[j], lu[i][j])),
      forward[i],
    );
    solution[i] = names.of(`w${i}`, mul(reduced, lu[i][i]));
  }
  return solution;
}
