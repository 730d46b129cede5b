// Where the nodes of a formula lie. Lengths are in units of h.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { InputError } from "../input-error.js";
import type { Name } from "../latex/syntax.js";
import { LIMITS } from "../limits.js";
import { range, uniqueBy } from "../lists.js";
import type { Choices } from "./choices.js";
import { type Context, type Ratio, cited } from "./notation.js";
import { keyOf } from "./places.js";
import { shown } from "./roles.js";
import { Skip } from "./skip.js";
import type { Steps } from "./steps.js";

export interface Mesh {
  readonly isUniform: boolean;
  lengthOf(step: Name, shift: Rational): Polynomial;
  /** Undefined for a name that is no ratio of steps. */
  ratioOf?(name: Name, shift: Rational): Polynomial | undefined;
  /** The distance of a node from the centre. */
  position(at: Rational): Polynomial;
}

/** h_k runs from x_{k − lag} to x_{k − lag + 1}. */
interface Convention {
  readonly lag: Rational;
  /** Of the k for which the steps are independent: 0, or 1/2 for h_{i+1/2}. */
  readonly parity: Rational;
  readonly source?: string;
}

type NamedRatio = Ratio & { readonly name: Name };

const { ZERO, HALF, ONE } = Rational;
const UNIFORM: Mesh = {
  isUniform: true,
  lengthOf: () => Polynomial.ONE,
  position: (at) => Polynomial.from(at),
};
const RATIO_LETTERS = /^(?:\\(?:sigma|rho|omega)|[rq])$/;

export function meshOf(steps: Steps, context: Context, choices: Choices): Mesh {
  const { letter, all, indices, labelled, setting } = steps;
  if (letter !== "h" && all.length > 0)
    choices.assumed.add(`${shown(letter)} is the step, and is shown as h`);
  if (labelled.length > 0 && all.length > 1) return labelledMesh(steps, choices);
  const ratio = statedRatio(steps, context, choices) ?? guessedRatio(steps, context, choices);
  if (indices.length === 0 && !ratio && (!setting.hasNodes || all.length > 0)) return UNIFORM;
  const convention = choices.choose("steps", () =>
    conventions(steps, context, !ratio && indices.length <= 1),
  );
  if (convention) return indexedMesh(steps, convention, ratio, choices);
  choices.assumed.add("the steps are equal");
  return UNIFORM;
}

/** Undefined stands for equal steps, which an author may write as h_i. */
function conventions(
  { indices, letter }: Steps,
  context: Context,
  mayBeEqual: boolean,
): (Convention | undefined)[] {
  const halves = indices.filter((k) => !k.isInteger);
  const between = halves.length > 0 ? [{ lag: HALF, parity: HALF }] : [];
  if (halves.length > 0 && halves.length === indices.length) return between;
  const stated = context
    .about("steps", letter)
    .map((fact) => ({ lag: fact.lag, parity: ZERO, source: cited(fact) }));
  const usual = [ONE, ZERO, HALF].map((lag) => ({ lag, parity: ZERO }));
  const own = stated.length > 0 ? uniqueBy(stated, ({ lag }) => `${lag}`) : usual;
  // With nodes alone, the convention is only one of naming.
  if (indices.length === 0) return mayBeEqual ? [own[0], undefined] : own.slice(0, 2);
  return [...between, ...own, ...(mayBeEqual && stated.length === 0 ? [undefined] : [])];
}

function indexedMesh(
  steps: Steps,
  { lag, parity, source }: Convention,
  ratio: NamedRatio | undefined,
  choices: Choices,
): Mesh {
  const isPlain = steps.indices.length === 0 && steps.all.length > 0;
  const first = steps.indices.find((k) => k.sub(parity).isInteger) ?? parity;
  const [from, to] = [0, 1].map((end) => steps.counted(first.sub(lag).add(end)));
  const ownSize = (k: Rational): Polynomial =>
    isPlain ? Polynomial.ONE : steps.symbolFor(steps.counted(k));
  choices.assumed.add(
    source ?? `${ownSize(first).symbols[0] ?? "h"} is the step from node ${from} to node ${to}`,
  );

  const ratioAt = ({ name }: NamedRatio, k: Rational): Polynomial =>
    steps.symbolFor(steps.indexOf(name) ? steps.counted(k) : "", name.letter);
  /** With a ratio, every step is the first one times ratios. */
  const size = (k: Rational): Polynomial => {
    if (!ratio || k.equals(first)) return ownSize(k);
    const [away, later] = k.compare(first) > 0 ? [1, k] : [-1, k.add(1)];
    return size(k.sub(away)).mul(ratioAt(ratio, later.sub(ratio.lead)).pow(away * ratio.power));
  };
  /** Each step, times the share of it that lies between the centre and the point. */
  const position = (at: Rational): Polynomial => {
    if (at.abs().compare(LIMITS.unequalReach) > 0)
      throw new InputError(
        `On unequal steps, a formula may reach ${LIMITS.unequalReach} steps from its centre, which is the limit.`,
      );
    const reach = Math.ceil(Math.abs(at.toNumber())) + 2;
    const parts = range(-reach, reach).flatMap((whole) => {
      const k = parity.add(whole);
      const covered = (point: Rational): Rational =>
        [ZERO, point.sub(k.sub(lag)), ONE].sort((p, q) => p.compare(q))[1];
      const share = covered(at).sub(covered(ZERO));
      return share.isZero ? [] : [size(k).mul(share)];
    });
    return Polynomial.sum(parts);
  };
  return {
    isUniform: false,
    position,
    lengthOf(step, shift) {
      const k = steps.indexOf(step)?.add(shift) ?? first;
      return k.sub(parity).isInteger ? size(k) : position(k.add(HALF)).sub(position(k.sub(HALF)));
    },
    ratioOf: (name, shift) =>
      ratio && name.letter === ratio.name.letter
        ? ratioAt(ratio, shift.add(steps.indexOf(name) ?? 0))
        : undefined,
  };
}

/** With h_1 and h_2, or h_- and h_+: in the arguments, or on either side of the middle one of three nodes. */
function labelledMesh(steps: Steps, choices: Choices): Mesh {
  const lengthOf = ({ subscript, accent }: Name): Polynomial =>
    subscript + accent === ""
      ? Polynomial.ONE
      : steps.symbolFor(subscript + accent.replace("^", ""));
  const nodes = uniqueBy(
    steps.setting.places.map(({ index }) => index),
    String,
  ).sort((p, q) => p.compare(q));
  if (nodes.length === 1) return { ...UNIFORM, lengthOf };
  const middle = nodes[0].add(1);
  if (
    steps.all.length > 2 ||
    steps.labelled.length < 2 ||
    !nodes[nodes.length - 1].equals(middle.add(1))
  )
    throw new Skip("It is not said which intervals its steps span.");
  // h_- is on the left of h_+, though + comes first among the characters.
  const rank = (step: Name): string => keyOf(step).replace("+", "~");
  const sorted = steps.labelled.toSorted((p, q) => (rank(p) < rank(q) ? -1 : 1)).map(lengthOf);
  const [left, right] = choices.choose("steps are reversed", () => [false, true])
    ? sorted.reverse()
    : sorted;
  choices.assumed.add(
    `${left.symbols[0]} is the step on the left, and ${right.symbols[0]} on the right`,
  );
  const fromMiddle = (at: Rational): Polynomial =>
    (at.compare(middle) < 0 ? left : right).mul(at.sub(middle));
  return { isUniform: false, lengthOf, position: (at) => fromMiddle(at).sub(fromMiddle(ZERO)) };
}

function statedRatio(
  { others, indices }: Steps,
  context: Context,
  choices: Choices,
): NamedRatio | undefined {
  const name = others.find(({ letter }) => context.about("ratio", letter).length > 0);
  if (!name) return undefined;
  // On equal steps, a letter that is a ratio elsewhere may be a mere parameter.
  const mayBeOther = indices.length + name.indices.length === 0;
  const fact = choices.choose("ratio", () => [
    ...context.about("ratio", name.letter),
    ...(mayBeOther ? [undefined] : []),
  ]);
  if (fact) choices.assumed.add(cited(fact));
  return fact && { ...fact, name };
}

/** The only parameter of a formula with one step and three nodes, if it looks like a ratio. */
function guessedRatio(
  { others, indices, all, setting }: Steps,
  context: Context,
  choices: Choices,
): NamedRatio | undefined {
  const [name, another] = uniqueBy(others, ({ letter }) => letter);
  if (
    !name ||
    another ||
    all.length > 1 ||
    uniqueBy(setting.places, ({ index }) => `${index}`).length < 3
  )
    return undefined;
  const signs = [indices.length > 0, RATIO_LETTERS.test(name.letter)];
  if (!signs.includes(true) || context.about("weight", name.letter).some(context.isBeside))
    return undefined;
  const leads = name.indices.length > 0 ? [ONE, ZERO] : [ONE];
  const ratio = choices.choose("ratio", (): (Ratio | undefined)[] => [
    ...(signs.includes(false) ? [undefined] : []),
    ...[1, -1].flatMap((power) => leads.map((lead) => ({ lead, power }))),
  ]);
  if (!ratio) return undefined;
  choices.assumed.add(
    `${shown(name.letter)} is a step over the one ${ratio.power > 0 ? "before" : "after"} it`,
  );
  choices.caution("one slip", `${shown(name.letter)} is not defined`);
  return { ...ratio, name };
}
