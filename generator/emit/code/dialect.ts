// What the parts of the printer share.
import type { BigFloat } from "../../../numerics/big-float.js";
import { PRECEDENCE } from "../../expression/print.js";
import type { Table } from "../../expression/table.js";

/** The module's object that holds each interpolant by its table's name. */
export const TABLES_NAME = "tabulated";

/** The arithmetic of one scope. */
export interface Dialect {
  /** Reals are calculated by calls on the arithmetic, and not by operators. */
  readonly big: boolean;
  /** The name of the arithmetic. */
  readonly real: string;
  readonly realType: string;
  /** Notes that the module must import this name, and returns it. */
  use(name: string): string;
  /** The code that reads the constant which this code builds. */
  constant(code: string): string;
  /** Notes that the module must hold this table, and returns the code for its interpolant. */
  interpolant(table: Table): string;
  tableRows(values: readonly BigFloat[]): string[];
}

export interface Printed {
  readonly text: string;
  readonly precedence: number;
}

export function atom(text: string): Printed {
  return { text, precedence: PRECEDENCE.atom };
}

export function bracketed({ text, precedence }: Printed, least: number): string {
  return precedence < least ? `(${text})` : text;
}
