// A row of a scheme is a difference formula into which the equation has been put for u''. Taking the
// equation out again gives the formula that the row was made from.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { quotientIfTractable } from "../audit/elimination.js";
import type { ReadFormula } from "../audit/entries.js";
import { type Entry, expansion, formsByExcess, isOfOneOrder } from "../audit/formula.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { groupBy } from "../lists.js";
import type { Choices } from "./choices.js";
import { type Term, isVarying, varies } from "./evaluate.js";
import type { Frame } from "./frame.js";
import type { Meanings } from "./meanings.js";
import { type Context, type Fact, cited, isDifferential, isGiven, isPartial } from "./notation.js";
import { areOneFunction } from "./roles.js";
import { Skip, UnknownEquation } from "./skip.js";

/** As for the term in (hλ)^8 of a one-step method. */
const MOST_PASSES = 8;
const OTHER_EQUATION = "it may be a row of another equation";

const leastExcess = (entries: readonly Entry[]): number =>
  Math.min(...entries.map(({ power, derivative }) => power - derivative));

/** An equation with a right side f is taken out through the meaning of f. One without is taken out here. */
export function withoutEquation(
  formula: ReadFormula,
  frame: Frame,
  meanings: Meanings,
  context: Context,
  choices: Choices,
): ReadFormula {
  const { entries, parameters = [] } = formula;
  const { unknown, equationSymbols, guessed } = meanings;
  if (equationSymbols && guessed.length === 0) {
    choices.caution("one slip", OTHER_EQUATION);
    return asRow({
      ...formula,
      parameters: parameters.filter((name) => !equationSymbols.has(name) && !isVarying(name)),
    });
  }
  const varying = parameters.filter(isVarying);
  if (formsByExcess(entries).size > 1) {
    if (guessed.length > 0) throw new UnknownEquation();
    const equation = choices.choose("equation", () => [
      ...homogeneousEquations(unknown, context),
      undefined,
    ]);
    if (equation) {
      const nearest = context.about("relation", equation.functions[0].letter).find(isDifferential);
      choices.caution(
        equation === nearest && context.isInForce(equation) ? "one slip" : "nothing will do",
        OTHER_EQUATION,
      );
      choices.assumed.add(cited(equation));
      const restored = withDerivativeRestored(entries, (at) => frame.equationAt(equation, at));
      if (isOfOneOrder(restored)) throw new UnknownEquation();
      return asRow({ ...formula, entries: restored, parameters: [], rounding: undefined });
    }
    if (isOfOneOrder(entries) || varying.length > 0) throw new UnknownEquation();
  }
  // A coefficient at one point alone, as α_i, is a free parameter.
  const [changing] =
    [...groupBy(varying, (name) => name.split("[")[0])].find(
      ([letter, like]) => like.length > 1 || letter === "x",
    ) ?? [];
  if (changing) throw new Skip(`Its weights change with ${changing} from node to node.`);
  return formula;
}

function homogeneousEquations(unknown: string, context: Context): Fact<"relation">[] {
  const isOfUnknown = (fact: Fact<"relation">): boolean =>
    fact.functions.every(
      ({ letter }) => areOneFunction(letter, unknown) || (isGiven(fact) && letter === "u"),
    );
  const all = [...new Set([unknown, unknown.toLowerCase(), "u"])]
    .flatMap((letter) => context.about("relation", letter))
    .filter(
      (fact) =>
        isDifferential(fact) && !isPartial(fact) && fact.functions.length > 1 && isOfUnknown(fact),
    );
  return all.some(isGiven) ? all.filter(isGiven) : all;
}

/** Its error must be small beside its highest derivative. */
function asRow(formula: ReadFormula): ReadFormula {
  const main = formula.entries.filter(({ isRemainder }) => !isRemainder);
  return {
    ...formula,
    consistentAt: leastExcess(main) + Math.max(...main.map(({ derivative }) => derivative)) + 1,
  };
}

function withDerivativeRestored(
  entries: readonly Entry[],
  equationAt: (at: Rational) => readonly Term[],
): Entry[] {
  const { ZERO } = Rational;
  if (equationAt(ZERO).some(({ of }) => !of)) throw new UnknownEquation();
  const weightsAt = (at: Rational): (readonly [derivative: number, weight: Polynomial])[] =>
    [...groupBy(equationAt(at), ({ derivative }) => derivative)]
      .map(
        ([derivative, like]) =>
          [derivative, Polynomial.sum(like.map(({ weight }) => toPolynomial(weight)))] as const,
      )
      .sort(([p], [q]) => p - q);
  const centre = weightsAt(ZERO);
  const [[lowest], [highest, leading]] = [centre[0], centre[centre.length - 1]];
  if (lowest > 0) {
    // There is no value to put the equation back into, so its multiple is taken off at the centre.
    const [first] = expansion(entries);
    const multiple = quotient(
      first?.parts.find(({ derivative }) => derivative === highest)?.coefficient,
      leading,
    );
    const side = "right";
    return [
      ...entries,
      ...centre.map(([derivative, weight]): Entry => ({
        side,
        derivative,
        at: ZERO,
        power: first.power,
        weight: weight.mul(multiple),
      })),
    ];
  }
  const isConstant = !equationAt(ZERO).some(({ weight }) => varies(weight));
  const excess = leastExcess(entries) + highest;
  const cameFromEquation = ({ power, derivative }: Entry): boolean =>
    power - derivative >= excess && (derivative === 0 || isConstant);
  /** w c u = −(w/c)(a u'' + b u'). At a node beside the centre, c(x) has powers of h of its own. */
  const restored = ([entry, ...like]: readonly Entry[]): Entry[] => {
    const whole = Polynomial.sum(
      [entry, ...like].map(({ weight, power }) => weight.mul(Polynomial.symbol("h", power))),
    );
    const [[, own], ...others] = weightsAt(entry.at);
    const multiple = quotient(whole, own).neg();
    return others.flatMap(([order, other]) => {
      const total = other.mul(multiple);
      const derivative = entry.derivative + order;
      return total.powersOf("h").map((power) => ({
        ...entry,
        closedForm: undefined,
        derivative,
        power,
        weight: total.coefficient("h", power),
      }));
    });
  };
  let result = [...entries];
  // With a term in u' too, one pass leaves terms of the same kind, and they are what the row has.
  for (let pass = 0; pass < (centre.length > 2 ? 1 : MOST_PASSES); pass++) {
    const samples = groupBy(
      result.filter(cameFromEquation),
      ({ side, derivative, at }) => `${side} ${derivative} ${at}`,
    );
    result = [
      ...result.filter((entry) => !cameFromEquation(entry)),
      ...[...samples.values()].flatMap(restored),
    ];
  }
  return result;
}

function quotient(above: Polynomial | undefined, below: Polynomial): Polynomial {
  const value = above && !below.isZero && quotientIfTractable(above, below);
  if (!value || value.denominator.monomials.length > 1) throw new UnknownEquation();
  return value.numerator.mul(value.denominator.pow(-1));
}
