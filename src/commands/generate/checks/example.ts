// The problem that a module is tried on: its own, or one made for a module that takes a callback.
import { Rational } from "../../../../generator/algebra/rational.js";
import { keyText } from "../../../../generator/emit/code/print-syntax.js";
import { Printer } from "../../../../generator/emit/code/printer.js";
import {
  ONE,
  ZERO,
  add,
  call,
  div,
  mul,
  num,
  sub,
  substitute,
  substituteSymbols,
  sum,
  symbol,
} from "../../../../generator/expression/build.js";
import { derivativeAlong } from "../../../../generator/expression/derivative.js";
import { type Expr, findAll } from "../../../../generator/expression/tree.js";
import { parametersNeeded } from "../../../../generator/problem/constants.js";
import { manufacturedSolution } from "../../../../generator/problem/manufactured.js";
import { ENDS, type Problem, type ProblemClass } from "../../../../generator/problem/problem.js";
import { writtenOf } from "../../../../generator/problem/structure.js";

export interface Example {
  /** With its interval and any exact solution. */
  readonly problem: Problem;
  /** For a callback: the lines that define `example`, which each request spreads, and `extras`. */
  definitions(digits: number | undefined): string[];
  /** The code of further members of a request, which bring in terms that it would leave out. */
  readonly variant?: string;
}

/** Neither end is 0 or 1, nor is the length, which would hide a wrong term. */
const INTERVAL = [num(Rational.of(1, 4)), num(Rational.of(3, 2))] as const;
/** A parameter of 0 hides its term, and one of 1 its power. Each is moved by this much. */
const PARAMETER_SHIFT = 1 / 16;

export function exampleFor(problem: Problem): Example {
  if (problem.generic) return callbackExample(problem, problem.generic);
  // The points at which a test compares must stay within the interval.
  const held = parametersNeeded(problem.parameters, writtenOf(problem).interval).map(
    ({ name }) => name,
  );
  const movable = problem.parameters.filter(({ name }) => !held.includes(name));
  const moved = movable.flatMap(({ name, value }) => {
    const size = value.kind === "number" ? value.value.toNumber() : NaN;
    return size === 0 || size === 1 ? `${keyText(name)}: ${size + PARAMETER_SHIFT}` : [];
  });
  return {
    problem,
    definitions: () => [],
    variant: moved.length > 0 ? `parameters: { ${moved.join(", ")} }` : undefined,
  };
}

/** f is nonlinear in every derivative that it may read, and no boundary value is zero. */
function callbackExample(problem: Problem, generic: ProblemClass): Example {
  const x = symbol("x");
  const exact = (order: number): Expr => manufacturedSolution(0, order);
  const names = generic.uses.map((order) => `u${order || ""}`);
  const terms = names.map((name, j) => {
    const bent = add(symbol(name), div(call("sin", symbol(name)), num(3)));
    return mul(div(add(ONE, x), num(4 + 3 * j)), bent);
  });
  const onExact = new Map(names.map((name, j) => [name, exact(generic.uses[j])]));
  const leftSide = substitute(problem.equations[0].residual, (e) => {
    if (e.kind === "callback") return ZERO;
    return e.kind === "unknown" ? exact(e.order) : undefined;
  });
  const f = add(sum(terms), sub(leftSide, substituteSymbols(sum(terms), onExact)));
  return {
    problem: { ...problem, interval: INTERVAL, exact: new Map([["u", exact(0)]]) },
    variant: "...extras",
    definitions(digits) {
      const printer = new Printer(digits);
      const list = (items: readonly string[]): string => `[${items.join(", ")}]`;
      const arrow = (parameters: readonly string[], body: Expr): string => {
        const read = findAll("symbol", body).map(({ name }) => name);
        const declared = parameters.map((name) => (read.includes(name) ? name : `_${name}`));
        return `(${declared.join(", ")}) => ${printer.expression(body)}`;
      };
      const data = ENDS.map((end, side) => {
        const atEnd = new Map([["x", INTERVAL[side]]]);
        const values = generic[end].map((order) => substituteSymbols(exact(order), atEnd));
        return `  ${end}: ${list(values.map((value) => printer.expression(value)))},`;
      });
      const partials = names.map((name, j) => derivativeAlong(terms[j], name, 1));
      const lines = [
        `const example: Pick<SolveRequest, "interval" | "f" | "left" | "right"> = {`,
        `  interval: ${list(INTERVAL.map((end) => printer.expression(end)))},`,
        `  f: ${arrow(["x", ...names], f)},`,
        ...data,
        "};",
        `const extras: Pick<SolveRequest, "partials" | "guess"> = {`,
        "  partials: [",
        ...partials.map((partial) => `    ${arrow(["x", ...names], partial)},`),
        "  ],",
        `  guess: ${arrow(["x"], call("cos", x))},`,
        "};",
      ];
      return [...printer.constantLines(), ...lines];
    },
  };
}
