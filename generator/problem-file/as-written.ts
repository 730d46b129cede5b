// A problem's lines, typeset as the user wrote them: no definition is put in, and nothing is folded.
import { Rational } from "../algebra/rational.js";
import { INFINITY, RESERVED_NAMES, parseSides } from "../expression/parse.js";
import { type Typeset, inBrackets, toLatex } from "../expression/print.js";
import type { Glossary, Point, Scope } from "../expression/scope.js";
import { type Expr, children, memoised, withChildren } from "../expression/tree.js";
import { InputError, attempt } from "../input-error.js";
import type { Equation, Problem } from "../problem/problem.js";
import { writtenOf } from "../problem/structure.js";
import { builtInNames } from "./built-in.js";

export interface WrittenLines {
  /** With the definitions among them. */
  readonly equations: readonly Typeset[];
  readonly conditions: readonly Typeset[];
}

export function typesetLines(problem: Problem): WrittenLines {
  const { variable, unknowns, definitions, lines } = writtenOf(problem);
  const constants = [...problem.parameters, ...problem.unknownParameters].map(wholeName);
  const scope: Scope = {
    variable,
    values: [variable, INFINITY, ...constants],
    unknowns: unknowns.map(wholeName),
    operator: true,
    glossary: EVERY_NAME,
    atPoint: (term, point) => applied(term, [point]),
  };
  const inCondition = { ...scope, condition: true };
  // Only as an unknown can a definition be read at one side of a point, as in q(0.5-).
  const withSides = { ...inCondition, unknowns: [...(scope.unknowns ?? []), ...definitions] };
  // A restatement may add conditions that have an equation's place.
  const holds = (list: readonly Equation[], line: string): boolean =>
    list.some(({ place }) => place.text === line);
  const isCondition = (line: string): boolean =>
    holds(problem.conditions, line) && !holds(problem.equations, line);
  return {
    equations: lines.filter((line) => !isCondition(line)).map((line) => typesetLine(line, [scope])),
    conditions: lines
      .filter(isCondition)
      .map((line) => typesetLine(line, [inCondition, withSides])),
  };
}

/** A complex value has been split into re(…) and im(…). */
function wholeName({ name }: { readonly name: string }): string {
  return name.replace(/^(?:re|im)\((.*)\)$/, "$1");
}

/** Its LaTeX is empty if no scope reads it. */
function typesetLine(text: string, scopes: readonly Scope[]): Typeset {
  for (const scope of scopes) {
    const sides = attempt(() => parseSides({ text }, scope));
    if (!(sides instanceof InputError))
      return { text, latex: sides.map(latexAsWritten).join(" = ") };
  }
  return { text, latex: "" };
}

/** Decimals stay decimals: 0.002 is not set as 1/500. */
export function latexAsWritten(root: Expr): string {
  const withDecimals = memoised<Expr>((e, recur) =>
    e.kind === "number"
      ? { ...e, shown: e.written?.toLowerCase() ?? decimalOf(e.value) }
      : withChildren(e, children(e).map(recur)),
  );
  return toLatex(withDecimals(root));
}

/** For a folded constant. One whose denominator has no factor 5 was likelier written as a fraction. */
function decimalOf(value: Rational): string | undefined {
  const nearest = value.toNumber();
  if (value.denominator % 5n !== 0n || !Number.isFinite(nearest)) return undefined;
  const text = Math.abs(nearest) < 1e-3 ? nearest.toExponential() : String(nearest);
  return Rational.ofDecimal(text).sub(value).isZero ? text : undefined;
}

const KEYWORDS = [...RESERVED_NAMES, "e", "and", "or"];
const OPERATORS = builtInNames(true).functions;

/** Whatever a name stands for, it is shown with its primes and its arguments. */
const EVERY_NAME: Glossary = {
  names: { values: [], functions: [] },
  meaningOf(name) {
    if (KEYWORDS.includes(name)) return undefined;
    return {
      kind: "function",
      apply(args, order) {
        const head: Expr = { kind: "unknown", name, order };
        if (!args) return head;
        const upright = order === 0 && OPERATORS.includes(name);
        return applied(
          upright ? { kind: "symbol", name, latex: `\\operatorname{${name}}` } : head,
          args.map((at) => ({ at })),
        );
      },
    };
  },
};

function applied(head: Expr, points: readonly Point[]): Expr {
  const isBare = ["unknown", "symbol", "pending", "call"].includes(head.kind);
  const name = isBare ? latexAsWritten(head) : inBrackets(latexAsWritten(head));
  const args = points.map(({ at, side }) => latexAsWritten(at) + (side ? `^{${side}}` : ""));
  return { kind: "symbol", name, latex: name + inBrackets(args.join(", ")) };
}
