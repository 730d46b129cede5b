// Scheme + Problem → the parts of a module, which the templates lay out.
import { toText } from "../expression/print.js";
import { InputError } from "../input-error.js";
import { groupBy } from "../lists.js";
import type { Problem } from "../problem/problem.js";
import { writtenOf } from "../problem/structure.js";
import {
  contextLines,
  errorOf,
  formulaRules,
  formulaText,
  ruleText,
  runningRules,
  stepLines,
  whereLines,
} from "../scheme/presentation.js";
import { type Scheme, type Stated, isAdaptive } from "../scheme/scheme.js";
import { Printer } from "./code/printer.js";
import { commentText } from "./code/text.js";
import { basisContext } from "./basis/kernel.js";
import { checkMembers } from "./checks.js";
import { elementContext } from "./element/kernel.js";
import { ProblemCode } from "./problem-code.js";
import { hasSolve, purposeContext } from "./purpose.js";
import { interpolantsOf, restatementContext } from "./restatement.js";
import { leastIntervals, stencilContext } from "./stencil/kernel.js";

export interface ModuleParts {
  /** The template of the solver itself. */
  readonly template: Scheme["kind"];
  readonly context: object;
  /** The templates add the names that they use. */
  readonly imports: Set<string>;
}

/** `digits` is undefined for float64. */
export function emitModule(scheme: Scheme, problem: Problem, digits?: number): ModuleParts {
  if (scheme.free.length > 0) {
    const settings = scheme.free.map((name) => `--set ${name}=…`).join(" ");
    throw new InputError(
      `A solver needs a value for every symbol of the scheme. Add ${settings}; "derive" shows the values that raise the order.`,
    );
  }
  const purpose = purposeContext(scheme, problem);
  const printer = new Printer(digits);
  const problemCode = new ProblemCode(problem, printer);
  const solver = solverContext(scheme, problemCode, printer);
  const checks =
    hasSolve(problem) &&
    !isAdaptive(scheme) &&
    printer.members(checkMembers(scheme, problemCode), 1);
  const restatement = restatementContext(problemCode, printer);
  const request = problemCode.context();
  const context = {
    scalars: "float64",
    optionalRequest: false,
    ...solver,
    ...restatement,
    ...request,
    ...purpose,
    checks,
    digits: digits ?? false,
    type: printer.type,
    input: printer.big ? "BigFloat | number | string" : "number",
    interpolants: interpolantsOf(problem, printer),
    literals: printer.constantLines(),
  };
  return { template: scheme.kind, context, imports: printer.imports };
}

function solverContext(scheme: Scheme, problemCode: ProblemCode, printer: Printer): object {
  switch (scheme.kind) {
    case "stencil":
      return stencilContext(scheme, problemCode, printer);
    case "element":
      return elementContext(scheme, problemCode, printer);
    case "basis":
      return basisContext(scheme, problemCode, printer);
  }
}

const HEADER_WIDTH = 94;

/** The problem, the formulas and their error terms, as the lines of a comment. */
export function describeModule(scheme: Scheme, problem: Problem): string[] {
  const { interval, lines } = writtenOf(problem);
  const rows = scheme.relations.flatMap((stated) => {
    const { text } = errorOf(stated).error;
    return [
      `${stated.role}:`,
      ...formulaLines(stated),
      `  left - right = ${text}${text.startsWith("O(") ? "" : " + …"}`,
    ];
  });
  const formulas = [...groupBy(scheme.formulas, ({ label }) => label)].flatMap(([label, list]) => [
    `${label}:`,
    ...list.flatMap(formulaLines),
  ]);
  const given = scheme.context ? contextLines(scheme.context).map(({ text }) => text) : [];
  return [
    `Problem${problem.name ? `: ${problem.name}` : ""}, on [${interval.map((end) => toText(end)).join(", ")}]`,
    ...lines.map((text) => `  ${text}`),
    "",
    `Scheme: ${scheme.title}${scheme.order === undefined ? "" : `, of order ${scheme.order}`}`,
    ...scheme.notes.map((note) => `  ${note}`),
    ...[...given, ...rows, ...formulas].map((row) => `  ${row}`),
  ].flatMap((text) => folded(commentText(text)));
}

function formulaLines(stated: Stated): string[] {
  const derived = formulaRules(stated.relation).filter(({ isWritten }) => !isWritten);
  const definitions = [
    ...whereLines(stated).map(({ line }) => line),
    ...stepLines(stated),
    ...derived.map(ruleText),
  ];
  return [
    `  ${formulaText(stated).text}`,
    ...[...definitions.map(({ text }) => text), ...runningRules(stated.relation)].map(
      (text) => `    ${text}`,
    ),
  ];
}

function folded(text: string): string[] {
  const indent = `${/^ */.exec(text)?.[0]}  `;
  const lines = [""];
  for (const piece of text.split(/(?= [-+=] )/)) {
    const current = lines[lines.length - 1];
    if (current && current.length + piece.length > HEADER_WIDTH)
      lines.push(indent + piece.trimStart());
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

/** The smallest n that the module accepts. */
export function leastSize(scheme: Scheme, problem: Problem): number {
  if (scheme.kind === "element") return 1;
  return scheme.kind === "stencil" ? leastIntervals(scheme, problem) : scheme.sizes[0];
}
