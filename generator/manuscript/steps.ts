// The steps that a formula prints: which letter they have, and which of them are told apart.
import { Polynomial } from "../algebra/polynomial.js";
import type { Rational } from "../algebra/rational.js";
import { STEP_PREFIX } from "../audit/unequal.js";
import { isStep, mayBeStep } from "../latex/letters.js";
import { BLANK, type Name } from "../latex/syntax.js";
import { uniqueBy } from "../lists.js";
import type { Context } from "./notation.js";
import { type Coordinate, coordinatesOf, keyOf } from "./places.js";
import { shown } from "./roles.js";

export interface Setting {
  /** Those that are neither functions nor nodes, outside O(…). */
  readonly names: readonly Name[];
  /** Of the values, along the axis. */
  readonly places: readonly Coordinate[];
  readonly axis: string;
  /** Its weights have x_i in them. */
  readonly hasNodes: boolean;
  /** Letters that stand in a denominator. */
  readonly divisors: readonly string[];
}

export class Steps {
  readonly setting: Setting;
  readonly letter: string;
  /** Each different one. */
  readonly all: readonly Name[];
  /** Of those that move along the axis, as h_{i+1} does. */
  readonly indices: readonly Rational[];
  /** Those with another mark, as h_+ and h_2 have. */
  readonly labelled: readonly Name[];
  /** The other letters in the weights. */
  readonly others: readonly Name[];
  /** The LaTeX of h, and of each symbol that has been made for the mesh. */
  readonly spelling: Map<string, string>;

  constructor(setting: Setting, context: Context) {
    const { names, places } = setting;
    this.setting = setting;
    this.letter = stepLetter(setting, context);
    this.all = uniqueBy(
      [...names, ...places.flatMap((place) => place.names)].filter(this.includes),
      keyOf,
    );
    this.indices = this.all.flatMap((step) => this.indexOf(step) ?? []);
    this.labelled = this.all.filter(
      (step) => !this.indexOf(step) && /[^xyzt]/.test(step.subscript + step.accent),
    );
    this.others = names.filter((name) => !this.includes(name) && name.letter[0] !== BLANK);
    this.spelling = new Map([["h", this.letter]]);
  }

  readonly includes = ({ letter }: Name): boolean => isStep(letter) || letter === this.letter;

  indexOf(name: Name): Rational | undefined {
    return coordinatesOf(name).find(({ axis }) => axis === this.setting.axis)?.index;
  }

  /** "i+1" for 1. */
  counted(k: Rational): string {
    const { axis } = this.setting;
    return axis[0] === "#" ? `${k}` : k.isZero ? axis : `${axis}${k.sign > 0 ? "+" : ""}${k}`;
  }

  /** For a step, which is called h whatever the author's letter; or for a ratio of steps. */
  symbolFor(subscript: string, ratio?: string): Polynomial {
    const script = subscript.length > 1 ? `{${subscript}}` : subscript;
    const latex = `${ratio ?? this.letter}${script && `_${script}`}`;
    const name = ratio ? shown(latex) : STEP_PREFIX + shown(script);
    this.spelling.set(name, latex);
    return Polynomial.symbol(name);
  }
}

function stepLetter({ names, places, divisors }: Setting, context: Context): string {
  const inOffsets = places.flatMap((place) => place.names).map(({ letter }) => letter);
  const letters = names.map(({ letter }) => letter);
  // A bare δ or Δ is an operator, unless something is divided by it.
  const isLikely = (letter: string): boolean =>
    mayBeStep(letter) && (divisors.includes(letter) || !/elta$/.test(letter));
  return (
    [...inOffsets, ...letters].find(isStep) ??
    (new Set(inOffsets).size === 1 && !places[0].isIndexed ? inOffsets[0] : undefined) ??
    letters.find((letter) => context.about("step", letter).length > 0) ??
    letters.find(isLikely) ??
    "h"
  );
}
