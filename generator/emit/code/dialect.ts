// What the parts of the printer share.
import type { BigFloat } from "../../../numerics/big-float.js";
import { PRECEDENCE } from "../../expression/print.js";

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
