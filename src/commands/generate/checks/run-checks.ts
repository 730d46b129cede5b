// All that a module must pass, but for the type check, which needs the compiler.
import { hasSolve } from "../../../../generator/emit/purpose.js";
import type { Subject } from "../subject.js";
import { checkModule } from "./check-module.js";
import { checkDriver } from "./drivers.js";
import { confirmOrder } from "./order.js";
import { auditRows } from "./rows.js";
import { Witnesses } from "./witnesses.js";

export const CHECKS = ["auditing the rows", "measuring the order", "testing the module"] as const;

export interface Passed {
  /** The order that was measured, in words. */
  readonly order: string;
  /** A vitest file, which the module has passed. */
  readonly test: string;
  readonly warnings: readonly string[];
}

/** Throws Unfit. `specifier` is how the test will import the module. */
export function runChecks(
  text: string,
  subject: Subject,
  specifier: string,
  announce: (check: (typeof CHECKS)[number]) => void,
): Passed {
  announce("auditing the rows");
  auditRows(subject.scheme);
  announce("measuring the order");
  const single = { ...subject, problem: subject.single };
  const order = confirmOrder(single);
  announce("testing the module");
  const { test, ownOrder, warnings } = hasSolve(subject.problem)
    ? checkModule(text, new Witnesses(single), specifier)
    : checkDriver(text, subject, specifier);
  const own = ownOrder
    ? `, but this equation shows ${ownOrder.order.toFixed(1)} up to n = ${ownOrder.n}`
    : "";
  return { order: order + own, test, warnings };
}
