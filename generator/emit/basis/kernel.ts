// A basis scheme as code: its tables, its forms, and how the runtime's parts are put together.
import type { BasisLayout } from "../../../numerics/basis/system.js";
import { ENDS } from "../../problem/problem.js";
import { firstGuess } from "../../problem/first-guess.js";
import { isLinear } from "../../problem/structure.js";
import type { BasisScheme } from "../../scheme/basis.js";
import type { Printer } from "../printer.js";
import { variableInLayout } from "../names.js";
import type { ProblemCode } from "../problem-code.js";
import { block, comment, dataLines, line, returning } from "../statements.js";
import { formCodes, highestTestDerivative } from "./forms.js";
import { PartsCode } from "./parts.js";

export function basisContext(
  scheme: BasisScheme,
  problemCode: ProblemCode,
  printer: Printer,
): object {
  const { problem } = problemCode;
  const forms = formCodes(scheme, problemCode);
  const highest = Math.max(
    ...forms
      .slice(0, 1 + ENDS.length)
      .flatMap(({ shape }) => shape.slots.map(([, derivative]) => derivative)),
  );
  const parts = new PartsCode(scheme, problemCode, printer, [
    highest,
    highestTestDerivative(scheme),
  ]);
  const starts = problem.unknowns.map(({ name }, i) => {
    const value = returning(problemCode.at(firstGuess(problem, name), "x"));
    return i === problem.unknowns.length - 1 ? value : block(`if (unknown === ${i})`, [value]);
  });
  const body = [
    ...parts.space(scheme.space),
    ...parts.weighting(scheme.weighting),
    block(`function start(unknown: number, x: ${printer.type}): ${printer.type}`, [
      ...(problem.generic ? [line("if (p.guess) return p.guess(x);")] : []),
      ...starts,
    ]),
    line("return { space, weighting, start, forms: formsOf(p) };"),
  ];
  const [left, right] = ENDS.map(
    (end) => scheme.conditions.filter((condition) => condition.end === end).length,
  );
  const layout: BasisLayout = {
    variable: variableInLayout(problem),
    unknowns: problem.unknowns.map(({ name }) => name),
    linear: isLinear(problem),
    sizes: scheme.sizes,
    correction: scheme.correction,
    conditions: [left, right],
    forms: forms.map(({ shape }) => shape),
  };
  const formLines = forms.flatMap(({ about, body: statements }) => [
    ...printer.lines([comment(about)], 2),
    ...(statements.length === 0
      ? ["    () => undefined,"]
      : [...printer.lines([block("(x, v, out) =>", statements)], 2).slice(0, -1), "    },"]),
  ]);
  return {
    meshRequest: "mesh-request",
    layout: printer.lines(dataLines(layout), 1),
    tables: printer.lines(parts.tables),
    forms: formLines,
    body: printer.lines(body, 1),
  };
}
