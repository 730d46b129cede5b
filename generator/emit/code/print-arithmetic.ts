// Real arithmetic as code: operators on numbers, or calls on an arithmetic.
import type { Rational } from "../../algebra/rational.js";
import { methodFor } from "../../expression/evaluate.js";
import { PRECEDENCE } from "../../expression/print.js";
import type { Expr } from "../../expression/tree.js";
import { type Dialect, type Printed, atom, bracketed } from "./dialect.js";

export function printArithmetic(e: Expr, dialect: Dialect, print: (e: Expr) => Printed): Printed {
  const within = (part: Expr, least: number): string => bracketed(print(part), least);
  const applied = (name: string, ...args: readonly Expr[]): Printed =>
    atom(`${name}(${args.map((part) => print(part).text).join(", ")})`);
  const { big, real } = dialect;
  switch (e.kind) {
    case "symbol":
      return atom(e.name);
    case "number":
      return big ? atom(bigLiteral(e.value, dialect)) : doubleLiteral(e.value);
    case "constant":
      if (!big) return atom(`Math.${e.name.toUpperCase()}`);
      return atom(dialect.constant(e.name === "pi" ? `${real}.pi` : `${real}.exp(${real}.one)`));
    case "negate":
      if (big) return applied(`${real}.neg`, e.operand);
      return {
        text: `-${within(e.operand, PRECEDENCE["*"]).replace(/^-.*/, "($&)")}`,
        precedence: PRECEDENCE.negate,
      };
    case "binary": {
      if (big) return applied(`${real}.${methodFor(e.operator)}`, e.left, e.right);
      if (e.operator === "^") return applied("Math.pow", e.left, e.right);
      const precedence = PRECEDENCE[e.operator];
      return {
        text: `${within(e.left, precedence)} ${e.operator} ${within(e.right, precedence + 1)}`,
        precedence,
      };
    }
    case "call":
      return applied(
        big ? `${real}.${e.name}` : e.name in Math ? `Math.${e.name}` : dialect.use(e.name),
        e.argument,
      );
    case "table": {
      const derivative = e.derivative > 0 ? `, ${e.derivative}` : "";
      return atom(`${dialect.interpolant(e.table)}.at(${print(e.argument).text}${derivative})`);
    }
    case "choice": {
      const test = big
        ? `${applied(`${real}.compare`, e.left, e.right).text} ${e.comparison} 0`
        : `${within(e.left, 1)} ${e.comparison} ${within(e.right, 1)}`;
      return {
        text: `${test} ? ${within(e.then, 1)} : ${within(e.otherwise, 0)}`,
        precedence: PRECEDENCE.choice,
      };
    }
    case "root":
      return atom(
        `${dialect.use("nearestRoot")}(${real}, (${e.name}) => ${within(e.residual, 0)}, ${within(e.start, 0)})`,
      );
    case "callback":
      return applied(e.partial === undefined ? "p.f" : `p.partials[${e.partial - 1}]`, ...e.args);
    default:
      throw new TypeError(`A node of kind "${e.kind}" was not bound to code`);
  }
}

function bigLiteral(value: Rational, { real, constant }: Dialect): string {
  if (value.isZero || value.equals(1)) return `${real}.${value.isZero ? "zero" : "one"}`;
  return constant(`${real}.ratio(${value.numerator}n, ${value.denominator}n)`);
}

/** Each form is rounded once: a short decimal, a quotient of exact integers, or the nearest double. */
function doubleLiteral(value: Rational): Printed {
  const { numerator, denominator } = value;
  const decimal = String(value.toNumber());
  const exactParts = [numerator, denominator].every((part) => Number.isSafeInteger(Number(part)));
  if (value.isInteger || !exactParts || decimal.length < 10 || 10n ** 30n % denominator === 0n) {
    return { text: decimal, precedence: value.sign < 0 ? PRECEDENCE.negate : PRECEDENCE.atom };
  }
  return { text: `${numerator} / ${denominator}`, precedence: PRECEDENCE["/"] };
}
