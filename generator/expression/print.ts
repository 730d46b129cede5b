// A tree as text that the parser reads back, and as LaTeX.
import { GREEK_NAMES } from "./greek.js";
import type { Expr, ExprOf } from "./tree.js";

/** The same mathematics in both notations. */
export interface Typeset {
  readonly text: string;
  readonly latex: string;
}

export const PRECEDENCE = {
  choice: 0,
  "+": 1,
  "-": 1,
  "*": 2,
  "/": 2,
  negate: 2,
  "^": 3,
  atom: 4,
} as const;

function precedenceOf(e: Expr): number {
  if (e.kind === "number") {
    const isPlain = e.shown ? !e.shown.includes("e") : e.value.isInteger;
    return isPlain && e.value.sign >= 0 ? PRECEDENCE.atom : PRECEDENCE["/"];
  }
  if (e.kind === "binary") return PRECEDENCE[e.operator];
  return e.kind === "negate" ? PRECEDENCE.negate : PRECEDENCE.atom;
}

/** Samples are u(0) in a problem and u[0] in a formula. */
export type SampleStyle = "point" | "index";

export function typeset(e: Expr, style: SampleStyle = "point"): Typeset {
  return { text: toText(e, style), latex: toLatex(e, style) };
}

export function equated(...sides: readonly Typeset[]): Typeset {
  return {
    text: sides.map(({ text }) => text).join(" = "),
    latex: sides.map(({ latex }) => latex).join(" = "),
  };
}

export function derivativeName(name: string, order: number): string {
  return order <= 3 ? name + "'".repeat(order) : `${name}^(${order})`;
}

function startsNegative(e: Expr): boolean {
  return e.kind === "negate" || (e.kind === "number" && e.value.sign < 0);
}

function branchesOf(e: Expr): { tests: ExprOf<"choice">[]; last: Expr } {
  const tests: ExprOf<"choice">[] = [];
  for (; e.kind === "choice"; e = e.otherwise) tests.push(e);
  return { tests, last: e };
}

export function toText(root: Expr, style: SampleStyle = "point"): string {
  const within = (e: Expr, least: number): string =>
    precedenceOf(e) < least ? `(${print(e)})` : print(e);
  const print = (e: Expr): string => {
    switch (e.kind) {
      case "number":
        return e.shown ?? e.value.toString();
      case "constant":
      case "symbol":
        return e.name;
      case "unknown":
        return derivativeName(e.name, e.order);
      case "sample": {
        const at = print(e.at) + (e.side ?? "");
        return derivativeName(e.name, e.order) + (style === "index" ? `[${at}]` : `(${at})`);
      }
      case "negate":
        return `-${within(e.operand, PRECEDENCE["*"])}`;
      case "binary": {
        const level = PRECEDENCE[e.operator];
        if (e.operator === "^")
          return `${within(e.left, PRECEDENCE.atom)}^${within(e.right, PRECEDENCE.atom)}`;
        const chained = e.operator === "*" && e.right.kind === "binary" && e.right.operator === "*";
        const right = within(
          e.right,
          startsNegative(e.right) ? PRECEDENCE.atom : chained ? level : level + 1,
        );
        return (
          within(e.left, level) +
          (level === PRECEDENCE["+"] ? ` ${e.operator} ` : e.operator) +
          right
        );
      }
      case "call":
        return `${e.name}(${print(e.argument)})`;
      case "table":
        return `${derivativeName(e.table.name, e.derivative)}(${print(e.argument)})`;
      case "pending":
        return e.name === "derivative"
          ? `(${print(e.operand)})'`
          : `${e.name}(${print(e.operand)})`;
      case "choice": {
        const { tests, last } = branchesOf(e);
        const parts = tests.map(
          (test) =>
            `${print(test.left)} ${test.comparison} ${print(test.right)}, ${print(test.then)}`,
        );
        return `piecewise(${parts.join(", ")}, ${print(last)})`;
      }
      case "integral":
        return `integral(${print(e.operand)})`;
      case "root":
        return `root(${print(e.residual)} = 0, ${print(e.start)})`;
      case "callback":
        return `f(${e.args.map(print).join(", ")})`;
      case "code":
        throw new TypeError("Emitted code is not mathematics");
    }
  };
  return print(root);
}

/** Users' names hold letters, digits and underscores alone, so nothing in them can act in LaTeX. */
function nameInLatex(name: string): string {
  if (name === "inf") return "\\infty";
  const [, part, whole] = /^(re|im)\((\w+)\)$/.exec(name) ?? [];
  if (part) return `\\operatorname{${part}}(${nameInLatex(whole)})`;
  const [, derivative] = /^df\/d(u'*)$/.exec(name) ?? [];
  if (derivative) return `\\frac{\\partial f}{\\partial ${derivative}}`;
  if (/^u(?:'+|\^\(\d+\))$/.test(name)) return `{${name.replace(/\(\d+\)/, "{$&}")}}`;
  const [, stem, index] = /^([A-Za-z]*)_?\[?(.*?)\]?$/.exec(name) ?? ["", name, ""];
  const letters = GREEK_NAMES.has(stem)
    ? `\\${stem}`
    : stem.length === 1
      ? stem
      : `\\mathit{${stem}}`;
  return index ? `{${letters}_{${index.replaceAll("_", "\\_")}}}` : letters;
}

function decimalInLatex(decimal: string): string {
  const [mantissa, exponent] = decimal.split("e");
  if (!exponent) return mantissa;
  return `${mantissa === "1" ? "" : `${mantissa} \\times `}10^{${Number(exponent)}}`;
}

/** They grow only round something tall: those that may grow are set wider. */
export function inBrackets(latex: string): string {
  return /\\(?:frac|begin|int|left)/.test(latex) ? `\\left(${latex}\\right)` : `(${latex})`;
}

/** A number needs a dot before it, and a name of several letters a space on either side. */
function product(left: string, right: string): string {
  if (/^(?:[{\d]*\d|\\frac)/.test(right)) return `${left} \\cdot ${right}`;
  const hasWord = /\\mathit\{\w+\}$/.test(left) || /^\{*\\mathit/.test(right);
  return `${left}${hasWord ? "\\," : ""} ${right}`;
}

function isDerivative(e: Expr): boolean {
  return e.kind === "pending" && e.name === "derivative";
}

const LATEX_FUNCTIONS = ["sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log"];
const LATEX_COMPARISONS = { "<": "<", ">": ">", "<=": "\\le", ">=": "\\ge" };

export function toLatex(root: Expr, style: SampleStyle = "point"): string {
  const bracketed = (e: Expr): string => inBrackets(print(e));
  const within = (e: Expr, least: number): string =>
    precedenceOf(e) < least ? bracketed(e) : print(e);
  const factor = (e: Expr): string =>
    within(e, startsNegative(e) ? PRECEDENCE.atom : PRECEDENCE["*"]);
  const derivative = (name: string, order: number): string =>
    nameInLatex(name) + (order <= 3 ? "'".repeat(order) : `^{(${order})}`);
  const print = (e: Expr): string => {
    switch (e.kind) {
      case "number": {
        if (e.shown) return decimalInLatex(e.shown);
        const { numerator, denominator } = e.value.abs();
        return (
          (e.value.sign < 0 ? "-" : "") +
          (denominator === 1n ? numerator : `\\frac{${numerator}}{${denominator}}`)
        );
      }
      case "constant":
        return nameInLatex(e.name);
      case "symbol":
        return e.latex ?? nameInLatex(e.name);
      case "unknown":
        return derivative(e.name, e.order);
      case "sample":
        return style === "index"
          ? `${derivative(e.name, e.order)}_{${toText(e.at)}}`
          : `${derivative(e.name, e.order)}(${print(e.at)}${e.side ? `^{${e.side}}` : ""})`;
      case "negate":
        return `-${factor(e.operand)}`;
      case "binary":
        if (e.operator === "/") return `\\frac{${print(e.left)}}{${print(e.right)}}`;
        if (e.operator === "^") return `{${within(e.left, PRECEDENCE.atom)}}^{${print(e.right)}}`;
        if (e.operator !== "*") return `${print(e.left)} ${e.operator} ${factor(e.right)}`;
        return product(within(e.left, PRECEDENCE["*"]), factor(e.right));
      case "call":
        if (e.name === "sqrt") return `\\sqrt{${print(e.argument)}}`;
        if (e.name === "abs") return `\\left|${print(e.argument)}\\right|`;
        return (
          (LATEX_FUNCTIONS.includes(e.name) ? `\\${e.name}` : `\\operatorname{${e.name}}`) +
          bracketed(e.argument)
        );
      case "table":
        return derivative(e.table.name, e.derivative) + bracketed(e.argument);
      case "pending":
        if (e.name !== "derivative") return `\\operatorname{${e.name}}${bracketed(e.operand)}`;
        return `${isDerivative(e.operand) ? print(e.operand) : bracketed(e.operand)}'`;
      case "choice": {
        const { tests, last } = branchesOf(e);
        const rows = tests.map(
          (test) =>
            `${print(test.then)} & ${print(test.left)} ${LATEX_COMPARISONS[test.comparison]} ${print(test.right)}`,
        );
        return `\\begin{cases} ${rows.join(" \\\\ ")} \\\\ ${print(last)} & \\text{otherwise} \\end{cases}`;
      }
      case "integral":
        return `\\int ${factor(e.operand)}`;
      case "root":
        return `\\operatorname{root}\\left(${print(e.residual)}, ${print(e.start)}\\right)`;
      case "callback":
        return `f(${e.args.map(print).join(", ")})`;
      case "code":
        throw new TypeError("Emitted code is not mathematics");
    }
  };
  return print(root);
}
