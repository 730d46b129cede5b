// The problem's side of a module: its parameters, and its expressions bound to code.
import { substitute, symbol } from "../expression/build.js";
import { INFINITY } from "../expression/parse.js";
import { derivativeName, toText } from "../expression/print.js";
import { type Expr, children, interner, memoised, withChildren } from "../expression/tree.js";
import { parametersNeeded } from "../problem/constants.js";
import { OVERRIDDEN, constantFolder } from "../problem/folding.js";
import { ENDS, type Problem } from "../problem/problem.js";
import { expressionsOf, isHalfLine, isVariable, isVarying } from "../problem/structure.js";
import type { Statement } from "./code/nodes.js";
import { keyText } from "./code/print-syntax.js";
import type { Printer } from "./code/printer.js";
import { define, perform, returning } from "./code/statements.js";
import { commentText } from "./code/text.js";
import { REAL, data, infix, invoke, load, member, record, runtime } from "./code/values.js";
import { driverCode, safeName } from "./names.js";
import { drivenParameter } from "./purpose.js";

/** Gives the code for the variable, the unknowns and the samples. */
export type Binding = (e: Expr) => Expr | undefined;

/** The ends of the problem's interval. */
export const INTERVAL = member("p", "interval");
/** The caller's first guess, if the problem is generic. */
export const GUESS = member("p", "guess");

const ON_POINT = 1;
const ON_SOLUTION = 2;
const COSTLY = 4;

export class ProblemCode {
  readonly problem: Problem;
  /** Replaces constants that would lose digits by their values. */
  readonly folded: (e: Expr) => Expr;
  private readonly printer: Printer;
  private readonly intern = interner();
  /** Costly constants, which are computed once for each request. */
  private readonly fixed: Expr[] = [];
  /** A scheme may read parameters that the problem itself does not. */
  private readonly read = new Set<string>();
  private readsOverrides = false;
  private readonly traitsOf: (e: Expr) => number;

  constructor(problem: Problem, printer: Printer) {
    this.problem = problem;
    this.printer = printer;
    this.folded = constantFolder(problem, printer.digits);
    this.traitsOf = memoised<number>((e, traitsOf) => {
      if (isVarying(problem, e) || e.kind === "callback" || e.kind === "integral")
        return ON_SOLUTION;
      if (e.kind === "symbol" && driverCode(e.name)) return ON_SOLUTION;
      if (isVariable(problem, e)) return ON_POINT;
      const costly =
        e.kind === "call" ||
        e.kind === "table" ||
        (e.kind === "binary" && e.operator === "^" && e.right.kind !== "number");
      return children(e).reduce((traits, child) => traits | traitsOf(child), costly ? COSTLY : 0);
    });
  }

  /** Whether a term depends on the point alone, and is worth computing once for each mesh. */
  isWorthTabulating(e: Expr): boolean {
    return this.traitsOf(e) === (ON_POINT | COSTLY);
  }

  /** Parameters are read from `p`. */
  bind(root: Expr, binding: Binding = () => undefined): Expr {
    return substitute(this.folded(root), (e) => {
      if (this.traitsOf(e) === COSTLY)
        return member("p", `fixed${indexIn(this.fixed, this.intern(e)) + 1}`);
      return binding(e) ?? (e.kind === "symbol" ? this.parameter(e.name) : undefined);
    });
  }

  /** For an expression in the variable alone, which is read from `point`. */
  at(root: Expr, point: Expr = symbol("x")): Expr {
    return this.bind(root, (e) => (isVariable(this.problem, e) ? point : undefined));
  }

  private parameter(name: string): Expr {
    const { generic } = this.problem;
    this.read.add(name);
    if (!generic) return member("p", this.memberFor(name));
    for (const [side, end] of ENDS.entries()) {
      if (name === "ab"[side]) return load(INTERVAL, side);
      const datum = generic[end].findIndex((_, i) => name === `${end}[${i}]`);
      if (datum >= 0) return load(member("p", end), datum);
    }
    return member("p", name);
  }

  private memberFor(name: string): string {
    if (name !== OVERRIDDEN) return safeName(name);
    this.readsOverrides = true;
    return "overridden";
  }

  /** What the templates need to declare the request and to compute `p`. Call it after all binding. */
  context(): object {
    const { problem, printer } = this;
    const { generic } = problem;
    if (!generic) return { generic: false, ...this.parameterContext() };
    const names = generic.uses.map((order) =>
      order === 0 ? "u" : order === 1 ? "du" : `d${order}u`,
    );
    const endData = ENDS.map((end) => ({
      end,
      count: generic[end].length,
      meaning: generic[end].map((order) => derivativeName("u", order)).join(", ") || "nothing",
    }));
    const signature = ["x", ...names].map((name) => `${name}: ${printer.type}`).join(", ");
    return {
      used: [],
      generic: {
        data: endData,
        signature,
        names: names.join(", "),
        count: names.length,
        equation: problem.equations[0].place.text,
      },
    };
  }

  private parameterContext(): object {
    const { problem, printer } = this;
    const needed = parametersNeeded(problem.parameters, [
      ...expressionsOf(problem),
      ...this.fixed,
      ...[...this.read].map(symbol),
    ]);
    const local = memoised<Expr>((e, recur) => {
      if (e.kind === "symbol")
        return e.name === INFINITY
          ? invoke(member(REAL, "from"), Infinity)
          : symbol(this.memberFor(e.name));
      const renamed = withChildren(e, children(e).map(recur));
      return renamed.kind === "root" ? { ...renamed, name: safeName(renamed.name) } : renamed;
    });
    const [a, b] = problem.interval.map((end) => local(this.folded(end)));
    const defaults = needed.map(({ value }) => local(this.folded(value)));
    const fixed = this.fixed.map(local);
    const members = [
      ...needed.map(({ name }) => safeName(name)),
      ...(this.readsOverrides ? ["overridden"] : []),
      ...this.fixed.map((_, i) => `fixed${i + 1}`),
    ];
    const settable = problem.parameters.filter(({ name }) => name !== drivenParameter(problem));
    const known = data(problem.parameters.map(({ name }) => name));
    const given = invoke(runtime("overrides"), REAL, known, member("request", "parameters"));
    const statements: Statement[] = [
      needed.length > 0 ? define("given", given) : perform(given),
      define("overridden", invoke(member(REAL, "from"), member("given", "size"))),
      // A default is computed only when it is used: it may have no value for the other parameters.
      ...needed.map(({ name, value }, i) => {
        const fallback =
          value.kind === "number"
            ? defaults[i]
            : invoke(runtime("finiteValue"), REAL, data(name), defaults[i]);
        return define(
          safeName(name),
          infix(invoke(member("given", "get"), data(name)), "??", fallback),
        );
      }),
      ...problem.coincidences.map(([point, same]) =>
        perform(invoke(runtime("requireSamePoint"), REAL, local(point), local(same))),
      ),
      ...fixed.map((value, i) => define(`fixed${i + 1}`, value)),
      returning(
        record({
          ...Object.fromEntries(members.map((name) => [name, symbol(name)])),
          interval: [a, isHalfLine(problem) ? a : b],
        }),
      ),
    ];
    return {
      parameters: settable.map(({ name, value }) => ({
        key: keyText(name),
        fallback: commentText(toText(value)).replaceAll("*/", "* /"),
      })),
      members,
      used: needed.map(({ name }) => ({ name, member: safeName(name) })),
      constants: printer.lines(statements, 1),
    };
  }
}

/** The item's place in the list, to which it is added if it is new. */
export function indexIn<Item>(list: Item[], item: Item): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}
