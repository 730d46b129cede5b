// The problem's side of a module: its parameters, and its expressions bound to code.
import { substitute, symbol } from "../expression/build.js";
import { INFINITY } from "../expression/parse.js";
import { derivativeName, toText } from "../expression/print.js";
import { type Expr, children, interner, memoised, withChildren } from "../expression/tree.js";
import { parametersNeeded } from "../problem/constants.js";
import { OVERRIDDEN, constantFolder } from "../problem/folding.js";
import { ENDS, type Problem } from "../problem/problem.js";
import { expressionsOf, isHalfLine, isVariable, isVarying } from "../problem/structure.js";
import { driverCode, safeName } from "./names.js";
import type { Printer } from "./printer.js";
import { type Statement, code, commentText, define, line } from "./statements.js";

/** Gives the code for the variable, the unknowns and the samples. */
export type Binding = (e: Expr) => Expr | undefined;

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
        return symbol(`p.fixed${indexIn(this.fixed, this.intern(e)) + 1}`);
      return (
        binding(e) ?? (e.kind === "symbol" ? symbol(`p.${this.memberFor(e.name)}`) : undefined)
      );
    });
  }

  /** For an expression in the variable alone, which is read from `point`. */
  at(root: Expr, point: string): Expr {
    return this.bind(root, (e) => (isVariable(this.problem, e) ? symbol(point) : undefined));
  }

  private memberFor(name: string): string {
    if (name === OVERRIDDEN) this.readsOverrides = true;
    if (!this.problem.generic) return name === OVERRIDDEN ? "overridden" : safeName(name);
    return { a: "interval[0]", b: "interval[1]" }[name] ?? name;
  }

  /** What the templates need to declare the request and to compute `p`. Call it after all binding. */
  context(): object {
    const { problem, printer } = this;
    const { generic } = problem;
    const unknowns = problem.unknowns.map(({ name }) => JSON.stringify(name));
    if (!generic)
      return { unknownType: unknowns.join(" | "), generic: false, ...this.parameterContext() };
    const names = generic.uses.map((order) =>
      order === 0 ? "u" : order === 1 ? "du" : `d${order}u`,
    );
    const data = ENDS.map((end) => ({
      end,
      count: generic[end].length,
      meaning: generic[end].map((order) => derivativeName("u", order)).join(", ") || "nothing",
    }));
    const signature = ["x", ...names].map((name) => `${name}: ${printer.type}`).join(", ");
    return {
      unknownType: unknowns[0],
      used: [],
      generic: {
        data,
        signature,
        names: names.join(", "),
        count: names.length,
        equation: problem.equations[0].place.text,
      },
    };
  }

  private parameterContext(): object {
    const { problem, printer } = this;
    const needed = parametersNeeded(problem.parameters, expressionsOf(problem));
    const local = memoised<Expr>((e, recur) => {
      if (e.kind === "symbol")
        return symbol(e.name === INFINITY ? "real.from(Infinity)" : this.memberFor(e.name));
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
    const known = JSON.stringify(problem.parameters.map(({ name }) => name)).replaceAll(",", ", ");
    const statements: Statement[] = [
      line(
        `${needed.length > 0 ? "const given = " : ""}${printer.use("overrides")}(real, ${known}, request.parameters);`,
      ),
      define("overridden", "real.from(given.size)"),
      // A default is computed only when it is used: it may have no value for the other parameters.
      ...needed.map(({ name, value }, i) => {
        const fallback = printer.expression(defaults[i]);
        const checked =
          value.kind === "number"
            ? fallback
            : `${printer.use("finiteValue")}(real, "${name}", ${fallback})`;
        return define(safeName(name), `given.get("${name}") ?? ${checked}`);
      }),
      ...problem.coincidences.map(
        ([point, same]) =>
          code`${printer.use("requireSamePoint")}(real, ${local(point)}, ${local(same)});`,
      ),
      ...fixed.map((value, i) => define(`fixed${i + 1}`, value)),
      code`return { ${members.map((member) => `${member}, `).join("")}interval: [${a}, ${isHalfLine(problem) ? a : b}] };`,
    ];
    return {
      parameters: problem.parameters.map(({ name, value }) => ({
        name,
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
