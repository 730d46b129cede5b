// The names that a problem has besides the reserved ones. A name of the user's wins over each.
import { SPECIAL_NAMES } from "../../numerics/arithmetic.js";
import { ONE, ZERO, call, choice, div, mul, num, sub } from "../expression/build.js";
import { angleOf, signOf } from "../expression/functions.js";
import type { Glossary, Meaning } from "../expression/scope.js";
import type { Table } from "../expression/table.js";
import type { Expr } from "../expression/tree.js";
import { InputError } from "../input-error.js";

const elementary = (apply: (argument: Expr) => Expr): Meaning => ({ kind: "elementary", apply });
const logTo = (base: number): Meaning =>
  elementary((a) => div(call("log", a), call("log", num(base))));
const heaviside = elementary((a) =>
  choice(a, "<", ZERO, ZERO, choice(a, ">", ZERO, ONE, num(0.5))),
);

const REAL: ReadonlyMap<string, Meaning> = new Map([
  ...SPECIAL_NAMES.map((name) => [name, elementary((a) => call(name, a))] as const),
  ["sign", elementary(signOf)],
  ["sgn", elementary(signOf)],
  ["heaviside", heaviside],
  ["log10", logTo(10)],
  ["log2", logTo(2)],
  ["atan2", functionOf("atan2", ["y", "x"], ([y, x]) => angleOf(y, x))],
  ["arctan2", functionOf("arctan2", ["y", "x"], ([y, x]) => angleOf(y, x))],
]);

const I: Expr = { kind: "constant", name: "i" };
const re = (operand: Expr): Expr => ({ kind: "pending", name: "re", operand });
const im = (operand: Expr): Expr => ({ kind: "pending", name: "im", operand });

const COMPLEX: ReadonlyMap<string, Meaning> = new Map([
  ["i", { kind: "value", value: I }],
  ["re", elementary(re)],
  ["im", elementary(im)],
  ["conj", elementary((z) => sub(re(z), mul(I, im(z))))],
  ["arg", elementary((z) => angleOf(im(z), re(z)))],
]);

function functionOf(
  name: string,
  formals: readonly string[],
  apply: (args: readonly Expr[]) => Expr,
): Meaning {
  return {
    kind: "function",
    apply(args, order) {
      if (args?.length === formals.length && order === 0) return apply(args);
      throw new InputError(`Write this as ${name}(${formals.join(", ")}).`);
    },
  };
}

function tableMeaning(table: Table, variable: string): Meaning {
  return {
    kind: "function",
    apply(args, derivative) {
      if (args?.length === 1) return { kind: "table", table, derivative, argument: args[0] };
      throw new InputError(`A table takes one argument, as in ${table.name}(${variable}).`);
    },
  };
}

export function builtInNames(complex: boolean): Glossary["names"] {
  const all = [...REAL, ...(complex ? COMPLEX : [])];
  const named = (isValue: boolean): string[] =>
    all.flatMap(([name, { kind }]) => ((kind === "value") === isValue ? name : []));
  return { values: named(true), functions: [...named(false), "min", "max"] };
}

/** What parameters may use: the built-in names and the tables. */
export function basicGlossary(
  complex: boolean,
  tables: readonly Table[],
  variable: string,
): Glossary {
  const own = new Map(tables.map((table) => [table.name, tableMeaning(table, variable)]));
  const { values, functions } = builtInNames(complex);
  return {
    names: { values, functions: [...functions, ...own.keys()] },
    meaningOf: (name) =>
      own.get(name) ?? REAL.get(name) ?? (complex ? COMPLEX.get(name) : undefined),
    hintFor(name) {
      const key = 'add "values: complex" to the problem';
      if (!["i", "j", "I"].includes(name))
        return COMPLEX.has(name) ? ` To use it, ${key}.` : undefined;
      const steps = [...(name === "i" ? [] : ["write i"]), ...(complex ? [] : [key])];
      return ` If it is the imaginary unit, ${steps.join(" and ")}. If it is a constant, give it under "parameters".`;
    },
  };
}
