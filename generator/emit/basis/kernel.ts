// A basis scheme as code: its tables, its forms, and how the runtime's parts are put together.
import type { BasisLayout } from "../../../numerics/basis/system.js";
import { symbol } from "../../expression/build.js";
import { ENDS } from "../../problem/problem.js";
import { firstGuess } from "../../problem/first-guess.js";
import { isLinear } from "../../problem/structure.js";
import type { BasisScheme } from "../../scheme/basis.js";
import type { Printer } from "../code/printer.js";
import { procedure, returning, when } from "../code/statements.js";
import {
  arrow,
  commented,
  data,
  dataMembers,
  infix,
  invoke,
  named,
  record,
  shorthand,
  typed,
  whole,
} from "../code/values.js";
import { variableInLayout } from "../names.js";
import { GUESS, type ProblemCode } from "../problem-code.js";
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
  const parts = new PartsCode(scheme, problemCode, printer.digits, [
    highest,
    highestTestDerivative(scheme),
  ]);
  const starts = problem.unknowns.map(({ name }, i) => {
    const value = returning(problemCode.at(firstGuess(problem, name)));
    return i === problem.unknowns.length - 1
      ? value
      : when(infix(whole("unknown"), "===", i), [value]);
  });
  const body = [
    ...parts.space(scheme.space),
    ...parts.weighting(scheme.weighting),
    procedure(
      "start",
      [typed("unknown", "number"), typed("x", "real")],
      [
        ...(problem.generic ? [when(GUESS, [returning(invoke(GUESS, symbol("x")))])] : []),
        ...starts,
      ],
      "real",
    ),
    returning(
      record({ ...shorthand("space", "weighting", "start"), forms: invoke("formsOf", named("p")) }),
    ),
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
  const formItems = forms.map(({ about, body: statements }) =>
    commented(
      about,
      statements.length === 0 ? arrow([], data(undefined)) : arrow(["x", "v", "out"], statements),
    ),
  );
  return {
    meshRequest: "mesh-request",
    layout: printer.members(dataMembers(layout), 1),
    tables: printer.declarations(parts.tables),
    forms: printer.items(formItems, 2),
    body: printer.lines(body, 1),
  };
}
