// The equations and conditions, linearised about an iterate: Σ a v = Σ a v₀ − E(v₀).
import type { Slot } from "../../../numerics/collocation/model.js";
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import { ZERO, add, isZero, mul, sub, substitute, sum, symbol } from "../../expression/build.js";
import { partialInUnknown } from "../../expression/derivative.js";
import { type Expr, type ExprOf, findAll } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import { divisorsOf } from "../../problem/poles.js";
import type { SeparatedProblem } from "../../problem/separated.js";
import { VISCOSITY, safeName } from "../names.js";
import type { Printer } from "../printer.js";
import type { ProblemCode } from "../problem-code.js";
import { type Statement, affine, assign, block, comment, define, line } from "../statements.js";

interface Partial {
  readonly slot: Slot;
  readonly value: Expr;
}

/** A slot whose partial derivative is free of unknowns drops out of the right side, and need not be read. */
interface Linearised {
  readonly partials: readonly Partial[];
  readonly rightSide: Expr;
  readonly reads: readonly Slot[];
}

function slotOf({ components }: SeparatedProblem, { name, order }: ExprOf<"unknown">): Slot {
  return [components.findIndex((component) => component.name === name), order];
}

function linearised(residual: Expr, problem: SeparatedProblem): Linearised {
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
    reads: nonlinear.map(({ slot }) => slot),
  };
}

export class Linearisation {
  readonly slots: readonly Slot[];
  readonly nonlinearSlots: number;
  readonly entries: readonly (readonly [equation: number, slot: number])[];
  readonly linearConditions: boolean;
  private readonly problem: SeparatedProblem;
  private readonly equations: readonly Linearised[];
  private readonly conditions: readonly Linearised[];

  constructor(problem: SeparatedProblem) {
    const isHighest = (e: Expr): boolean =>
      e.kind === "unknown" &&
      e.order > 0 &&
      problem.components.some(({ name, order }) => name === e.name && order === e.order);
    const viscous = problem.equations.map((residual) =>
      substitute(residual, (e) => (isHighest(e) ? mul(symbol(VISCOSITY), e) : undefined)),
    );
    this.problem = problem;
    this.equations = matched(
      viscous.map((residual) => linearised(residual, problem)),
      problem,
    );
    this.conditions = problem.conditions.map(({ residual }) => linearised(residual, problem));
    const nonlinear = uniqueBy(
      this.equations.flatMap(({ reads }) => reads),
      String,
    );
    this.slots = uniqueBy(
      [...nonlinear, ...this.equations.flatMap(({ partials }) => partials.map(({ slot }) => slot))],
      String,
    );
    this.nonlinearSlots = nonlinear.length;
    this.entries = this.equations.flatMap(({ partials }, equation) =>
      partials.map(({ slot }) => [equation, this.slots.map(String).indexOf(String(slot))] as const),
    );
    this.linearConditions = this.conditions.every(({ reads }) => reads.length === 0);
  }

  /** The body of the kernel's `linearise`. */
  equationCode(problemCode: ProblemCode): Statement[] {
    const values = [
      ...this.equations.flatMap(({ partials }) => partials.map(({ value }) => value)),
      ...this.equations.map(({ rightSide }) => rightSide),
    ];
    const step = `r++, at += ${values.length}${this.nonlinearSlots > 0 ? ", offset += stride" : ""}`;
    return [
      define("h", sub(symbol("x[i + 1]"), symbol("x[i]"))),
      block(`for (let r = first, at = 0; r < end; ${step})`, [
        define("point", add(symbol("x[i]"), mul(symbol("h"), symbol("t[r]")))),
        ...this.slotReads(),
        ...values.map((value, i) =>
          assign(`out[${affine(1, "at", i)}]`, this.atPoint(value, problemCode)),
        ),
      ]),
    ];
  }

  /** The body of the kernel's `divisors`; empty if there are none. */
  divisorCode(problemCode: ProblemCode, printer: Printer): Statement[] {
    const divisors = divisorsOf(this.problem.equations).filter((divisor) =>
      findAll("unknown", divisor).every((e) => this.readIndexOf(e) >= 0),
    );
    if (divisors.length === 0) return [];
    const items = divisors.map((divisor) => printer.expression(this.atPoint(divisor, problemCode)));
    return [...this.slotReads(), line(`return [${items.join(", ")}];`)];
  }

  /** The body of the kernel's `conditions`. Entries that are always zero are never written. */
  conditionCode(problemCode: ProblemCode, { states, stateAt }: Sizes): Statement[] {
    return this.conditions.flatMap(({ partials, rightSide }, row) => {
      const { station, text } = this.problem.conditions[row];
      const stateOf = ([component, derivative]: Slot): number => stateAt[component] + derivative;
      const bound = (root: Expr): Expr =>
        problemCode.bind(root, (e) =>
          e.kind === "unknown"
            ? symbol(
                `v[${affine(1, "offset", station * states + stateOf(slotOf(this.problem, e)))}]`,
              )
            : undefined,
        );
      return [
        comment(text),
        ...partials.map(({ slot, value }) =>
          assign(`out[${row * (states + 1) + stateOf(slot)}]`, bound(value)),
        ),
        assign(`out[${row * (states + 1) + states}]`, bound(rightSide)),
      ];
    });
  }

  private slotReads(): Statement[] {
    return range(0, this.nonlinearSlots - 1).map((index) =>
      define(this.nameOf(index), symbol(`v[${affine(1, "offset", index)}]`)),
    );
  }

  /** In terms of `point` and of what `slotReads` defines. */
  private atPoint(root: Expr, problemCode: ProblemCode): Expr {
    const { variable } = problemCode.problem;
    return problemCode.bind(root, (e) => {
      if (e.kind === "symbol" && (e.name === variable || e.name === VISCOSITY))
        return symbol(e.name === variable ? "point" : "viscosity");
      return e.kind === "unknown" ? symbol(this.nameOf(this.readIndexOf(e))) : undefined;
    });
  }

  private readIndexOf(e: ExprOf<"unknown">): number {
    return this.slots
      .slice(0, this.nonlinearSlots)
      .map(String)
      .indexOf(String(slotOf(this.problem, e)));
  }

  private nameOf(index: number): string {
    const [component, derivative] = this.slots[index];
    const { name } = this.problem.components[component];
    return derivative === 0 && !name.includes(" ") ? safeName(name) : `z${index}`;
  }
}

/** Equation j should hold the highest derivative of function j, so that elimination needs no pivoting. */
function matched(equations: readonly Linearised[], { components }: SeparatedProblem): Linearised[] {
  const owner: (Linearised | undefined)[] = equations.map(() => undefined);
  const place = (equation: Linearised, tried: Set<number>): boolean =>
    range(0, equations.length - 1).some((j) => {
      if (
        tried.has(j) ||
        !equation.partials.some(({ slot }) => slot[0] === j && slot[1] === components[j].order)
      )
        return false;
      const rival = owner[j];
      if (rival && !place(rival, tried.add(j))) return false;
      owner[j] = equation;
      return true;
    });
  const unplaced = equations.filter((equation) => !place(equation, new Set()));
  return owner.map((equation) => equation ?? (unplaced.pop() as Linearised));
}
