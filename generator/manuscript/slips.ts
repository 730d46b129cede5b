// The slips that a printed formula could hold, each as a change to its tokens.
import { formsByExcess } from "../audit/formula.js";
import { isStep } from "../latex/letters.js";
import {
  type Name,
  type Node,
  type Span,
  type Summand,
  namesIn,
  nodesIn,
} from "../latex/syntax.js";
import { type Token, textOf } from "../latex/tokens.js";
import { groupBy } from "../lists.js";
import { type Edit, withOtherSign } from "./edits.js";
import type { Gap, NumberGap, WeightGap } from "./gaps.js";
import type { Reading } from "./reading.js";

export type Slip =
  | { readonly kind: "sign" | "power" | "index" | "derivative" | "claim"; readonly edit: Edit }
  /** The gaps in each inner list get one value. */
  | {
      readonly kind: "number" | "weight" | "twins" | "derived";
      readonly gaps: readonly (readonly Gap[])[];
    };

/** A larger part of the formula would hide the change in it. */
const CONTEXT_TOKENS = 24;
/** A number that stands more often than this is not mistyped in just two places. */
const MOST_TWINS = 4;
/** Weights that are solved for together. */
const MOST_DERIVED = 12;
const MOST_DERIVED_UNEQUAL = 3;

const lengthOf = ({ start, end }: Span): number => end - start;
const contains = (outer: Span, inner: Span): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;
const before = ({ start }: Span): Span => ({ start, end: start });
const after = ({ end }: Span): Span => ({ start: end, end });
const edit = ({ start, end }: Span, latex: string, within: Span): Edit => ({
  start,
  end,
  latex,
  within,
});

export class Slips {
  private readonly reading: Reading;
  /** With the ± that the reading has settled. */
  private readonly printed: readonly Token[];
  /** Outside exponents and O(…). */
  private readonly nodes: readonly Node[];
  private readonly terms: readonly Summand[];

  constructor(reading: Reading, printed: readonly Token[]) {
    [this.reading, this.printed] = [reading, printed];
    const all = nodesIn(...reading.frame.sides);
    const apart = new Set(
      nodesIn(
        ...all.flatMap((node) =>
          node.kind === "order" || node.kind === "definition"
            ? node
            : node.kind === "power"
              ? node.exponent
              : [],
        ),
      ),
    );
    this.nodes = all.filter((node) => !apart.has(node));
    this.terms = this.nodes
      .flatMap((node) => (node.kind === "sum" ? node.terms : []))
      .filter(({ value }) => !["order", "dots", "error"].includes(value.kind));
  }

  /** Single changes, in rounds from the likeliest kind on. Only some kinds can mend a power of h. */
  single(): Slip[][] {
    const { entries, consistentAt } = this.reading.formula;
    const [isRow, isMixed] = [consistentAt !== undefined, formsByExcess(entries).size > 1];
    const ofScale = isRow || isMixed ? [...this.powers(true), ...this.derivatives()] : [];
    const rounds = [
      this.terms.map((term): Slip => ({ kind: "sign", edit: this.otherSign(term) })),
      this.numbers().map((gap): Slip => ({ kind: "number", gaps: [[gap]] })),
      [...this.powers(false), ...this.indices()],
      this.weights().map((gap): Slip => ({ kind: "weight", gaps: [[gap]] })),
    ];
    return isRow ? [...rounds, ofScale] : [ofScale, ...rounds];
  }

  /** The same number wrong in two places; or the weights of a derivative, or all but one, derived anew. */
  several(): Slip[] {
    const pairs = [...groupBy(this.numbers(), ({ digits }) => digits).values()]
      .filter((like) => like.length <= MOST_TWINS)
      .flatMap((like) => like.flatMap((gap, i) => like.slice(i + 1).map((other) => [gap, other])));
    const functionOf = ({ of }: WeightGap): Name | undefined =>
      this.reading.frame.functions.find((name) => name === of);
    const all = this.weights().filter(functionOf);
    const groups = [
      ...groupBy(all, (gap) => `${functionOf(gap)?.letter} ${functionOf(gap)?.order}`).values(),
    ];
    const { mesh, functions } = this.reading.frame;
    const isOfValues = ([gap]: readonly WeightGap[]): boolean =>
      functions.some(
        (name) =>
          name === gap.of && name.order === 0 && name.letter === this.reading.meanings.unknown,
      );
    // On unequal steps the algebra is costly, and new weights for the values would be unreadable.
    const sets = (
      mesh.isUniform
        ? [...groups, all.filter((gap) => gap !== groups[0].at(-1))]
        : groups.filter((set) => !isOfValues(set))
    ).filter(
      (set) =>
        set.length > 1 && set.length <= (mesh.isUniform ? MOST_DERIVED : MOST_DERIVED_UNEQUAL),
    );
    return [
      ...pairs.map((pair): Slip => ({ kind: "twins", gaps: [pair] })),
      ...sets.map((set): Slip => ({ kind: "derived", gaps: set.map((gap) => [gap]) })),
    ];
  }

  /** The exponent of the formula's only O(h^p), lowered to what it reaches. */
  claim(reached: number): Slip[] {
    const { frame, formula } = this.reading;
    const [order, another] = nodesIn(...frame.sides).filter(({ kind }) => kind === "order");
    const power = order && nodesIn(order).find((node) => node.kind === "power");
    if (another || !power || formula.claimedPower === undefined) return [];
    const exponent = this.wholeNumberAt(power.exponent) - (formula.claimedPower - reached);
    return exponent >= 1
      ? [{ kind: "claim", edit: raisedTo(power.exponent, exponent, order) }]
      : [];
  }

  private otherSign(term: Summand): Edit {
    return withOtherSign(
      this.printed,
      term,
      this.holdsFunction(term.value) ? term : this.around(term),
    );
  }

  private powers(areOfSteps: boolean): Slip[] {
    const { steps } = this.reading.frame;
    const powers = this.nodes.filter((node) => node.kind === "power");
    const changed = powers
      .filter(({ base }) => namesIn(base).some(steps.includes) === areOfSteps)
      .flatMap((node) =>
        [-1, 1, -2, 2]
          .map((by) => this.wholeNumberAt(node.exponent) + by)
          .filter((to) => to > 0)
          .map((to) => raisedTo(node.exponent, to, this.around(node))),
      );
    const bare = this.nodes.filter(
      (node) =>
        areOfSteps &&
        node.kind === "name" &&
        steps.includes(node) &&
        !powers.some(({ base }) => base === node),
    );
    const added = bare.flatMap((node) =>
      ["^2", "^3"].map((latex) => edit(after(node), latex, this.around(node))),
    );
    return [...changed, ...added].map((each) => ({ kind: "power", edit: each }));
  }

  /** A value gains primes only where its letter has them elsewhere: h² u_i beside δ²u_i is an equation. */
  private derivatives(): Slip[] {
    const { functions } = this.reading.frame;
    return functions
      .filter((name) => this.nodes.includes(name))
      .flatMap((name) => {
        const { order, letter, accent, start, orderAt = after({ start, end: start + 1 }) } = name;
        if (order > 0 ? !name.orderAt : accent !== "") return [];
        const elsewhere = functions
          .filter((other) => other.letter === letter && other.order > 0)
          .map((other) => other.order);
        const orders =
          order > 0
            ? [-1, 1, -2, 2].map((by) => order + by).filter((to) => to >= 0)
            : [...new Set(elsewhere)];
        const isPrimed = order === 0 || this.printed[orderAt.start].text === "'";
        const mark = (to: number): string =>
          to === 0 || (isPrimed && to <= 3) ? "'".repeat(to) : `^{(${to})}`;
        return orders.map((to): Slip => ({
          kind: "derivative",
          edit: edit(orderAt, mark(to), name),
        }));
      });
  }

  private indices(): Slip[] {
    return this.nodes
      .filter((node) => node.kind === "name")
      .flatMap((name) =>
        [...name.indices, ...name.levels, ...name.args].flatMap((place) => this.moves(place, name)),
      )
      .map((each) => ({ kind: "index", edit: each }));
  }

  /** An index or an argument with the other sign, or one step further or nearer. */
  private moves(place: Node, name: Name): Edit[] {
    if (place.kind !== "sum" || place.terms.length > 2) return [];
    const [{ value: first }, second] = place.terms;
    if (first.kind === "number" && !second)
      return [-1, 1]
        .map((by) => this.wholeNumberAt(first) + by)
        .filter((to) => to >= 0)
        .map((to) => edit(first, `${to}`, name));
    if (!second && name.args.includes(place))
      return first.kind === "name" ? first.indices.flatMap((index) => this.moves(index, name)) : [];
    if (!second) return ["+1", "-1"].map((latex) => edit(after(place), latex, name));
    const { value } = second;
    const isOneStep = value.kind === "name" && isStep(value.letter);
    const count = value.kind === "product" ? value.factors[0] : isOneStep ? before(value) : value;
    const written = isOneStep ? 1 : this.wholeNumberAt(count);
    const moved = (to: number): Edit =>
      to === 0
        ? edit(second, "", name)
        : edit(count, to === 1 && count !== value ? "" : `${to}`, name);
    return [
      withOtherSign(this.printed, second, name),
      ...(written > 0 ? [moved(written - 1), moved(written + 1)] : []),
    ];
  }

  /** Each printed number, and each fraction of numbers as a whole. */
  private numbers(): NumberGap[] {
    const fractions = this.nodes.filter(
      (node) => node.kind === "quotient" && !this.holdsFunction(node),
    );
    const whole = fractions.filter((node) => namesIn(node).length === 0);
    const single = this.nodes.flatMap((node): NumberGap[] => {
      if (node.kind !== "number" || !/^[\d.]/.test(this.printed[node.start].text)) return [];
      const own =
        fractions.find((each) => contains(each, node)) ??
        this.terms.findLast((term) => contains(term, node));
      const isTelling =
        own && lengthOf(own) > lengthOf(node) + 1 && lengthOf(own) <= CONTEXT_TOKENS;
      return [
        { kind: "number", node, digits: node.digits, within: isTelling ? own : this.around(node) },
      ];
    });
    return [...single, ...whole.map((node): NumberGap => ({ kind: "number", node, within: node }))];
  }

  /** What multiplies the function or the operator of each term; or the missing number of a term that has neither. */
  private weights(): WeightGap[] {
    const { operators } = this.reading.frame;
    return this.terms.flatMap((term): WeightGap[] => {
      const factors = term.value.kind === "product" ? term.value.factors : [term.value];
      const at = factors.findIndex(
        (factor) =>
          this.holdsFunction(factor) || namesIn(factor).some((name) => operators.isOperator(name)),
      );
      if (at < 0)
        return factors[0].kind === "number"
          ? []
          : [{ kind: "weight", term, factors: [], of: factors[0], within: this.around(term) }];
      const within =
        at > 0 && lengthOf(term) > CONTEXT_TOKENS
          ? { start: term.start, end: factors[at].start }
          : term;
      return [{ kind: "weight", term, factors: factors.slice(0, at), of: factors[at], within }];
    });
  }

  private holdsFunction(node: Node): boolean {
    return namesIn(node).some((name) => this.reading.frame.functions.includes(name));
  }

  /** NaN if these tokens are anything else. */
  private wholeNumberAt({ start, end }: Span): number {
    const text = textOf(this.printed.slice(start, end));
    return /^\d+$/.test(text) ? Number(text) : NaN;
  }

  /** The widest part of the formula that holds this one, and is short. */
  private around(part: Span): Span {
    return [...this.nodes, ...this.terms]
      .filter((span) => contains(span, part) && lengthOf(span) <= CONTEXT_TOKENS)
      .reduce<Span>((widest, span) => (lengthOf(span) > lengthOf(widest) ? span : widest), part);
  }
}

/** A first power loses its caret and braces. */
function raisedTo(exponent: Span, power: number, within: Span): Edit {
  return power === 1
    ? edit({ start: exponent.start - 2, end: exponent.end + 1 }, "", within)
    : edit(exponent, `${power}`, within);
}
