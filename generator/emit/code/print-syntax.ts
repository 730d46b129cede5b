// Values and statements as text. Nested lines are indented, and none is yet wrapped.
import { PRECEDENCE } from "../../expression/print.js";
import { type Expr, type ExprOf, depthOf, repeatsMuch } from "../../expression/tree.js";
import { withoutDeadCode } from "./dead-code.js";
import { type Dialect, type Printed, atom, bracketed } from "./dialect.js";
import { type Index, indexText } from "./indices.js";
import { lowerer } from "./lowering.js";
import {
  type Declared,
  type Infix,
  type Pattern,
  type Routine,
  type Statement,
  type StatementOf,
  type Type,
  constructOf,
  mapValues,
  namesOf,
} from "./nodes.js";
import { printArithmetic } from "./print-arithmetic.js";
import { DEEPEST_NESTING, withSharedValues } from "./shared-values.js";
import { returning } from "./statements.js";
import { commentText, stacked } from "./text.js";

/** Tests bind more tightly than a choice, and less tightly than a sum. */
const INFIX_PRECEDENCE: Record<Infix, number> = {
  "??": PRECEDENCE.choice,
  "&&": 0.25,
  "===": 0.5,
  "<": 0.75,
  "<=": 0.75,
  ">": 0.75,
  "+": PRECEDENCE["+"],
  "%": PRECEDENCE["*"],
};

/** Prints the code of one function. */
export class SyntaxPrinter {
  private readonly dialect: Dialect;
  private temporaries = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** One scope, with dead code dropped and common subexpressions named. */
  body(statements: readonly Statement[]): string[] {
    const lower = lowerer();
    const live = withoutDeadCode(statements).map((statement) => mapValues(statement, lower));
    return withSharedValues(live, () => `t${++this.temporaries}`).map((statement) =>
      this.statement(statement),
    );
  }

  /** A value that stands outside any statement. */
  value(e: Expr): string {
    return this.text(lowerer()(e));
  }

  /** Of a record. The value is already lowered. */
  member(key: string, value: Expr): string {
    const construct = value.kind === "code" ? constructOf(value) : undefined;
    if (construct?.kind === "function" && construct.isMethod)
      return keyText(key) + this.routine(construct.routine, " ");
    const text = this.text(value);
    return text === key && isName(value) ? key : `${keyText(key)}: ${text}`;
  }

  /** Its values are already lowered. */
  statement(statement: Statement): string {
    switch (statement.kind) {
      case "define":
        return `${statement.mutable ? "let" : "const"} ${this.declaration(statement)} = ${this.text(statement.value)};`;
      case "assign":
        return `${this.assignment(statement)};`;
      case "advance":
        return `${advanceText(statement)};`;
      case "perform":
        return `${this.text(statement.value)};`;
      case "return":
        return statement.value ? `return ${this.text(statement.value)};` : "return;";
      case "if": {
        const [head, body] = [`if (${this.text(statement.test)})`, this.body(statement.body)];
        const onlyReturns = body.length === 1 && statement.body[0].kind === "return";
        return onlyReturns ? `${head} ${body[0]}` : stacked(`${head} {`, body, "}");
      }
      case "for": {
        const start = statement.start.map(([name, value]) => `${name} = ${this.value(value)}`);
        const step = statement.step.map((part) => this.statement(part).slice(0, -1));
        const head = `let ${start.join(", ")}; ${this.value(statement.test)}; ${step.join(", ")}`;
        return stacked(`for (${head}) {`, this.body(statement.body), "}");
      }
      case "scope":
        return stacked("{", this.body(statement.body), "}");
      case "procedure":
        return `function ${statement.name}${this.routine(statement.routine, " ")}`;
      case "comment":
        return `// ${commentText(statement.text)}`;
      case "naming":
      case "blank":
        return "";
    }
  }

  private assignment({ target, value }: StatementOf<"assign">): string {
    const inPlace =
      !this.dialect.big &&
      value.kind === "binary" &&
      value.operator !== "^" &&
      value.left === target;
    return inPlace
      ? `${this.text(target)} ${value.operator}= ${this.text(value.right)}`
      : `${this.text(target)} = ${this.text(value)}`;
  }

  private text(e: Expr): string {
    return this.printed(e).text;
  }

  private readonly printed = (e: Expr): Printed =>
    e.kind === "code" ? this.construct(e) : printArithmetic(e, this.dialect, this.printed);

  private construct(e: ExprOf<"code">): Printed {
    const { big, real, use, tableRows } = this.dialect;
    const [construct, [first, ...rest]] = [constructOf(e), e.parts];
    const operand = (): string => bracketed(this.printed(first), PRECEDENCE.atom);
    const call = (): string => `${operand()}(${rest.map((part) => this.text(part)).join(", ")})`;
    switch (construct.kind) {
      case "name":
        return atom(construct.imported ? use(construct.name) : construct.name);
      case "whole":
        return printIndex(construct.index);
      case "asReal":
        return big ? atom(`${real}.from(${this.text(first)})`) : this.printed(first);
      case "data":
        return atom(dataText(construct.data));
      case "table":
        return atom(stacked("[", tableRows(construct.values), big ? `].map(${real}.from)` : "]"));
      case "function":
        return { text: this.routine(construct.routine, " => "), precedence: PRECEDENCE.choice };
      case "load":
        return atom(`${operand()}[${indexText(construct.index)}]`);
      case "member":
        return atom(`${operand()}.${construct.name}`);
      case "invoke":
      case "pureCall":
        return atom(call());
      case "instance":
        return atom(`new ${call()}`);
      case "list":
      case "record": {
        const [entries, isList] = [this.entries(e), construct.kind === "list"];
        if (!construct.stacked)
          return atom(isList ? `[${entries.join(", ")}]` : `{ ${entries.join(", ")} }`);
        const lines = entries.map((entry) => `${entry},`);
        return atom(isList ? stacked("[", lines, "]") : stacked("{", lines, "}"));
      }
      case "infix": {
        const precedence = INFIX_PRECEDENCE[construct.operator];
        // JavaScript lets no logical operator stand bare beside ??.
        const least = construct.operator === "??" ? INFIX_PRECEDENCE["==="] : precedence;
        const [left, right] = e.parts.map(this.printed);
        const rightText = bracketed(right, right.precedence === precedence ? Infinity : least);
        return { text: `${bracketed(left, least)} ${construct.operator} ${rightText}`, precedence };
      }
      case "not":
        return { text: `!${operand()}`, precedence: PRECEDENCE.negate };
      case "spread":
        return atom(`...${operand()}`);
      case "commented":
        return atom(`// ${commentText(construct.text)}\n${this.text(first)}`);
    }
  }

  /** The items of a list, or the members of a record. */
  private entries(e: ExprOf<"code">): string[] {
    const construct = constructOf(e);
    return e.parts.map((part, i) =>
      construct.kind === "record" ? this.member(construct.keys[i], part) : this.text(part),
    );
  }

  /** The signature, the link, and the body. */
  private routine({ parameters, body, result, arithmetic }: Routine, link: string): string {
    const inner = new SyntaxPrinter(
      arithmetic ? overParameter(this.dialect, namesOf(parameters[0].pattern)[0]) : this.dialect,
    );
    const generic = arithmetic === "generic" ? "<T>" : "";
    const list = parameters.map((parameter) => inner.declaration(parameter)).join(", ");
    const head = `${generic}(${list})${inner.annotation(result)}${link}`;
    if (!("kind" in body)) return stacked(`${head}{`, inner.body(body), "}");
    if (repeatsMuch(lowerer()(body)) || depthOf(body) > DEEPEST_NESTING)
      return stacked(`${head}{`, inner.body([returning(body)]), "}");
    const text = inner.value(body);
    return head + (text.startsWith("{") ? `(${text})` : text);
  }

  private declaration({ pattern, type }: Declared): string {
    return patternText(pattern) + this.annotation(type);
  }

  private annotation(type: Type | undefined): string {
    return type ? `: ${typeText(type, this.dialect)}` : "";
  }
}

/** The module's constants belong to its own arithmetic, so another builds each where it is read. */
function overParameter(dialect: Dialect, real: string): Dialect {
  return { ...dialect, big: true, real, realType: "T", constant: (code) => code };
}

function isName(e: Expr): boolean {
  return e.kind === "symbol" || (e.kind === "code" && constructOf(e).kind !== "data");
}

function typeText(type: Type, dialect: Dialect): string {
  if (typeof type === "string") return type === "real" ? dialect.realType : type;
  if ("listOf" in type) return `${typeText(type.listOf, dialect)}[]`;
  return `${dialect.use(type.runtime)}<${dialect.realType}>`;
}

function patternText(pattern: Pattern): string {
  if (typeof pattern === "string") return pattern;
  return "items" in pattern ? `[${pattern.items.join(", ")}]` : `{ ${pattern.members.join(", ")} }`;
}

function printIndex(index: Index): Printed {
  const [text, factors] = [indexText(index), [...index.factors.values()]];
  if (factors.length + Number(index.constant !== 0) > 1)
    return { text, precedence: PRECEDENCE["+"] };
  const isBare = factors.length === 0 ? index.constant >= 0 : factors[0] === 1;
  return isBare ? atom(text) : { text, precedence: PRECEDENCE["*"] };
}

function advanceText({ name, by }: StatementOf<"advance">): string {
  if (by.factors.size > 0 || Math.abs(by.constant) !== 1) return `${name} += ${indexText(by)}`;
  return name + (by.constant > 0 ? "++" : "--");
}

export function keyText(key: string): string {
  return /^[A-Za-z_][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

function dataText(data: unknown): string {
  if (typeof data === "string") return JSON.stringify(data);
  if (typeof data !== "object" || data === null) return String(data);
  if (Array.isArray(data)) return `[${data.map(dataText).join(", ")}]`;
  const members = Object.entries(data).filter(([, value]) => value !== undefined);
  return `{${members.map(([key, value]) => `${keyText(key)}: ${dataText(value)}`).join(", ")}}`;
}
