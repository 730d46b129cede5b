// Much in a paper has the shape of a difference formula and is none: a boundary condition, a recurrence,
// a theorem about a spline's error. These are the signs of that, and what each asks of an accusation.
import { consistentPower, expansion, formsByExcess } from "../audit/formula.js";
import type { Standing } from "../audit/verdict.js";
import { isErrorLetter, variableOf } from "../latex/letters.js";
import { type Name, isMarked, soleName } from "../latex/syntax.js";
import { ascending } from "../lists.js";
import type { Caution } from "./choices.js";
import { ONE_POINT } from "./frame.js";
import { type Context, isPartial } from "./notation.js";
import type { Reading } from "./reading.js";
import { shown } from "./roles.js";

interface Shape extends Reading {
  readonly standing: Standing;
  readonly context: Context;
  /** The derivatives in it, rising. */
  readonly orders: readonly number[];
  /** The value that stands alone on one side, which the other side estimates. */
  readonly target: Name | undefined;
  /** It has an O(…), a remainder or a ≈. */
  readonly claimsAccuracy: boolean;
  /** Its powers of h do not match its derivatives. */
  readonly isMixed: boolean;
}

function shapeOf(reading: Reading, standing: Standing, context: Context): Shape {
  const { frame, formula, tokens } = reading;
  return {
    ...{ ...reading, standing, context },
    orders: ascending(standing.entries.map(({ derivative }) => derivative)),
    target: frame.sides.map(soleName).find((name) => name && frame.functions.includes(name)),
    claimsAccuracy:
      standing.claimedPower !== undefined || tokens.some(({ text }) => text === "\\approx"),
    isMixed: formula.consistentAt === undefined && formsByExcess(standing.entries).size > 1,
  };
}

/** Why this is no difference formula, whether or not its terms cancel. */
export function reasonToSkip(
  reading: Reading,
  standing: Standing,
  context: Context,
): string | undefined {
  const { frame, meanings, terms, formula, orders, target, claimsAccuracy } = shapeOf(
    reading,
    standing,
    context,
  );
  const { entries, holds, provided, reached, needed = 0 } = standing;
  const points = new Set(entries.map(({ at }) => `${at}`)).size;
  // Values cancel through a slip in an index; or by design, if one is computed and the other exact.
  const spellings = frame.functions
    .filter(({ order }) => order === 0)
    .map(({ letter, accent, args }) => `${accent}${letter} ${args.length > 0}`);
  if (points < 2)
    return new Set(spellings).size === 1 &&
      orders[0] > 0 &&
      new Set(terms.map(({ at }) => `${at}`)).size > 1
      ? undefined
      : ONE_POINT;
  // Any equation "holds" if a letter may be any derivative and a parameter any number.
  const lone = meanings.guessed.find(
    (letter) => terms.filter(({ of }) => of?.letter === letter).length === 1,
  );
  if (lone && provided.length > 0)
    return `The text does not say how ${shown(lone)} is related to ${shown(meanings.unknown)}.`;
  if (orders.length > 1 && entries.every(({ power }) => power === 0)) return "It has no step.";
  if (orders.length > 1 || (reached === Infinity && provided.length === 0)) return undefined;

  const isMeant = claimsAccuracy || !!target?.accent;
  const isEstimate = target && points > 2 && !isErrorLetter(meanings.unknown);
  const isExactForLines = holds && reached > needed && !formula.parameters?.length;
  if (isEstimate ? isMeant || isExactForLines : isMeant && holds && frame.operators.shifts)
    return undefined;
  return "It relates values alone, and claims no order.";
}

/** For a formula that fails as it was read. */
export function cautionsAbout(reading: Reading, standing: Standing, context: Context): Caution[] {
  const shape = shapeOf(reading, standing, context);
  return SIGNS.filter(({ shows }) => shows(shape));
}

/** Only its claim fails. */
export function isSound({ formula }: Reading, { entries, reached }: Standing): boolean {
  const main = entries.filter(({ isRemainder }) => !isRemainder);
  return reached >= (formula.consistentAt ?? consistentPower(main) ?? Infinity);
}

const SIGNS: readonly (Caution & { shows(shape: Shape): boolean })[] = [
  {
    needs: "nothing will do",
    reason: "it is a definition",
    shows: ({ tokens, frame: { sides, error } }) =>
      tokens.some(({ text }) => text === "\\equiv") ||
      sides.some(({ start, end }) => start === error?.start && end === error.end),
  },
  {
    // For a cubic spline, y'' = (M_{i-1} + 10 M_i + M_{i+1})/12 + O(h^4) is a theorem.
    needs: "a striking slip",
    reason: "a spline's derivatives have errors of their own",
    shows({ terms, meanings, standing }) {
      const derived = terms.filter((term) =>
        meanings.expressed(term).some(({ derivative }) => derivative > 0),
      );
      const ofSpline = derived.map(({ of }) => /^[sSmMTF]$/.test(of?.letter ?? ""));
      return (
        standing.claimedPower !== undefined &&
        ofSpline.includes(true) &&
        derived.some(({ of, role }, i) => !ofSpline[i] && !role && of?.letter === meanings.unknown)
      );
    },
  },
  {
    // As in the last link of u' = Δu/h − h u''(ξ)/2 ≈ Δu/h.
    needs: "nothing will do",
    reason: "it only drops terms",
    shows: ({ standing: { entries }, orders }) =>
      expansion(entries.filter(({ derivative }) => derivative === orders[0])).length === 0,
  },
  {
    needs: "nothing will do",
    reason: "the estimates in it have errors of their own",
    shows: (shape) =>
      isSound(shape, shape.standing) &&
      shape.frame.functions.some((name) => name.accent !== "" && name !== shape.target),
  },
  {
    // As where y_{n+1} is expanded about y(t_n), to find the error of a method.
    needs: "nothing will do",
    reason: "it may compare computed values with exact ones",
    shows({ frame, meanings, standing }) {
      const values = frame.functions.filter(
        (name) => name.order === 0 && name.letter === meanings.unknown && isMarked(name),
      );
      return (
        standing.claimedPower !== undefined &&
        new Set(values.map(({ args }) => args.length > 0)).size > 1
      );
    },
  },
  {
    needs: "nothing will do",
    reason: "its derivative may be in time, and its index in space",
    shows({ frame, meanings, context, isMixed }) {
      const isInSpace = /^[ij]$/.test(frame.axis) && !variableOf(frame.steps.letter);
      const inTime = frame.functions.filter(({ variable }) => variable === "t");
      const hasPartialEquation = context.about("relation", meanings.unknown).some(isPartial);
      return (
        (isMixed && hasPartialEquation) ||
        (isInSpace && inTime.some((name) => isMixed || isMarked({ ...name, order: 0 })))
      );
    },
  },
  {
    // As in (u^{n+1} - u^n)/τ = u'', for the heat equation.
    needs: "a striking slip",
    reason: "its derivative may be in space, and its step in time",
    shows: ({ frame, isMixed, orders, standing }) =>
      isMixed &&
      frame.steps.letter !== "h" &&
      !frame.variables().has("x") &&
      orders.length === 2 &&
      standing.entries.filter(({ derivative }) => derivative === orders[0]).length === 2 &&
      orders[1] > orders[0] + 1,
  },
  {
    needs: "a striking slip",
    reason: "its values may be averages over cells",
    shows: (shape) =>
      shape.orders.length === 1 &&
      !!shape.target &&
      isSound(shape, shape.standing) &&
      !shape.frame.placeOf(shape.target)?.index.isInteger,
  },
  {
    // The symplectic Euler method has x + h v + h² a, and means it.
    needs: "a striking slip",
    reason: "its lower terms cancel, and it claims no order",
    shows({ standing: { entries, reached }, orders, claimsAccuracy, formula, isMixed }) {
      const base = Math.min(...entries.map(({ power, derivative }) => power - derivative));
      return (
        !claimsAccuracy &&
        !isMixed &&
        formula.consistentAt === undefined &&
        orders.length > 2 &&
        reached > base + orders[1]
      );
    },
  },
  {
    needs: "one slip",
    reason: "it may be a scheme for an equation",
    shows: ({ isMixed, orders }) => isMixed || orders.length === 1,
  },
];
