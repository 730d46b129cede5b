// Every function of a formula in terms of one unknown: M is u'', and f is what the equation makes it.
import { Rational } from "../algebra/rational.js";
import { namesIn } from "../audit/angle.js";
import { derivativeName } from "../expression/print.js";
import { InputError, attempt } from "../input-error.js";
import { UNKNOWNS } from "../latex/letters.js";
import { groupBy } from "../lists.js";
import type { Choices } from "./choices.js";
import { type Term, negated, powerOfStep, scaled, unfolded, varies } from "./evaluate.js";
import { type Context, type Fact, cited, isDifferential, isGiven, isPartial } from "./notation.js";
import { areOneFunction, shown } from "./roles.js";
import { Skip } from "./skip.js";

/** Left minus right of a relation, at a point. */
type Equation = (fact: Fact<"relation">, at: Rational) => readonly Term[];

/** The relation that a letter is solved from, and those for the other letters in that. */
interface Stated {
  readonly fact: Fact<"relation">;
  readonly through: ReadonlyMap<string, Stated>;
}

interface Guessed {
  readonly order: number;
  readonly isNegative: boolean;
}

/** As in f = v', v = y', y = u. */
const LONGEST_CHAIN = 3;

const letterOf = ({ of }: Term): string => of?.letter ?? "";
const rankOf = (letter: string): number =>
  UNKNOWNS.includes(letter) ? UNKNOWNS.indexOf(letter) : UNKNOWNS.length;

export class Meanings {
  readonly unknown: string;
  /** The letters whose meaning was taken from the powers of h. */
  readonly guessed: string[] = [];
  /** Once a letter has stood for more than a derivative: the symbols that its equation brought in. */
  equationSymbols: ReadonlySet<string> | undefined;
  private readonly terms: ReadonlyMap<string, readonly Term[]>;
  private readonly senses = new Map<string, Stated | Guessed>();
  private readonly equation: Equation;
  private readonly context: Context;
  private readonly choices: Choices;

  constructor(terms: readonly Term[], equation: Equation, context: Context, choices: Choices) {
    [this.equation, this.context, this.choices] = [equation, context, choices];
    this.terms = groupBy(
      terms.filter(({ of, role }) => of && role !== "order"),
      letterOf,
    );
    this.unknown = choices.choose("unknown", () => [this.likeliestUnknown()]);
    for (const letter of this.terms.keys()) if (letter !== this.unknown) this.settle(letter);
  }

  /** With derivatives of the unknown alone. */
  expressed(term: Term): readonly Term[] {
    const sense = this.senses.get(letterOf(term));
    if (!sense || "fact" in sense)
      return this.solved(term, sense).map((each) => ({ ...each, of: term.of }));
    const derived = [{ ...term, derivative: term.derivative + sense.order }];
    return sense.isNegative ? negated(derived) : derived;
  }

  /** One that the text relates all the letters to, as S is for m and M; else the one with the lowest power of h. */
  private likeliestUnknown(): string {
    const letters = [...this.terms.keys()].sort((p, q) => rankOf(p) - rankOf(q));
    const [lowest] = letters.toSorted((p, q) => this.excessOf(p) - this.excessOf(q));
    if (letters.length === 1) return lowest;
    const named = this.context.about("relation", lowest).flatMap(({ functions }) => functions);
    const roots = named.filter(({ order }) => order > 0).map(({ letter }) => letter);
    const explainsAll = (root: string): boolean =>
      letters.every(
        (letter) => areOneFunction(letter, root) || this.statedFor(letter, root).length > 0,
      );
    return [...letters, ...roots].find(explainsAll) ?? lowest;
  }

  /** The power of h beyond the derivative's. In a sound formula, M has two more than u if it is u''. */
  private excessOf(letter: string): number {
    const all = this.terms.get(letter) ?? [];
    const main = all.some(({ role }) => !role) ? all.filter(({ role }) => !role) : all;
    return Math.min(...main.map(({ weight, derivative }) => powerOfStep(weight) - derivative));
  }

  private settle(letter: string): void {
    const { unknown, context, choices } = this;
    const sense = choices.choose(`meaning of ${letter}`, () => this.sensesOf(letter));
    if (sense === undefined)
      throw new Skip(`The text does not say how ${shown(letter)} is related to ${shown(unknown)}.`);
    if (sense === "the unknown")
      return void choices.assumed.add(`${shown(letter)} stands for ${shown(unknown)}`);
    this.senses.set(letter, sense);
    if ("fact" in sense) {
      const nearest = context.about("relation", letter).find(isDifferential);
      if (!context.isInForce(sense.fact) || (isDifferential(sense.fact) && nearest !== sense.fact))
        choices.caution("a striking slip", `${shown(letter)} may mean something else here`);
      return;
    }
    const guess = `${shown(letter)} = ${sense.isNegative ? "-" : ""}${derivativeName(shown(unknown), sense.order)}`;
    this.guessed.push(letter);
    choices.assumed.add(`${guess} (from the powers of h)`);
    choices.caution(
      "a striking slip",
      `${shown(letter)} is not defined; if ${guess}, say so with --let`,
      guess,
    );
  }

  private sensesOf(letter: string): (Stated | Guessed | "the unknown" | undefined)[] {
    const { unknown } = this;
    const stated = this.statedFor(letter, unknown);
    // S is a spline, unless it is the source of the equation.
    if (areOneFunction(letter, unknown) && !stated.some(({ fact }) => isDifferential(fact)))
      return ["the unknown"];
    const own = [unknown, ...this.terms.keys()].find(
      (each) => this.terms.has(each) && areOneFunction(each, unknown),
    );
    const order = this.excessOf(letter) - this.excessOf(own ?? unknown);
    // A guess may not overrule --let, nor change the sign of what the text says.
    const isSettled = stated.some(
      ({ fact }) =>
        isGiven(fact) ||
        (fact.functions.length === 2 && fact.functions.some((name) => name.order === order)),
    );
    const isAlias =
      order === 0 && [letter, unknown].every((each) => UNKNOWNS.includes(each) || each === "f");
    const signs = isSettled
      ? []
      : isAlias
        ? [false]
        : order > 0 && Number.isInteger(order)
          ? [false, true]
          : [];
    return [...stated, ...signs.map((isNegative) => ({ order, isNegative }))];
  }

  private statedFor(letter: string, unknown: string, visited: readonly string[] = []): Stated[] {
    if (visited.length > LONGEST_CHAIN || visited.includes(letter)) return [];
    return this.context.about("relation", letter).flatMap((fact) => {
      const all = attempt(() => this.equation(fact, Rational.ZERO));
      if (all instanceof InputError || !isSolvable(all, letter) || isPartial(fact)) return [];
      const through = new Map<string, Stated>();
      for (const other of all.map(letterOf)) {
        // In --let, u is the unknown whatever the formula calls it.
        const isUnknown = areOneFunction(other, unknown) || (isGiven(fact) && other === "u");
        if (other === letter || isUnknown) continue;
        const [stated] = this.statedFor(other, unknown, [...visited, letter]);
        if (!stated) return [];
        through.set(other, stated);
      }
      return [{ fact, through }];
    });
  }

  private solved(term: Term, stated: Stated | undefined): readonly Term[] {
    if (!stated) return [term];
    const all = this.equation(stated.fact, term.at);
    const [own] = all.filter((each) => letterOf(each) === letterOf(term));
    const rest = all.filter((each) => each !== own);
    const weights = all.map(({ weight }) => weight);
    if (term.derivative > 0 && weights.some(varies))
      throw new Skip("It has a derivative of the equation.");
    const symbols = [...namesIn(...weights)].filter((name) => name !== "h");
    if (rest.length > 1 || symbols.length > 0)
      this.equationSymbols = new Set([...(this.equationSymbols ?? []), ...symbols]);
    this.choices.assumed.add(cited(stated.fact));
    return scaled(negated(rest), own.weight, "/").flatMap((part) => {
      const weight = unfolded("*", term.weight, part.weight);
      const derivative = term.derivative + part.derivative;
      return this.solved(
        { ...term, of: part.of, derivative, weight },
        stated.through.get(letterOf(part)),
      );
    });
  }
}

/** The letter stands once, with no derivative, and every term has a function. */
function isSolvable(terms: readonly Term[], letter: string): boolean {
  const [own, again] = terms.filter((term) => letterOf(term) === letter);
  return own?.derivative === 0 && !again && terms.length > 1 && terms.every(({ of }) => of);
}
