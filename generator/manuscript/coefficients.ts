// The letters in a formula's weights: steps, nodes, coefficients of the equation, and free parameters.
import type { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { THETA } from "../derive/taylor.js";
import { add, fromPolynomial, mul, symbol } from "../expression/build.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import type { Expr } from "../expression/tree.js";
import { isIndexLetter, isStep } from "../latex/letters.js";
import { BLANK, type Name, type Node, isMarked, namesIn, nodesIn } from "../latex/syntax.js";
import type { Choices } from "./choices.js";
import { ORIGIN, scalar, scalarOf } from "./evaluate.js";
import type { Mesh } from "./mesh.js";
import { type Context, type Fact, cited } from "./notation.js";
import { ONE_STEP, type Coordinate, coordinatesOf, keyOf } from "./places.js";
import { shown } from "./roles.js";
import { Skip } from "./skip.js";
import type { Steps } from "./steps.js";

/** Definitions in terms of one another go no deeper. */
const DEEPEST = 5;

/** The definition of a weight that applies: one beside the formula, or one for every index. */
function definitionOf(name: Name, context: Context): Fact<"weight"> | undefined {
  const runs = ({ indices }: Name): boolean =>
    namesIn(...indices).some(({ letter }) => isIndexLetter(letter));
  const facts = context
    .about("weight", name.letter)
    .filter((fact) => fact.name.accent === name.accent);
  const general = facts.find(
    (fact) => runs(fact.name) && runs(name) && namesIn(fact.value).some(isMarked),
  );
  const [only, another] = facts.filter(
    (fact) => context.isBeside(fact) && keyOf(fact.name) === keyOf(name),
  );
  return general ?? (another ? undefined : only);
}

/** These names, and those that their definitions bring in. */
export function withDefinitions(names: readonly Name[], context: Context, depth = 0): Name[] {
  return names.flatMap((name) => {
    const fact =
      depth < 2 &&
      !isStep(name.letter) &&
      context.about("ratio", name.letter).length === 0 &&
      definitionOf(name, context);
    return fact ? withDefinitions(namesIn(fact.value), context, depth + 1) : [name];
  });
}

export class Coefficients {
  /** The letters that the formula prints with a point on the axis. */
  private readonly located: ReadonlySet<string>;
  private readonly steps: Steps;
  private readonly mesh: Mesh;
  private readonly axis: string;
  private readonly context: Context;
  private readonly choices: Choices;
  private hasAngle: boolean;
  private depth = 0;
  /** The LaTeX of each symbol. */
  readonly spelling = new Map<string, string>();

  constructor(
    sides: readonly Node[],
    steps: Steps,
    mesh: Mesh,
    context: Context,
    choices: Choices,
  ) {
    const { axis } = steps.setting;
    [this.axis, this.steps, this.mesh, this.context, this.choices] = [
      axis,
      steps,
      mesh,
      context,
      choices,
    ];
    const names = namesIn(...sides);
    const isLocated = (name: Name): boolean =>
      name.args.length > 0 || (axis[0] !== "#" && !!this.placeOf(name));
    this.located = new Set(
      [...names, ...steps.others].filter(isLocated).map(({ letter }) => letter),
    );
    const definitions = names.flatMap((name) => definitionOf(name, context)?.value ?? []);
    this.hasAngle = nodesIn(...sides, ...definitions).some(
      (node) => node.kind === "call" && !/^(?:sqrt|factorial)$/.test(node.name),
    );
  }

  /** `isOfEquation`: the name stands in the differential equation, where p(x) has no index. */
  valueOf(name: Name, shift: Rational, isOfEquation = false): Expr {
    const { letter } = name;
    const { mesh } = this;
    if (letter[0] === BLANK) return symbol(letter);
    if (name.order > 0) throw new Skip(`It has a derivative of ${shown(letter)} in a weight.`);
    const place = isOfEquation ? undefined : this.placeOf(name);
    if (name.levels.length > 0 && !place && name.indices.length === 0)
      throw new Skip("It has a power that is no number.");
    if (this.steps.includes(name))
      return mul(fromPolynomial(mesh.lengthOf(name, shift)), symbol("h"));
    const ratio = mesh.ratioOf?.(name, shift);
    if (ratio) return fromPolynomial(ratio);
    const at = place ? this.pointOf(place, shift) : shift;
    if (/^[xt]$/.test(letter)) {
      if (!place && !isOfEquation && this.axis !== `${keyOf(name)} + 0`)
        throw new Skip(`It is a function of ${letter}.`);
      return add(symbol(ORIGIN), mul(fromPolynomial(mesh.position(at)), symbol("h")));
    }
    const defined = this.defined(name, at, shift);
    if (defined) return defined;
    const isVarying =
      this.located.has(letter) || (isOfEquation && name.args.length > 0 && this.axis[0] === "#");
    if (isVarying && isOfEquation && this.axis[0] === "#")
      return this.symbolOf({ ...name, subscript: `${at}` });
    if (isVarying && (place || isOfEquation || name.args.length > 0))
      return symbol(`${shown(name.accent + letter)}[${at}]`);
    return this.symbolOf(isOfEquation && name.args.length > 0 ? { ...name, subscript: "" } : name);
  }

  /** The distance of a place from its node, in units of h. */
  offsetOf({ offset, names }: Coordinate): Polynomial {
    const values = names.map((name): [string, Polynomial] => [
      keyOf(name),
      this.steps.includes(name)
        ? this.mesh.lengthOf(name, Rational.ZERO)
        : toPolynomial(this.valueOf(name, Rational.ZERO)),
    ]);
    const steps = [ONE_STEP, ...names.filter(this.steps.includes).map(keyOf)];
    const isLength = ({ powers }: Polynomial["monomials"][number]): boolean =>
      powers.reduce((degree, [name, power]) => degree + (steps.includes(name) ? power : 0), 0) ===
      1;
    if (!offset.monomials.every(isLength))
      throw new Skip("Its arguments are not a point plus some steps.");
    return offset.substitute(new Map<string, Polynomial | number>([...values, [ONE_STEP, 1]]));
  }

  private placeOf(name: Name): Coordinate | undefined {
    return coordinatesOf(name).find(({ axis }) => axis === this.axis);
  }

  private pointOf(place: Coordinate, shift: Rational): Rational {
    const offset = this.offsetOf(place).constant;
    if (!offset) throw new Skip("A coefficient in it is taken between the nodes.");
    return place.index.add(offset).add(shift);
  }

  private defined(name: Name, at: Rational, shift: Rational): Expr | undefined {
    const fact = definitionOf(name, this.context);
    const stepLetter = this.steps.letter;
    if (!fact || namesIn(fact.value).some(({ letter }) => isStep(letter) && letter !== stepLetter))
      return undefined;
    if (!this.choices.choose("definitions", () => [true, false])) {
      this.choices.isLastResort = true;
      return undefined;
    }
    if (++this.depth > DEEPEST) throw new Skip("Its weights are defined by one another.");
    this.choices.assumed.add(cited(fact));
    if (!this.context.isBeside(fact))
      this.choices.caution("one slip", `${shown(name.letter)} is defined elsewhere`);
    const own = this.axis[0] === "#" ? undefined : this.placeOf(fact.name);
    const scope = { termsOf: (inner: Name, by: Rational) => scalar(this.valueOf(inner, by)) };
    const value = scalarOf(fact.value, scope, own ? at.sub(own.index) : shift);
    this.depth--;
    return value;
  }

  private symbolOf({
    letter,
    accent,
    subscript,
  }: Pick<Name, "letter" | "accent" | "subscript">): Expr {
    const script = subscript && `_${subscript.length > 1 ? `{${subscript}}` : subscript}`;
    const plain = shown(
      accent.replace(/\^.*/, "") + letter + script + (/\^.*/.exec(accent)?.[0] ?? ""),
    );
    // θ stands for k h in a fitted formula, and is a free weight in the θ-method.
    const isFree =
      plain === THETA && !this.hasAngle && this.choices.choose("θ is free", () => [true, false]);
    const name = isFree ? "θ" : plain;
    if (accent === "") this.spelling.set(name, letter + script);
    return symbol(name);
  }
}
