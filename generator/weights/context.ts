// The names that weights and parameters can hold, and questions about them.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import { ZERO, add, isZero, substitute, symbol } from "../expression/build.js";
import { partialInSymbol } from "../expression/derivative.js";
import { derivativeName } from "../expression/print.js";
import { type Expr, findAll, interner } from "../expression/tree.js";
import { range } from "../lists.js";
import { parametersNeeded } from "../problem/constants.js";
import { ratioDistance } from "./frame.js";
import type { Context } from "./rule.js";

export function plainContext(m: number, grid: GridKind = "knots"): Context {
  return { m, grid, parameters: [], wavenumber: symbol("k"), ratioStems: ["s", "r"] };
}

/** Whether derived rows are those of powers of x on a uniform mesh. */
export function isPlain({ mesh, functions }: Context): boolean {
  return !mesh && !functions;
}

/** What truncation errors call θ/h. */
export function wavenumberName({ wavenumber }: Context): string {
  return wavenumber.kind === "symbol" ? wavenumber.name : "k";
}

/** The problem's parameters are marked, since a scheme's own may have the same names. */
const OF_PROBLEM = "the problem's ";

export function problemSymbol(name: string): Expr {
  return symbol(OF_PROBLEM + name);
}

export function problemName(name: string): string | undefined {
  return name.startsWith(OF_PROBLEM) ? name.slice(OF_PROBLEM.length) : undefined;
}

/** As the file has it. */
export function unmarked(root: Expr): Expr {
  return substitute(root, (e) =>
    e.kind === "symbol" ? symbol(problemName(e.name) ?? e.name) : undefined,
  );
}

export function partialName(derivative: number): string {
  return `df/d${derivativeName("u", derivative)}`;
}

/** The derivative of u in which a name such as df/du' differentiates f. */
export function partialOrder(name: string, { m }: Context): number | undefined {
  return range(0, m - 1).find((derivative) => partialName(derivative) === name);
}

/** The symbols that expressions hold, themselves or through parameters. */
export function namesBehind({ parameters }: Context, ...roots: readonly Expr[]): Set<string> {
  const values = parametersNeeded(parameters, roots).map(({ value }) => value);
  return new Set(findAll("symbol", ...roots, ...values).map(({ name }) => name));
}

/** Those of them that nothing gives a value: neither a parameter, nor the problem, nor the mesh. */
export function openNames(context: Context, ...roots: readonly Expr[]): string[] {
  return [...namesBehind(context, ...roots)].filter((name) => !hasValue(name, context));
}

export function hasValue(name: string, context: Context): boolean {
  return (
    ["x", "n", "h"].includes(name) ||
    context.parameters.some((parameter) => parameter.name === name) ||
    [problemName(name), partialOrder(name, context), ratioDistance(name, context)].some(
      (meaning) => meaning !== undefined,
    )
  );
}

export function usesPartials(context: Context, ...roots: readonly Expr[]): boolean {
  return [...namesBehind(context, ...roots)].some(
    (name) => partialOrder(name, context) !== undefined,
  );
}

/** Writes out the parameters: all, or those that depend on a name. */
export function writtenOut(root: Expr, context: Context, dependingOn?: string): Expr {
  return substitute(root, (e) => {
    const value =
      e.kind === "symbol" && context.parameters.find(({ name }) => name === e.name)?.value;
    return value && (!dependingOn || namesBehind(context, value).has(dependingOn))
      ? writtenOut(value, context, dependingOn)
      : undefined;
  });
}

/** Without the parameters that are 0. Written out, they would turn 0 × coth(0) into 0, and not into its limit. */
export function withoutZeros(context: Context): Context {
  return { ...context, parameters: context.parameters.filter(({ value }) => !isZero(value)) };
}

/** In x, with the parameters held fixed. */
export function derivativeInX(root: Expr, times: number): Expr {
  const intern = interner();
  return range(1, times).reduce((lower) => intern(partialInSymbol(lower, "x")), root);
}

/** The coefficients of u, u', … in f, or in its total derivative of this order. */
export function operatorOf(operator: readonly Expr[], times: number): readonly Expr[] {
  return range(1, times).reduce(
    (lower) =>
      range(0, lower.length).map((d) =>
        add(derivativeInX(lower[d] ?? ZERO, 1), lower[d - 1] ?? ZERO),
      ),
    operator,
  );
}
