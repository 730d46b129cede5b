// Weights that a scheme gives by linear conditions.
import type { Scalars } from "../arithmetic.js";
import { BadRequest } from "../request.js";
import { ballOf, ballSub, largestBits } from "./ball.js";
import { NEGLIGIBLE_WEIGHT_BITS, solveInBalls } from "./ball-conditions.js";
import { FloatConditions } from "./float-conditions.js";
import { shakenBalls } from "./limits.js";
import { WEIGHT_REMEDY, roundedWeights, weightsNamed } from "./refusal.js";
import { type WideTask, isWeightFault, settledBalls } from "./settle.js";

/** The entries are rounded already, so wide numbers gain little. They only judge doubtful cases. */
const SOLVED_UNITS = 2 ** 26;
/** Weights that round-off in the entries changes within so many leading bits are not determined. */
const DETERMINED_BITS = 3;

/** Storage by the number of weights, since a module solves in every row. */
const solvedStorage: (FloatConditions | undefined)[] = [];

/** The solution w of rows[i] · [w…, 1] = 0. There may be more rows than names, if they agree. */
export function solvedWeights<T>(
  real: Scalars<T>,
  names: readonly string[],
  rows: readonly (readonly T[])[],
): readonly T[] {
  const inDoubles =
    typeof real.zero === "number" && solvedInDoubles(names.length, rows as unknown as number[][]);
  return inDoubles ? (inDoubles as T[]) : solvedWidely(real, names, rows);
}

function solvedInDoubles(count: number, rows: readonly number[][]): number[] | undefined {
  let conditions = solvedStorage[count];
  if (conditions?.rowCount !== rows.length)
    conditions = solvedStorage[count] = new FloatConditions(rows.length, count);
  const { entries, sizes, errors } = conditions;
  for (let i = 0, at = 0; i < rows.length; i++) {
    for (let j = 0; j <= count; j++, at++) {
      entries[at] = rows[i][j];
      sizes[at] = errors[at] = Math.abs(rows[i][j]);
    }
  }
  return conditions.solve() <= SOLVED_UNITS ? conditions.weights.slice() : undefined;
}

function solvedWidely<T>(
  real: Scalars<T>,
  names: readonly string[],
  rows: readonly (readonly T[])[],
): T[] {
  const count = names.length;
  const place = (): string => "for this step and these parameters";
  const refusal = (fault: string): BadRequest =>
    new BadRequest(
      `The conditions on ${weightsNamed(names)} ${fault} ${place()}. ${WEIGHT_REMEDY}`,
    );
  let missed = -Infinity;
  const task: WideTask = {
    evaluate(entries, { bits }) {
      const conditions = rows.map((_, i) => {
        const row = entries.slice(i * (count + 1), (i + 1) * (count + 1));
        return { row, size: largestBits(row.slice(0, count)) };
      });
      const solution = solveInBalls(conditions, count, bits);
      missed = solution.missed;
      return solution.weights;
    },
    bits: real.bits,
    negligible: NEGLIGIBLE_WEIGHT_BITS,
    suspicious: Infinity,
  };
  const entries = rows.flatMap((row) => row.map(ballOf));
  const weights = settledBalls(task, entries);
  if (isWeightFault(weights))
    throw refusal(weights.cause === "undefined" ? "are not finite" : "are singular");
  if (missed > -real.bits / 2) throw refusal("contradict each other");
  const moved = settledBalls(task, shakenBalls(entries, 1, real.bits));
  if (isWeightFault(moved)) throw refusal("are singular");
  const changes = moved.map((weight, i) => ballSub(weight, weights[i], real.bits));
  if (largestBits(changes) > largestBits(weights) - DETERMINED_BITS) throw refusal("are singular");
  return roundedWeights(real, names, weights, place);
}
