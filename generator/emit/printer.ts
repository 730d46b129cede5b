// The code tree as TypeScript, in either arithmetic. Brackets and literals are decided here alone.
import type { BigFloat } from "../../numerics/big-float.js";
import { Rational } from "../algebra/rational.js";
import { ONE, call, num, valueOf } from "../expression/build.js";
import { methodFor } from "../expression/evaluate.js";
import { PRECEDENCE } from "../expression/print.js";
import { type Expr, children, memoised, withChildren } from "../expression/tree.js";
import { range } from "../lists.js";
import { type Statement, mapValues, withSharedValues, withoutDeadCode } from "./statements.js";

interface Printed {
  readonly text: string;
  readonly precedence: number;
}

const LINE_WIDTH = 100;
/** Up to this power, repeated products are faster than `**` and as accurate. */
const PRODUCT_POWER_LIMIT = 8;

/** Covers the bits that a big arithmetic carries beyond its digits. */
const TABLE_SPARE_DIGITS = 10;

export class Printer {
  /** Undefined for float64. */
  readonly digits: number | undefined;
  readonly big: boolean;
  readonly type: "number" | "BigFloat";
  readonly vector: string;
  /** The names of splinegen/numerics that the printed code uses. */
  readonly imports: Set<string>;
  /** The name of the arithmetic in the printed code. */
  private readonly real: string;
  /** Big floats are built once, at the top of the module. */
  private readonly constants = new Map<string, string>();

  constructor(digits?: number, real = "real", imports = new Set<string>()) {
    this.digits = digits;
    this.big = digits !== undefined;
    this.type = this.big ? "BigFloat" : "number";
    this.vector = `Vector<${this.type}>`;
    this.imports = imports;
    this.real = real;
  }

  use(name: string): string {
    this.imports.add(name);
    return name;
  }

  /** Those of the constants that this code reads. */
  constantLines(code: string): string[] {
    const read = new Set(code.match(/\bc\d+\b/g));
    return [...this.constants]
      .filter(([, name]) => read.has(name))
      .map(([value, name]) => `const ${name} = ${value};`);
  }

  /** A number that was derived with many more digits, rounded once to this arithmetic's. */
  rounded(value: BigFloat): Expr {
    return num(Rational.ofDecimal(this.decimal(value)));
  }

  /** The items of an array of such numbers. */
  tableLines(values: readonly BigFloat[], depth: number): string[] {
    const items = values.map((value) =>
      this.big ? `"${this.decimal(value)}"` : this.decimal(value),
    );
    const perLine = Math.max(
      1,
      Math.floor((LINE_WIDTH - 2 * depth) / ((this.digits ?? 10) + TABLE_SPARE_DIGITS + 2)),
    );
    return range(0, Math.ceil(items.length / perLine) - 1).map(
      (i) => `${"  ".repeat(depth)}${items.slice(i * perLine, (i + 1) * perLine).join(", ")},`,
    );
  }

  private decimal(value: BigFloat): string {
    return this.digits === undefined
      ? String(value.toNumber())
      : value.toString(this.digits + TABLE_SPARE_DIGITS);
  }

  expression(e: Expr): string {
    return this.printed(lowered(e)).text;
  }

  /** A function's body, with dead code dropped and common subexpressions named. */
  lines(statements: readonly Statement[], depth = 0): string[] {
    let count = 0;
    const print = (body: readonly Statement[], indent: string): string[] => {
      const lower = memoised<Expr>(lowerNode);
      return withSharedValues(
        body.map((statement) => mapValues(statement, lower)),
        () => `t${++count}`,
      ).flatMap((statement) => {
        if (statement.kind !== "block") return wrapped(this.statement(statement), indent);
        if (statement.head.startsWith("function")) count = 0;
        return [
          `${indent}${statement.head} {`.replace(/^( *) \{$/, "$1{"),
          ...print(statement.body, `${indent}  `),
          `${indent}}`,
        ];
      });
    };
    return print(withoutDeadCode(statements), "  ".repeat(depth));
  }

  private statement(statement: Exclude<Statement, { kind: "block" }>): string {
    if (statement.kind === "line") {
      return statement.pieces
        .map((piece, i) => (i === 0 ? "" : this.printed(statement.values[i - 1]).text) + piece)
        .join("");
    }
    const { value } = statement;
    if (
      statement.kind === "assign" &&
      !this.big &&
      typeof value !== "string" &&
      value.kind === "binary" &&
      value.operator !== "^"
    ) {
      const inPlace = value.left.kind === "symbol" && value.left.name === statement.target;
      if (inPlace)
        return `${statement.target} ${value.operator}= ${this.printed(value.right).text};`;
    }
    const text = typeof value === "string" ? value : this.printed(value).text;
    if (statement.kind === "return") return `return ${text};`;
    return statement.kind === "define"
      ? `const ${statement.name} = ${text};`
      : `${statement.target} = ${text};`;
  }

  private printed(e: Expr): Printed {
    const atom = (text: string): Printed => ({ text, precedence: PRECEDENCE.atom });
    const within = (part: Expr, least: number): string => {
      const { text, precedence } = this.printed(part);
      return precedence < least ? `(${text})` : text;
    };
    const applied = (name: string, ...args: readonly Expr[]): Printed =>
      atom(`${name}(${args.map((part) => within(part, 0)).join(", ")})`);
    const { big, real } = this;
    switch (e.kind) {
      case "symbol":
        return atom(e.name);
      case "number":
        return big ? atom(this.bigLiteral(e.value)) : doubleLiteral(e.value);
      case "constant":
        if (!big) return atom(`Math.${e.name.toUpperCase()}`);
        return atom(this.constant(e.name === "pi" ? `${real}.pi` : `${real}.exp(${real}.one)`));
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
          big ? `${real}.${e.name}` : e.name === "erf" ? this.use("erf") : `Math.${e.name}`,
          e.argument,
        );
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
          `${this.use("nearestRoot")}(${real}, (${e.name}) => ${within(e.residual, 0)}, ${within(e.start, 0)})`,
        );
      case "callback":
        return applied(e.partial === undefined ? "p.f" : `p.partials[${e.partial - 1}]`, ...e.args);
      default:
        throw new TypeError(`A node of kind "${e.kind}" was not bound to code`);
    }
  }

  private bigLiteral(value: Rational): string {
    if (value.isZero || value.equals(1)) return `${this.real}.${value.isZero ? "zero" : "one"}`;
    return this.constant(`${this.real}.ratio(${value.numerator}n, ${value.denominator}n)`);
  }

  private constant(text: string): string {
    if (this.real !== "real") return text;
    const name = this.constants.get(text) ?? `c${this.constants.size + 1}`;
    this.constants.set(text, name);
    return name;
  }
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

function lowered(e: Expr): Expr {
  return memoised<Expr>(lowerNode)(e);
}

/** Small powers become products and roots. */
function lowerNode(e: Expr, lower: (e: Expr) => Expr): Expr {
  const plain = withChildren(e, children(e).map(lower));
  const exponent = plain.kind === "binary" && plain.operator === "^" && valueOf(plain.right);
  if (!exponent || !exponent.mul(2).isInteger || exponent.abs().toNumber() > PRODUCT_POWER_LIMIT)
    return plain;
  const times = (left: Expr, right: Expr): Expr => ({ kind: "binary", operator: "*", left, right });
  const whole = (count: number): Expr => {
    if (count === 1) return plain.left;
    return count % 2 === 1
      ? times(whole(count - 1), plain.left)
      : times(whole(count / 2), whole(count / 2));
  };
  // u^(3/2) is 0 at 0 either way, and so is its derivative, 3/2 √u.
  const size = exponent.abs();
  const root = call("sqrt", plain.left);
  const power = size.isInteger
    ? whole(size.toNumber())
    : size.equals(Rational.HALF)
      ? root
      : times(whole(Math.floor(size.toNumber())), root);
  return exponent.sign < 0 ? { kind: "binary", operator: "/", left: ONE, right: power } : power;
}

/** Breaks a long statement at the shallowest operator or comma in the second half of each line. */
function wrapped(text: string, indent: string): string[] {
  if (text === "") return [""];
  if (indent.length + text.length <= LINE_WIDTH || text.startsWith("//")) return [indent + text];
  const breaks: { at: number; depth: number }[] = [];
  let [depth, subscripts] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(/[()]|(?<=\w)\[|\]| [-+?:] |, /g)) {
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    else if (mark === "[" || mark === "]")
      subscripts = Math.max(0, subscripts + (mark === "[" ? 1 : -1));
    else if (subscripts === 0) breaks.push({ at: index + mark.length, depth });
  }
  const lines: string[] = [];
  for (let start = 0, next = 0; start < text.length;) {
    const lead = lines.length === 0 ? indent : `${indent}  `;
    const room = start + LINE_WIDTH - lead.length;
    let best = breaks[next];
    for (; next < breaks.length && breaks[next].at <= room; next++) {
      if (best.at < (start + room) / 2 || breaks[next].depth <= best.depth) best = breaks[next];
    }
    const end = text.length <= room || !best ? text.length : best.at;
    lines.push(lead + text.slice(start, end).trimEnd());
    start = end;
    while (next > 0 && breaks[next - 1].at > end) next--;
    while (next < breaks.length && breaks[next].at <= end) next++;
  }
  return lines;
}
