// The code tree as TypeScript, in either arithmetic. One printer serves one module,
// and notes the imports and the constants of what it prints.
import type { BigFloat } from "../../../numerics/big-float.js";
import { Rational } from "../../algebra/rational.js";
import { num } from "../../expression/build.js";
import type { Table } from "../../expression/table.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { type Dialect, TABLES_NAME } from "./dialect.js";
import { lowerer } from "./lowering.js";
import { type Statement, mapValues } from "./nodes.js";
import { SyntaxPrinter } from "./print-syntax.js";
import { LINE_WIDTH, indented, wrapped } from "./text.js";
import { type Members, type Operand, toExpr } from "./values.js";

/** Covers the bits that a big arithmetic carries beyond its digits. */
const TABLE_SPARE_DIGITS = 10;

export class Printer {
  /** Undefined for float64. */
  readonly digits: number | undefined;
  readonly big: boolean;
  readonly type: "number" | "BigFloat";
  /** The names of splinegen/numerics that the printed code uses. */
  readonly imports = new Set<string>();
  readonly tables = new Set<Table>();
  /** Big floats are built once, at the top of the module. By their code. */
  private readonly constants = new Map<string, string>();
  private readonly dialect: Dialect;

  constructor(digits?: number) {
    this.digits = digits;
    this.big = digits !== undefined;
    this.type = this.big ? "BigFloat" : "number";
    this.dialect = {
      big: this.big,
      real: "real",
      realType: this.type,
      use: (name) => {
        this.imports.add(name);
        return name;
      },
      constant: (code) => {
        const name = this.constants.get(code) ?? `c${this.constants.size + 1}`;
        this.constants.set(code, name);
        return name;
      },
      interpolant: (table) => {
        this.tables.add(table);
        return `${TABLES_NAME}.${table.name}`;
      },
      tableRows: (values) => this.tableRows(values, 1),
    };
  }

  /** A function's body, with dead code dropped and common subexpressions named. */
  lines(statements: readonly Statement[], depth = 0): string[] {
    return laidOut(new SyntaxPrinter(this.dialect).body(statements), depth);
  }

  /** Statements for the top of a module, where code that is printed apart may read any of them. */
  declarations(statements: readonly Statement[]): string[] {
    const [syntax, lower] = [new SyntaxPrinter(this.dialect), lowerer()];
    return laidOut(
      statements.map((statement) => syntax.statement(mapValues(statement, lower))),
      0,
    );
  }

  /** The inside of an array literal. */
  items(items: readonly Operand[], depth: number): string[] {
    return laidOut(
      items.map((item) => `${this.expression(toExpr(item))},`),
      depth,
    );
  }

  /** The inside of an object literal. */
  members(members: Members, depth: number): string[] {
    const syntax = new SyntaxPrinter(this.dialect);
    return laidOut(
      Object.entries(members).flatMap(([key, value]) =>
        value === undefined ? [] : `${syntax.member(key, lowerer()(toExpr(value)))},`,
      ),
      depth,
    );
  }

  expression(e: Expr): string {
    return new SyntaxPrinter(this.dialect).value(e);
  }

  /** The constants that all the code printed so far reads. */
  constantLines(): string[] {
    return [...this.constants].map(([code, name]) => `const ${name} = ${code};`);
  }

  /** A number that was derived with many more digits, rounded once to this arithmetic's. */
  rounded(value: BigFloat): Expr {
    return num(Rational.ofDecimal(this.decimal(value)));
  }

  /** The inside of an array of such numbers, which are strings in a big arithmetic. */
  tableLines(values: readonly BigFloat[], depth: number): string[] {
    return this.tableRows(values, depth).map((row) => indented(row, depth));
  }

  private tableRows(values: readonly BigFloat[], depth: number): string[] {
    const items = values.map((value) =>
      this.big ? `"${this.decimal(value)}"` : this.decimal(value),
    );
    const perLine = Math.max(
      1,
      Math.floor((LINE_WIDTH - 2 * depth) / ((this.digits ?? 10) + TABLE_SPARE_DIGITS + 2)),
    );
    return range(0, Math.ceil(items.length / perLine) - 1).map(
      (i) => `${items.slice(i * perLine, (i + 1) * perLine).join(", ")},`,
    );
  }

  private decimal(value: BigFloat): string {
    return this.digits === undefined
      ? String(value.toNumber())
      : value.toString(this.digits + TABLE_SPARE_DIGITS);
  }
}

function laidOut(texts: readonly string[], depth: number): string[] {
  return texts.flatMap((text) => indented(text, depth).split("\n")).flatMap(wrapped);
}
