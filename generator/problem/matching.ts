// Which equation determines which unknown.
import { isZero } from "../expression/build.js";
import { partialInUnknown } from "../expression/derivative.js";
import { type Expr, findAll } from "../expression/tree.js";
import type { Unknown } from "./problem.js";

/** For each of `count` places, the number of an item that wants it, or −1. As many are filled as can be. */
export function assignment(wishes: readonly (readonly number[])[], count: number): number[] {
  const owner = new Array<number>(count).fill(-1);
  const place = (item: number, tried: Set<number>): boolean =>
    wishes[item].some((j) => {
      if (tried.has(j)) return false;
      if (owner[j] >= 0 && !place(owner[j], tried.add(j))) return false;
      owner[j] = item;
      return true;
    });
  wishes.forEach((_, item) => place(item, new Set()));
  return owner;
}

/** For each unknown, an equation of its own that holds its highest derivative; −1 if none is left. */
export function equationsFor(unknowns: readonly Unknown[], residuals: readonly Expr[]): number[] {
  const wishes = residuals.map((residual) => {
    const present = new Set(
      findAll("unknown", residual).map(({ name, order }) => `${name} ${order}`),
    );
    return unknowns.flatMap(({ name, order }, j) =>
      present.has(`${name} ${order}`) && !isZero(partialInUnknown(residual, name, order)) ? j : [],
    );
  });
  return assignment(wishes, unknowns.length);
}
