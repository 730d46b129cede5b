// The knots of a graded mesh, from a map or from the caller's list.
import { type Scalars, type Vector, gapOf, sizeOf } from "../arithmetic.js";
import { roughly } from "../outcome.js";
import { BadRequest } from "../request.js";

export interface KnotRequest<T> {
  readonly n?: number;
  /** The knots, from a to b. */
  readonly nodes?: readonly (T | number | string)[];
}

/** In units of round-off. A map is a formula of a few terms, which may cancel some digits. */
const MAP_ROUND_OFF = 1024;
/** Relative to the larger end. A list is often computed in doubles, whatever the solver's arithmetic. */
const LISTED_END_SLACK = 16 * Number.EPSILON;

export function requestedIntervals({ n, nodes }: KnotRequest<unknown>, least: number): number {
  if (nodes === undefined) {
    if (n !== undefined) return n;
    throw new BadRequest('Give "n", the number of intervals, or "nodes", a list of the knots.');
  }
  if (!(nodes?.length > least) || typeof nodes !== "object") {
    throw new BadRequest(
      `"nodes" must list at least ${least + 1} knots, from the left end to the right.`,
    );
  }
  if (n === undefined || n === nodes.length - 1) return nodes.length - 1;
  throw new BadRequest(
    `n is ${n}, but the ${nodes.length} nodes make ${nodes.length - 1} intervals. Give only one of the two.`,
  );
}

export function givenKnots<T>(
  real: Scalars<T>,
  [a, b]: readonly [T, T],
  nodes: readonly (T | number | string)[],
): Vector<T> {
  const n = nodes.length - 1;
  const knots = real.vector(n + 1);
  for (let j = 0; j <= n; j++) {
    knots[j] = real.from(nodes[j] ?? NaN);
    if (!Number.isFinite(real.toNumber(knots[j])))
      throw new BadRequest(`nodes[${j}] must be a finite number, not "${nodes[j]}".`);
  }
  const slack = LISTED_END_SLACK * Math.max(sizeOf(real, a), sizeOf(real, b));
  if (gapOf(real, knots[0], a) > slack || gapOf(real, knots[n], b) > slack) {
    throw new BadRequest(
      `"nodes" must run from ${real.toNumber(a)} to ${real.toNumber(b)}, the interval's ends, but run from ${nodes[0]} to ${nodes[n]}.`,
    );
  }
  [knots[0], knots[n]] = [a, b];
  for (let j = 1; j <= n; j++) {
    const rise = real.compare(knots[j], knots[j - 1]);
    if (rise > 0) continue;
    const pair = `nodes[${j - 1}] = ${nodes[j - 1]} and nodes[${j}] = ${nodes[j]}`;
    throw new BadRequest(
      rise === 0 && String(nodes[j]) !== String(nodes[j - 1])
        ? `${pair} coincide in ${real.name}. More digits are needed (--digits).`
        : `"nodes" must rise strictly, but ${pair}. Sort them, and leave out any that repeat.`,
    );
  }
  return knots;
}

export function mappedKnots<T>(
  real: Scalars<T>,
  [a, b]: readonly [T, T],
  n: number,
  map: (t: T, n: T) => T,
): Vector<T> {
  const fractions = mappedFractions(real, n, map);
  const length = real.sub(b, a);
  const knots = real.vector(n + 1);
  knots[0] = a;
  for (let j = 1; j <= n; j++) {
    const [before, here] = [fractions[j - 1], fractions[j]];
    knots[j] = j === n ? b : real.add(a, real.mul(length, here));
    if (real.compare(knots[j], knots[j - 1]) > 0) continue;

    const [from, to] = [mapArgument(j - 1, n), mapArgument(j, n)];
    const fall = real.toNumber(real.sub(before, here));
    if (fall >= MAP_ROUND_OFF * real.epsilon * sizeOf(real, before)) {
      throw new BadRequest(
        `The mesh must rise strictly, but it is ${real.toNumber(before)} at ${from} and ${real.toNumber(here)} at ${to}. Change its formula or its parameters.`,
      );
    }
    // A level map and a rise that is lost in the map's own round-off give the same numbers.
    const remedy =
      fall < 0
        ? "More digits are needed (--digits)."
        : "If it has a layer there, more digits are needed (--digits); if it is level, make it rise strictly.";
    throw new BadRequest(
      `The mesh has knots at ${from} and ${to} that coincide in ${real.name}, at ${roughly(real.toNumber(knots[j]))}. ${remedy}`,
    );
  }
  return knots;
}

/** The map at t = j/n, with its ends made exactly 0 and 1. */
function mappedFractions<T>(real: Scalars<T>, n: number, map: (t: T, n: T) => T): Vector<T> {
  const intervals = real.from(n);
  const fractions = real.vector(n + 1);
  for (let j = 0; j <= n; j++) {
    fractions[j] = map(real.div(real.from(j), intervals), intervals);
    if (!Number.isFinite(real.toNumber(fractions[j]))) {
      throw new BadRequest(
        `The mesh is undefined or overflows at ${mapArgument(j, n)}. Give it a value for every t from 0 to 1.`,
      );
    }
  }
  for (const [j, end] of [
    [0, real.zero],
    [n, real.one],
  ] as const) {
    if (gapOf(real, fractions[j], end) > MAP_ROUND_OFF * real.epsilon) {
      throw new BadRequest(
        `The mesh must go from 0 to 1, but it is ${real.format(fractions[j])} at ${mapArgument(j, n)}. Shift and scale it to give fractions of the interval.`,
      );
    }
    fractions[j] = end;
  }
  return fractions;
}

/** As messages show it. The fraction tells n, on which a map may depend. */
function mapArgument(j: number, n: number): string {
  return j === 0 || j === n ? `t = ${j / n}` : `t = ${j}/${n}`;
}
