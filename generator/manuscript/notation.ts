// What the text says that its letters mean. Any equation in it may: "$M_i = S''(x_i)$", "$h_i = x_i - x_{i-1}$".
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { symbol } from "../expression/build.js";
import { InputError, attempt } from "../input-error.js";
import {
  isIndexLetter,
  isOperatorLetter,
  isStep,
  isVariable,
  mayBeStep,
} from "../latex/letters.js";
import { type Name, type Node, isMarked, namesIn, nodesIn, soleName } from "../latex/syntax.js";
import { uniqueBy } from "../lists.js";
import { coordinatesOf, keyOf, polynomialOf } from "./places.js";
import { functionNames, mayBeOperator } from "./roles.js";

/** An equation of the text, or of --let. */
export interface Said {
  readonly sides: readonly Node[];
  /** As LaTeX. */
  readonly text: string;
  /** "line 12", or "--let". */
  readonly place: string;
  /** The count of passages before it. That of --let is below zero. */
  readonly passage: number;
}

type Meaning =
  /** A differential equation, or another name for a derivative, in these functions. */
  | { readonly kind: "relation"; readonly functions: readonly Name[] }
  /** h_k runs from x_{k − lag} to the next node. */
  | { readonly kind: "steps"; readonly lag: Rational }
  /** The step of a uniform mesh. */
  | { readonly kind: "step" }
  | ({ readonly kind: "ratio" } & Ratio)
  | { readonly kind: "weight"; readonly name: Name; readonly value: Node }
  | { readonly kind: "operator"; readonly operand: Name; readonly value: Node };

/** h_{k + lead}/h_{k + lead − 1} is the ratio with index k, to this power. */
export interface Ratio {
  readonly lead: Rational;
  readonly power: number;
}

export type Fact<Kind = Meaning["kind"]> = Said & Extract<Meaning, { kind: Kind }>;

/** A text that redefines a letter more often than this is read by the nearest definitions. */
const NEAREST = 4;
const SEARCHED = 40;

export class Notation {
  /** By kind and letter, in the order of the text. */
  private readonly facts = new Map<string, Fact[]>();

  /** False if it says nothing about notation. Call it in the order of the text. */
  learn(said: Said): boolean {
    const found = attempt(() => meaningsIn(said));
    if (found instanceof InputError) return false;
    for (const [letter, meaning] of found) {
      const key = `${meaning.kind} ${letter}`;
      const list = this.facts.get(key) ?? [];
      list.push({ ...said, ...meaning });
      this.facts.set(key, list);
    }
    return found.length > 0;
  }

  /** What --let says. Or else: those of a "where" up to `clauseEnd`, the earlier ones going back, then the later. */
  about<Kind extends Meaning["kind"]>(
    kind: Kind,
    letter: string,
    passage: number,
    clauseEnd = passage,
  ): Fact<Kind>[] {
    const all = (this.facts.get(`${kind} ${letter}`) ?? []) as Fact<Kind>[];
    const firstBeyond = (limit: number): number => {
      let [low, high] = [0, all.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (all[middle].passage > limit) high = middle;
        else low = middle + 1;
      }
      return low;
    };
    const [given, here, later] = [-1, passage, clauseEnd].map(firstBeyond);
    if (given > 0) return [all[given - 1]];
    const earlier = all.slice(Math.max(0, here - SEARCHED), here).reverse();
    const nearest = [...all.slice(here, later), ...earlier, ...all.slice(later, later + SEARCHED)];
    return uniqueBy(nearest, ({ text }) => text).slice(0, NEAREST);
  }
}

/** An operator with its power, as the text may define δ² and not δ. */
export function operatorKey(name: Name, power = "1"): string {
  return `${keyOf(name)}^${power}`;
}

function meaningsIn(said: Said): [letter: string, Meaning][] {
  const { sides } = said;
  if (nodesIn(...sides).some(({ kind }) => kind === "order" || kind === "dots")) return [];
  const names = namesIn(...sides);
  const found = meshIn(sides, names) ?? operatorIn(sides) ?? operatorIn(sides.toReversed());
  return found ? [found] : [...relationIn(said, names), ...weightIn(sides)];
}

const indexOf = (name: Name): Rational => coordinatesOf(name)[0]?.index ?? Rational.ZERO;

function meshIn(sides: readonly Node[], names: readonly Name[]): [string, Meaning] | undefined {
  const nodes = names.filter(({ letter, indices }) => isVariable(letter) && indices.length === 1);
  const steps = names.filter(({ letter }) => isStep(letter) || mayBeStep(letter));
  const indexed = steps.filter(({ indices }) => indices.length === 1);
  if (names.length === 3 && nodes.length === 2 && indexed.length === 1) {
    const [low, high] = nodes.map(indexOf).sort((p, q) => p.compare(q));
    return high.sub(low).equals(1)
      ? [indexed[0].letter, { kind: "steps", lag: indexOf(indexed[0]).sub(low) }]
      : undefined;
  }
  const [first] = sides.map(soleName);
  if (first && first === nodes[0] && /^[xt]$/.test(first.letter) && names.length <= 4) {
    const step = names.findLast(
      (name) => !isMarked(name) && !isIndexLetter(name.letter.replace("k", "")),
    );
    if (step && step === names.at(-1)) return [step.letter, { kind: "step" }];
  }
  const ratio = names.find((name) => !indexed.includes(name));
  if (names.length !== 3 || indexed.length !== 2 || !ratio) return undefined;
  const [earlier, later] = indexed.toSorted((p, q) => indexOf(p).compare(indexOf(q)));
  if (!indexOf(later).sub(indexOf(earlier)).equals(1)) return undefined;
  const [left, right] = sides.map((side) => polynomialOf(side, (name) => symbol(keyOf(name))));
  const quotient = Polynomial.symbol(keyOf(later)).mul(Polynomial.symbol(keyOf(earlier), -1));
  const power = [1, -1].find(
    (each) => left.sub(right).substitute(new Map([[keyOf(ratio), quotient.pow(each)]])).isZero,
  );
  return power
    ? [ratio.letter, { kind: "ratio", lead: indexOf(later).sub(indexOf(ratio)), power }]
    : undefined;
}

/** δ²u_i = (u_{i-1} − 2u_i + u_{i+1})/h² */
export function operatorIn([left, value]: readonly Node[]): [string, Meaning] | undefined {
  const product = nodesIn(left).find(({ kind }) => kind !== "sum" && kind !== "brackets");
  if (product?.kind !== "product" || product.factors.length !== 2 || namesIn(left).length !== 2)
    return undefined;
  const [operator, operand] = namesIn(left);
  const power = nodesIn(product.factors[0]).find((node) => node.kind === "number");
  const values = namesIn(value).filter(({ letter }) => letter === operand.letter);
  const isDefinition =
    mayBeOperator(operator) &&
    (isOperatorLetter(operator.letter) || /^(?:[A-Z]|\\Lambda)$/.test(operator.letter)) &&
    operator.order === 0 &&
    isMarked(operand) &&
    values.length > 0 &&
    [operand, ...values].every(({ order }) => order === 0) &&
    functionNames([value]).every(({ letter }) => letter === operand.letter);
  return isDefinition
    ? [operatorKey(operator, power?.digits), { kind: "operator", operand, value }]
    : undefined;
}

/** All its functions are at one point, which may be any. */
function relationIn(said: Said, names: readonly Name[]): [string, Meaning][] {
  const { sides } = said;
  const functions = functionNames(sides, true);
  const letters = [...new Set(functions.map(({ letter }) => letter))];
  const isAlias =
    letters.length === 2 && sides.every(soleName) && (isGiven(said) || functions.every(isMarked));
  if (!isAlias && !names.some(({ order }) => order > 0)) return [];
  if (names.some((name) => /^\\(?:[Dd]elta|nabla)$/.test(name.letter) && mayBeOperator(name)))
    return [];
  const isState = (name: Name): boolean => name.order > 0 || letters.includes(name.letter);
  const places = functions.flatMap((name) => coordinatesOf(name, isState));
  const isGeneral = places.every(
    ({ axis, index, offset, base, isIndexed }) =>
      index.equals(places[0].index) &&
      offset.isZero &&
      (isIndexed ? !/[#N]/.test(axis) : base && isVariable(base.letter)),
  );
  return isGeneral ? letters.map((letter) => [letter, { kind: "relation", functions }]) : [];
}

/** α = 1/12, or μ_i = h_i/(h_i + h_{i+1}) */
function weightIn([left, value]: readonly Node[]): [string, Meaning][] {
  const name = soleName(left);
  const isWeight = ({ letter, order, args }: Name): boolean =>
    order === 0 && args.length <= 1 && letter !== name?.letter;
  if (
    !name ||
    name.order + name.args.length > 0 ||
    isStep(name.letter) ||
    isIndexLetter(name.letter)
  )
    return [];
  return namesIn(value).every(isWeight) ? [[name.letter, { kind: "weight", name, value }]] : [];
}

/** The notation as one formula sees it. */
export interface Context {
  about<Kind extends Meaning["kind"]>(kind: Kind, letter: string): Fact<Kind>[];
  /** It stands in the formula's own display or in the "where" after it, or it is from --let. */
  isBeside(fact: Said): boolean;
  /** It stands before the formula, or beside it. */
  isInForce(fact: Said): boolean;
  /** The user has said that this is a difference formula, by giving it alone. */
  readonly isAsserted: boolean;
}

export const cited = ({ text, place }: Said): string => `${text} (${place})`;

/** It differentiates by two variables. */
export const isPartial = ({ functions }: Fact<"relation">): boolean =>
  new Set(functions.flatMap(({ variable }) => variable ?? [])).size > 1;

export const isDifferential = ({ functions }: Fact<"relation">): boolean =>
  functions.some(({ order }) => order > 0);

/** By --let. */
export const isGiven = ({ passage }: Said): boolean => passage < 0;
