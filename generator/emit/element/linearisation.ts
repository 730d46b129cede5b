// The equations and conditions, linearised about an iterate: Σ a v = Σ a v₀ − E(v₀).
import type { Slot } from "../../../numerics/collocation/model.js";
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import {
  ONE,
  ZERO,
  add,
  isZero,
  mul,
  num,
  sub,
  substitute,
  sum,
  symbol,
  valueOf,
} from "../../expression/build.js";
import { partialInUnknown } from "../../expression/derivative.js";
import {
  type Comparison,
  type Expr,
  type ExprOf,
  children,
  findAll,
  interner,
  memoised,
  nodesOf,
  withChildren,
} from "../../expression/tree.js";
import { uniqueBy } from "../../lists.js";
import { assignment } from "../../problem/matching.js";
import type { SeparatedProblem } from "../../problem/separated.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import {
  advance,
  assign,
  comment,
  define,
  forLoop,
  nameIfUsed,
  returning,
} from "../code/statements.js";
import { infix, load, whole } from "../code/values.js";
import { VISCOSITY, driverCode, safeName, sideName } from "../names.js";
import type { ProblemCode } from "../problem-code.js";

interface Partial {
  readonly slot: Slot;
  readonly value: Expr;
}

/** A slot whose partial derivative is free of unknowns drops out of the right side, and need not be read. */
export interface Linearised {
  readonly partials: readonly Partial[];
  readonly rightSide: Expr;
  /** The residual is the sum of these: the terms that are linear, one for each slot, and all the rest. */
  readonly summands: readonly Expr[];
  readonly reads: readonly Slot[];
  /** The components whose highest derivatives it has, in the order written: the first mostly dominates. */
  readonly leading: readonly number[];
}

function slotOf({ components }: SeparatedProblem, { name, order }: ExprOf<"unknown">): Slot {
  return [components.findIndex((component) => component.name === name), order];
}

export function linearised(residual: Expr, problem: SeparatedProblem): Linearised {
  const nodes = uniqueBy(findAll("unknown", residual), ({ name, order }) => `${name} ${order}`);
  const partials = nodes.map((node) => ({
    node,
    slot: slotOf(problem, node),
    value: partialInUnknown(residual, node.name, node.order),
  }));
  // A test in a piecewise term reads an unknown without having a derivative in it.
  const tested = findAll(
    "unknown",
    ...findAll("choice", residual).flatMap(({ left, right }) => [left, right]),
  );
  const read = [...findAll("unknown", ...partials.map(({ value }) => value)), ...tested];
  const nonlinear = partials.filter(
    ({ node, value }) =>
      findAll("unknown", value).length > 0 ||
      read.some(({ name, order }) => name === node.name && order === node.order),
  );
  const rest = substitute(residual, (e) =>
    e.kind === "unknown" &&
    !nonlinear.some(({ node }) => node.name === e.name && node.order === e.order)
      ? ZERO
      : undefined,
  );
  return {
    partials: partials
      .filter(({ value }) => !isZero(value))
      .sort((p, q) => p.slot[0] - q.slot[0] || p.slot[1] - q.slot[1]),
    rightSide: sub(sum(nonlinear.map(({ node, value }) => mul(value, node))), rest),
    summands: [
      ...partials
        .filter((partial) => !nonlinear.includes(partial))
        .map(({ node, value }) => mul(value, node)),
      rest,
    ],
    reads: nonlinear.map(({ slot }) => slot),
    leading: partials.flatMap(({ slot: [j, derivative], value }) =>
      derivative > 0 && derivative === problem.components[j].order && !isZero(value) ? j : [],
    ),
  };
}

export class Linearisation {
  readonly slots: readonly Slot[];
  readonly nonlinearSlots: number;
  readonly entries: readonly (readonly [equation: number, slot: number])[];
  readonly linearConditions: boolean;
  private readonly slotNumbers: ReadonlyMap<string, number>;
  private readonly problem: SeparatedProblem;
  private readonly equations: readonly Linearised[];
  /** For each row, the problem's equation that it comes from. */
  private readonly sources: readonly number[];
  private readonly conditions: readonly Linearised[];

  /** The driver can hold each of the `held` tests at one side. */
  constructor(problem: SeparatedProblem, held: readonly Expr[]) {
    const isHighest = (e: Expr): boolean =>
      e.kind === "unknown" &&
      e.order > 0 &&
      problem.components.some(
        ({ name, order }, j) =>
          name === e.name && order === e.order && !problem.algebraic.includes(j),
      );
    const viscous = problem.equations.map((residual) =>
      substitute(withHeldTests(residual, held), (e) =>
        isHighest(e) ? mul(symbol(VISCOSITY), e) : undefined,
      ),
    );
    this.problem = problem;
    const written = viscous.map((residual) => linearised(residual, problem));
    this.equations = matched(written);
    this.sources = this.equations.map((equation) => written.indexOf(equation));
    this.conditions = problem.conditions.map(({ residual }) => linearised(residual, problem));
    const nonlinear = uniqueBy(
      this.equations.flatMap(({ reads }) => reads),
      String,
    );
    this.slots = uniqueBy(
      [...nonlinear, ...this.equations.flatMap(({ partials }) => partials.map(({ slot }) => slot))],
      String,
    );
    this.slotNumbers = new Map(this.slots.map((slot, index) => [String(slot), index]));
    this.nonlinearSlots = nonlinear.length;
    this.entries = this.equations.flatMap(({ partials }, equation) =>
      partials.map(({ slot }) => [equation, this.numberOf(slot)] as const),
    );
    this.linearConditions = this.conditions.every(({ reads }) => reads.length === 0);
  }

  /** The entries, then the right sides. */
  private get values(): Expr[] {
    return [
      ...this.equations.flatMap(({ partials }) => partials.map(({ value }) => value)),
      ...this.equations.map(({ rightSide }) => rightSide),
    ];
  }

  get cost(): { operations: number; calls: number } {
    const nodes = nodesOf(...this.values.map(interner()));
    const isCall = (e: Expr): boolean =>
      e.kind === "call" ||
      (e.kind === "binary" && e.operator === "^" && !valueOf(e.right)?.isInteger);
    return {
      operations: nodes.filter(({ kind }) => kind === "binary").length,
      calls: nodes.filter(isCall).length,
    };
  }

  /** The body of the kernel's `linearise`. */
  equationCode(problemCode: ProblemCode): Statement[] {
    const { values } = this;
    const step = [
      advance("r"),
      advance("at", values.length),
      ...(this.nonlinearSlots > 0 ? [advance("offset", "stride")] : []),
    ];
    return [
      define("h", sub(load("x", plus("i", 1)), load("x", "i"))),
      forLoop({ r: "first", at: 0 }, infix(whole("r"), "<", whole("end")), step, [
        define("point", add(load("x", "i"), mul(symbol("h"), load("t", "r")))),
        ...this.slotReads(),
        ...this.problem.definitions.map(({ name, value }) =>
          nameIfUsed(safeName(name), this.atPoint(value, problemCode)),
        ),
        ...values.map((value, i) =>
          assign(load("out", plus("at", i)), this.atPoint(value, problemCode)),
        ),
      ]),
    ];
  }

  /** The body of a function that returns these terms at `point`, for the slots in v. */
  termsCode(terms: readonly Expr[], problemCode: ProblemCode): Statement[] {
    return [...this.slotReads(), returning(terms.map((term) => this.atPoint(term, problemCode)))];
  }

  /** One item for each of the problem's equations, in the order that the kernel gives them. */
  inRowOrder<Item>(items: readonly Item[]): Item[] {
    return this.sources.map((equation) => items[equation]);
  }

  /** Whether an iterate holds all that a term reads. */
  isInIterate(term: Expr): boolean {
    return findAll("unknown", term).every((e) => {
      const index = this.indexOf(e);
      return index >= 0 && index < this.nonlinearSlots;
    });
  }

  /** A term of a condition, for the stations' states in v. */
  atStation(
    root: Expr,
    station: number,
    problemCode: ProblemCode,
    { states, stateAt }: Sizes,
  ): Expr {
    return problemCode.bind(root, (e) => {
      if (e.kind !== "unknown") return undefined;
      const [component, derivative] = slotOf(this.problem, e);
      return load("v", plus("offset", station * states + stateAt[component] + derivative));
    });
  }

  /** The body of the kernel's `conditions`. Entries that are always zero are never written. */
  conditionCode(problemCode: ProblemCode, sizes: Sizes): Statement[] {
    const { states, stateAt } = sizes;
    return this.conditions.flatMap(({ partials, rightSide }, row) => {
      const { station, text } = this.problem.conditions[row];
      const stateOf = ([component, derivative]: Slot): number => stateAt[component] + derivative;
      const bound = (root: Expr): Expr => this.atStation(root, station, problemCode, sizes);
      return [
        comment(text),
        ...partials.map(({ slot, value }) =>
          assign(load("out", row * (states + 1) + stateOf(slot)), bound(value)),
        ),
        assign(load("out", row * (states + 1) + states), bound(rightSide)),
      ];
    });
  }

  private slotReads(): Statement[] {
    return this.slots.map((_, index) =>
      define(this.nameOf(index), load("v", plus("offset", index))),
    );
  }

  /** In terms of `point` and of what `slotReads` defines. */
  private atPoint(root: Expr, problemCode: ProblemCode): Expr {
    const { variable } = problemCode.problem;
    return problemCode.bind(root, (e) => {
      const own =
        e.kind === "symbol" && (e.name === variable ? symbol("point") : driverCode(e.name));
      if (own) return own;
      return e.kind === "unknown" ? symbol(this.nameOf(this.indexOf(e))) : undefined;
    });
  }

  private indexOf(e: ExprOf<"unknown">): number {
    return this.numberOf(slotOf(this.problem, e));
  }

  private numberOf(slot: Slot): number {
    return this.slotNumbers.get(String(slot)) ?? -1;
  }

  private nameOf(index: number): string {
    // A definition that no equation uses may read what is no slot.
    const [component, derivative] = this.slots[index] ?? [0, Infinity];
    const { name } = this.problem.components[component];
    const isValue = derivative === Number(this.problem.algebraic.includes(component));
    return isValue && !name.includes(" ") ? safeName(name) : `z${index}`;
  }
}

/** Each of these tests reads 1 or −1 where the driver gives it a side. */
function withHeldTests(residual: Expr, held: readonly Expr[]): Expr {
  const intern = interner();
  const tests = held.map(intern);
  return memoised<Expr>((e, recur) => {
    const changed = withChildren(e, children(e).map(recur));
    const test = e.kind === "choice" ? tests.indexOf(intern(sub(e.left, e.right))) : -1;
    if (changed.kind !== "choice" || test < 0) return changed;
    const ifSide = (comparison: Comparison, then: Expr, otherwise: Expr): Expr => ({
      kind: "choice",
      comparison,
      left: symbol(sideName(test)),
      right: ZERO,
      then,
      otherwise,
    });
    const left = ifSide(">", ONE, ifSide("<", num(-1), sub(changed.left, changed.right)));
    return { ...changed, left, right: ZERO };
  })(residual);
}

/** Equation j should hold the highest derivative of function j, so that elimination needs no pivoting. */
function matched(equations: readonly Linearised[]): Linearised[] {
  const owners = assignment(
    equations.map(({ leading }) => leading),
    equations.length,
  );
  const unplaced = equations.filter((_, i) => !owners.includes(i));
  return owners.map((i) => equations[i] ?? unplaced.pop());
}
