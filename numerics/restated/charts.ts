// From the variable s that a module solves in, back to x = origin + scale × s.
import { type Scalars, sizeOf } from "../arithmetic.js";
import { type Solution, failed, roughly } from "../outcome.js";
import { BadRequest } from "../request.js";
import { type Restatement, type ValueOf, valuesIn } from "./restating.js";

/** An end that the caller computed in another way may differ by so many roundings. */
const END_ROUNDINGS = 4;

type ChartOf<T, P> = (p: P, valueOf: ValueOf<T>) => readonly [origin: T, scale: T];

/** s runs from 0 to `last`, which is 1 or infinite. */
export function changeOfVariable<T, P>(
  real: Scalars<T>,
  last: number,
  chartOf: ChartOf<T, P>,
): Restatement<T, P> {
  return {
    explain(p, { near = NaN, ...failure }) {
      const [origin, scale] = chartOf(p, () => real.from(NaN)).map(real.toNumber);
      return Number.isNaN(origin + scale * near)
        ? failure
        : { ...failure, near: origin + scale * near };
    },
    convert(p, solution) {
      const [origin, scale] = chartOf(p, valuesIn(solution, real.zero));
      const [from, length] = [origin, scale].map(real.toNumber);
      if (last === 1 && !(length > 0))
        return failed(
          "no-convergence",
          `Newton's method led to the interval [${roughly(from)}, ${roughly(from + length)}], whose ends are the wrong way round. Start the free end elsewhere, or give a guess.`,
        );
      // A free end is known no better than the solution.
      const slack =
        END_ROUNDINGS * Number.EPSILON * (1 + Math.abs(from / length)) +
        (last === 1 ? (solution.errorEstimate ?? 0) : 0);
      const evaluate: Solution<T>["evaluate"] = (name, x, derivative = 0) => {
        const s = real.div(real.sub(real.from(x), origin), scale);
        const share = real.toNumber(s);
        if (!(share >= -slack && share <= last + slack)) {
          const ends = [from, from + length * last].sort((a, b) => a - b);
          throw new BadRequest(
            `${real.toNumber(real.from(x))} lies outside the interval [${ends.join(", ")}].`,
          );
        }
        const inside = share < 0 ? real.zero : share > last ? real.one : s;
        let value = solution.evaluate(name, inside, derivative);
        for (let d = 0; d < derivative; d++) value = real.div(value, scale);
        return value;
      };
      const nodes = (): T[] => {
        const mapped = solution.nodes().map((s) => real.add(origin, real.mul(scale, s)));
        return length > 0 ? mapped : mapped.reverse();
      };
      return { ...solution, evaluate, nodes };
    },
  };
}

/** What a function is called on the left half of a folded line. No name of the user's holds a space. */
export function leftHalfName(name: string): string {
  return `the left ${name}`;
}

export const SHIFT_ADVICE =
  "Any shift of a solution along the line is one too. To pin a front or a pulse, give a condition at a point, such as u(0) = 1/2, and for it one more unknown parameter: its speed c, in a term c*u', which comes out as 0 if it is at rest.";

/** The whole line, whose halves were solved side by side in s = |x − origin|. It is `shiftable` if nothing marks a place on it. */
export function unfolding<T, P>(
  real: Scalars<T>,
  originOf: (p: P) => T,
  shiftable: boolean,
): Restatement<T, P> {
  const advice = shiftable ? [SHIFT_ADVICE] : [];
  return {
    explain: (_, failure) => ({
      ...failure,
      near: undefined,
      reason: [failure.reason, ...advice].join(" "),
    }),
    convert(p, solution) {
      const origin = originOf(p);
      const evaluate: Solution<T>["evaluate"] = (name, x, derivative = 0) => {
        const s = real.sub(real.from(x), origin);
        if (!(sizeOf(real, s) < Infinity))
          throw new BadRequest(`${String(x)} is no point of the line.`);
        if (real.compare(s, real.zero) >= 0) return solution.evaluate(name, s, derivative);
        const value = solution.evaluate(leftHalfName(name), real.neg(s), derivative);
        return derivative % 2 === 0 ? value : real.neg(value);
      };
      const half = solution.nodes();
      const nodes = (): T[] => [
        ...half
          .slice(1)
          .map((s) => real.sub(origin, s))
          .reverse(),
        ...half.map((s) => real.add(origin, s)),
      ];
      const { derivativeErrors, floors } = solution;
      return {
        ...solution,
        warnings: [...solution.warnings, ...advice],
        intervals: 2 * solution.intervals,
        evaluate,
        nodes,
        ...(floors && {
          floors: ofBothHalves(floors, (one = 1, other = 1) => Math.max(one, other)),
        }),
        ...(derivativeErrors && {
          derivativeErrors: ofBothHalves(derivativeErrors, (one, other) =>
            one.map((error, d) => Math.max(error, other[d])),
          ),
        }),
      };
    },
  };
}

function ofBothHalves<Value>(
  byName: Readonly<Record<string, Value>>,
  worse: (right: Value, left: Value) => Value,
): Record<string, Value> {
  const names = Object.keys(byName).filter((name) => Object.hasOwn(byName, leftHalfName(name)));
  return Object.fromEntries(
    names.map((name) => [name, worse(byName[name], byName[leftHalfName(name)])]),
  );
}
