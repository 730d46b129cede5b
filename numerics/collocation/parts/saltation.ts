// A switch that is held at x, but belongs at x + δ, lets the wrong branch act for the distance δ. To
// first order that is a jump at x, by δ times the difference of the branches, with δ = −g/g' for the
// test g. As g is linear in the state to first order too, the march can carry this jump.
import { type Vector, sizeOf } from "../../arithmetic.js";
import type { Terms } from "../model.js";
import type { Start, Workspace } from "../workspace.js";
import { equationsAt, leadingFactor, slotsAt } from "./pointwise.js";

export interface Saltation<T> {
  /** The test is `value` + Σ slope × (state − about). */
  readonly value: T;
  readonly reads: readonly (readonly [state: number, slope: number, about: T])[];
  /** For each function: the jump of its last state, for each unit of the test. */
  readonly gains: readonly number[];
}

/** The relative step of a difference quotient. */
const DIFFERENCE_STEP = Math.sqrt(Number.EPSILON);

/** "sticks" if the branch after the switch leads back to it; undefined if there is no telling. */
export function saltationAt<T, P>(
  w: Workspace<T, P>,
  tests: Terms<T, P>,
  test: number,
  iterate: Start<T>,
  x: T,
  sides: readonly [before: Vector<T>, after: Vector<T>],
): Saltation<T> | "sticks" | undefined {
  const { real, layout, sizes } = w;
  const { p, length } = w.domain;
  const slots = slotsAt(w, iterate, x);
  const value = tests(p, x, slots, 0)[test];
  const quotient = (point: T, step: number): number =>
    real.toNumber(real.sub(tests(p, point, slots, 0)[test], value)) / step;
  const step = DIFFERENCE_STEP * (sizeOf(real, x) || length);
  const alongX = quotient(real.add(x, real.fromDouble(step)), step);
  const slopes = layout.slots.slice(0, layout.nonlinearSlots).map(([j, derivative], slot) => {
    const held = slots[slot];
    const by = DIFFERENCE_STEP * (sizeOf(real, held) + w.scales[j] / length ** derivative || 1);
    slots[slot] = real.add(held, real.fromDouble(by));
    const slope = quotient(x, by);
    slots[slot] = held;
    return slope;
  });
  const read = slopes.flatMap((slope, slot) =>
    slope === 0 ? [] : [{ slope, slot, of: layout.slots[slot] }],
  );
  if (read.some(({ of: [j, derivative] }) => derivative > 0 && derivative === layout.orders[j]))
    return undefined;

  const derivativeOf = (j: number, d: number): number => real.toNumber(iterate.value(j, d, x));
  const [before, after] = sides.map((side) => {
    const equations = equationsAt(w, p, x, slots, side);
    const highest = equations.residuals.map(
      (residual, j) =>
        derivativeOf(j, layout.orders[j]) - residual / leadingFactor(w, equations, j),
    );
    const speed = read.reduce((sum, { slope, of: [j, d] }) => {
      const rate =
        j >= sizes.equations ? 0 : d + 1 === layout.orders[j] ? highest[j] : derivativeOf(j, d + 1);
      return sum + slope * rate;
    }, alongX);
    return { highest, speed: speed * real.toNumber(sides[1][test]) };
  });
  if (before.speed > 0 && after.speed < 0) return "sticks";
  const gains = after.highest.map(
    (highest, j) => ((highest - before.highest[j]) * real.toNumber(sides[1][test])) / before.speed,
  );
  if (!(before.speed > 0) || !gains.every(Number.isFinite)) return undefined;
  return {
    value,
    gains,
    reads: read.map(({ slope, slot, of: [j, d] }) => [sizes.stateAt[j] + d, slope, slots[slot]]),
  };
}

/** What the march does at the stations that have these jumps. */
export function crossingFor<T>(
  w: Workspace<T>,
  jumps: readonly (readonly [station: number, jump: Saltation<T>])[],
): (node: number, count: number) => void {
  const { real, sizes } = w;
  return (node, count) => {
    const { columns, columnSize, columnCount } = w.marching;
    for (const [station, { value, reads, gains }] of jumps) {
      for (let c = 0; c < count && w.current.nodeOf[station] === node; c++) {
        const at = (node * columnCount + c) * columnSize;
        // The first column is a solution, and the others are differences of solutions.
        let test = c === 0 ? value : real.zero;
        for (const [state, slope, about] of reads) {
          const moved = c === 0 ? real.sub(columns[at + state], about) : columns[at + state];
          test = real.add(test, real.mul(real.fromDouble(slope), moved));
        }
        gains.forEach((gain, j) => {
          const last = at + sizes.stateAt[j + 1] - 1;
          columns[last] = real.add(columns[last], real.mul(real.fromDouble(gain), test));
        });
      }
    }
  };
}
