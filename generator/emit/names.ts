import { symbol } from "../expression/build.js";
import type { Expr } from "../expression/tree.js";
import { TABLES_NAME } from "./code/dialect.js";
import { load, named } from "./code/values.js";

const KEYWORDS = `arguments await break case catch class const constructor continue debugger default delete do else enum
  eval export exports extends false finally for function if implements import in instanceof interface let new null of
  package private protected public require return static super switch this throw true try typeof undefined var void
  while with yield Infinity Math NaN`;
/** What emitted code itself names in the scopes that hold a user's names. */
const OWN_NAMES = `real p given request interval finiteValue overrides nearestRoot requireSamePoint erf erfc
  h i j n x z r f df g last mesh out
  v at count offset stride viscosity unknown t point first end sides spans overridden valueOf tabulated`;
const TAKEN = new Set(`${KEYWORDS} ${OWN_NAMES}`.split(/\s+/));
/** Temporaries, constants, powers of h and the like are a short stem and a number. */
const NUMBERED = /^(?:[cfghstz]|df|fixed)\d+$/;

/** The user's name where that is safe in code. No two names map to the same one. */
export function safeName(name: string): string {
  if (/\W/.test(name)) return name.replace(/\)/, "").replace(/\W/g, "$");
  return TAKEN.has(name) || NUMBERED.test(name) || name.endsWith("_") ? `${name}_` : name;
}

export const TABLES = named(TABLES_NAME);

/** The symbol for a homotopy's factor on the highest derivatives. No name of the user's holds a space. */
export const VISCOSITY = "the viscosity";

const SIDE = "the side of test ";

/** The symbol for the side at which the driver holds a test. */
export function sideName(test: number): string {
  return SIDE + test;
}

/** The code for a symbol whose value the driver gives; undefined for any other. */
export function driverCode(name: string): Expr | undefined {
  if (name === VISCOSITY) return symbol("viscosity");
  return name.startsWith(SIDE) ? load("sides", Number(name.slice(SIDE.length))) : undefined;
}

/** A layout need not name the usual variable. */
export function variableInLayout({ variable }: { readonly variable: string }): string | undefined {
  return variable === "x" ? undefined : variable;
}
