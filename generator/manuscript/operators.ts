// Difference operators: as the text defines them, or else as is customary.
import { Rational } from "../algebra/rational.js";
import { ONE, num, symbol } from "../expression/build.js";
import { isOperatorLetter } from "../latex/letters.js";
import { type Name, isMarked, namesIn } from "../latex/syntax.js";
import type { Choices } from "./choices.js";
import { type Scope, type Term, evaluate, repeated, scaled } from "./evaluate.js";
import { type Context, type Fact, cited, operatorKey } from "./notation.js";
import { coordinatesOf } from "./places.js";
import { mayBeOperator, shown } from "./roles.js";
import { Skip } from "./skip.js";

const { HALF } = Rational;

function stencil(
  ...weights: readonly (readonly [at: Rational | number, weight: Rational | number])[]
): Term[] {
  return weights.map(([at, weight]) => ({
    weight: num(weight),
    at: Rational.from(at),
    derivative: 0,
  }));
}

const FORWARD = stencil([0, -1], [1, 1]);
const BACKWARD = stencil([-1, -1], [0, 1]);
const CENTRAL = stencil([HALF.neg(), -1], [HALF, 1]);
const WIDE = stencil([-1, HALF.neg()], [1, HALF]);
const MEAN = stencil([HALF.neg(), HALF], [HALF, HALF]);
const BY_MARK = new Map(Object.entries({ "+": FORWARD, "-": BACKWARD, "0": WIDE, "2x": WIDE }));
const derivative = (order: number): Term[] => [
  { weight: ONE, at: Rational.ZERO, derivative: order },
];
/** Definitions in terms of one another go no deeper. */
const DEEPEST = 4;

export class Operators {
  /** Whether the formula has any that moves its operand. */
  shifts = false;
  /** What they differentiate or difference by, where they say so. */
  readonly variables = new Set<string>();
  private readonly context: Context;
  private readonly choices: Choices;
  /** Beside u_i, the ∇ of a bare u is the gradient. */
  private readonly hasBareFunction: boolean;
  private depth = 0;

  constructor(context: Context, choices: Choices, functions: readonly Name[]) {
    this.hasBareFunction = functions.some((name) => !isMarked(name));
    this.context = context;
    this.choices = choices;
  }

  isOperator(name: Name): boolean {
    const isDefined = (power: string): boolean =>
      this.context.about("operator", operatorKey(name, power)).length > 0;
    return (
      mayBeOperator(name) && (isOperatorLetter(name.letter) || isDefined("1") || isDefined("2"))
    );
  }

  /** These names, and the steps and weights in the definitions of those that are operators. */
  withDefinitions(names: readonly Name[], depth = 0): Name[] {
    return names.flatMap((name) => {
      const [fact] =
        mayBeOperator(name) && depth < DEEPEST
          ? ["1", "2"].flatMap((power) => this.context.about("operator", operatorKey(name, power)))
          : [];
      const inner = fact
        ? namesIn(fact.value).filter(({ letter }) => letter !== fact.operand.letter)
        : [];
      return [name, ...this.withDefinitions(inner, depth + 1)];
    });
  }

  /** Undefined if the letter is a parameter after all, as μ, E and D often are. */
  power(
    name: Name,
    exponent: Rational,
    scope: Scope,
    shift: Rational,
  ): readonly Term[] | undefined {
    const variable = name.variable ?? /^\d?([xyzt])\1*$/.exec(name.subscript)?.[1];
    if (variable) this.variables.add(variable);
    if (name.letter === "\\partial") {
      const order = name.order || Math.max(1, name.subscript.length);
      return repeated(() => derivative(order), exponent, scope, shift);
    }
    const unit = [exponent, Rational.of(2), Rational.ONE].find(
      (each) =>
        exponent.div(each).isInteger &&
        this.context.about("operator", operatorKey(name, `${each}`)).length > 0,
    );
    const key = operatorKey(name, `${unit ?? 1}`);
    const fact = this.choices.choose(`operator ${key}`, () => [
      ...this.context.about("operator", key),
      ...(isOperatorLetter(name.letter) ? [undefined] : []),
    ]);
    if (fact && unit) {
      this.shifts = true;
      this.choices.assumed.add(cited(fact));
      // The weights are taken at the formula's centre, which is right for D u_i and not for D u_{i-1}.
      if (this.withDefinitions([name]).some((inner) => !mayBeOperator(inner)))
        this.choices.caution(
          "nothing will do",
          `the weights of ${shown(name.letter)} change from node to node`,
        );
      if (!this.context.isInForce(fact))
        this.choices.caution("one slip", `${shown(name.letter)} is defined only later`);
      return repeated((by) => this.defined(fact, scope, by), exponent.div(unit), scope, shift);
    }
    if (unit)
      this.choices.caution("nothing will do", `the text defines ${shown(name.letter)} otherwise`);
    const mayBeParameter =
      /^(?:\\mu|[EDI])$/.test(name.letter) && name.subscript + name.accent === "";
    if (
      mayBeParameter &&
      !this.choices.choose(`${name.letter} is an operator`, () => [true, false])
    )
      return undefined;
    if (name.letter === "E") this.shifts = true;
    return name.letter === "E"
      ? stencil([exponent, 1])
      : repeated(() => this.customary(name), exponent, scope, shift);
  }

  private customary(name: Name): readonly Term[] {
    const { letter } = name;
    const mark = (name.subscript + name.accent.replace("^", "")).replace(/^[xyzth](?![xyzt])/, "");
    const isPlain = name.subscript + name.accent === "";
    if (letter === "I") return derivative(0);
    if (letter === "D" && isPlain) return derivative(1);
    if (this.hasBareFunction && isPlain && /^\\(?:nabla|Delta)$/.test(letter)) {
      this.choices.caution(
        "nothing will do",
        `${shown(letter)} may be a difference or a derivative`,
      );
      return derivative(letter === "\\Delta" ? 2 : 1);
    }
    this.shifts = true;
    if (letter === "\\mu") return MEAN;
    const byLetter = { "\\delta": CENTRAL, "\\Delta": FORWARD, "\\nabla": BACKWARD }[letter];
    const terms = mark === "" ? byLetter : BY_MARK.get(mark);
    if (!terms) throw new Skip(`The operator ${shown(letter)}_${name.subscript} is not defined.`);
    const what =
      new Map([
        [FORWARD, "forward"],
        [BACKWARD, "backward"],
      ]).get(terms) ?? "central";
    const isDivided = this.choices.choose("divided differences", () =>
      letter === "D" ? [true, false] : [false, true],
    );
    const printed = `${shown(letter)}${name.subscript && `_${name.subscript}`}${name.accent}`;
    this.choices.assumed.add(`${printed} is the ${what} difference${isDivided ? " over h" : ""}`);
    this.choices.caution(
      isPlain && !isDivided ? "one slip" : "a striking slip",
      `${printed} is not defined`,
    );
    return isDivided ? scaled(terms, symbol("h"), "/") : terms;
  }

  /** The right side of the definition, with a shift for each value of its function. */
  private defined(
    { operand, value }: Fact<"operator">,
    scope: Scope,
    shift: Rational,
  ): readonly Term[] {
    if (++this.depth > DEEPEST) throw new Skip("Its operators are defined by one another.");
    const centre = coordinatesOf(operand);
    const distance = (name: Name): Rational =>
      Rational.sum(
        coordinatesOf(name).map(({ index, offset }, i) => {
          const [step, another] = offset.sub(centre[i]?.offset ?? 0).monomials;
          if (another || (step && step.powers.length !== 1))
            throw new Skip("An operator in it is defined on unequal steps.");
          return index.sub(centre[i]?.index ?? 0).add(step?.coefficient ?? 0);
        }),
      );
    const inner: Scope = {
      powerOf: (name, exponent, by) => scope.powerOf?.(name, exponent, by),
      tidied: (total) => scope.tidied?.(total) ?? total,
      termsOf: (name, by) =>
        name.letter === operand.letter ? stencil([distance(name), 1]) : scope.termsOf(name, by),
    };
    const terms = evaluate(
      value,
      inner,
      shift.sub(centre.find(({ index }) => !index.isZero)?.index ?? 0),
    );
    this.depth--;
    return terms;
  }
}
