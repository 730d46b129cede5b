// The problem at the head of a page, so that the page can be read with no file beside it.
import { symbol } from "../../generator/expression/build.js";
import { type Typeset, toText, typeset } from "../../generator/expression/print.js";
import { findAll } from "../../generator/expression/tree.js";
import { latexAsWritten, typesetLines } from "../../generator/problem-file/as-written.js";
import type { Definition, Problem } from "../../generator/problem/problem.js";
import { writtenOf } from "../../generator/problem/structure.js";
import { tableUses, termsThatCount } from "../../generator/problem/tables.js";
import { type Block, formula, heading, paragraph } from "./document.js";

export interface StatementOptions {
  readonly title?: string;
  /** The parameters that the command varies, and so have no one value. */
  readonly varied?: string | readonly string[];
}

/** The equations, interval, conditions and parameters. */
export function problemStatement(
  problem: Problem,
  { title = "The problem", varied = [] }: StatementOptions = {},
): Block[] {
  const { equations, conditions } = typesetLines(problem);
  const given = problem.parameters.filter(({ name }) => ![varied].flat().includes(name));
  const tables = new Set(tableUses(termsThatCount(problem)).map(({ table }) => table));
  return [
    heading(title),
    ...(problem.generic
      ? [paragraph("With no problem of yours, the scheme is for this class.")]
      : []),
    ...equations.flatMap((equation) => listed([equation])),
    formula(intervalOf(problem), "for"),
    ...(problem.generic ? listed(endValues(problem), "given") : listed(conditions, "with")),
    ...listed(given.map(valueOf), "where"),
    ...listed(
      problem.unknownParameters.map(({ name }) => typeset(symbol(name))),
      "to be found",
    ),
    ...[...tables].map(({ name, rows, interpolation }) =>
      paragraph(`${name} is a table of ${rows.length} rows, with ${interpolation} interpolation.`),
    ),
  ];
}

/** On one line. Any that could not be typeset follow as text. */
function listed(items: readonly Typeset[], label?: string): Block[] {
  const set = items.filter(({ latex }) => latex);
  const line = {
    text: set.map(({ text }) => text).join(", "),
    latex: set.map(({ latex }) => latex).join(",\\quad "),
  };
  return [
    ...(set.length > 0 ? [formula(line, label)] : []),
    ...items.filter(({ latex }) => !latex).map(({ text }): Block => ({ kind: "source", text })),
  ];
}

/** Of a whole class of problems, whose conditions have no numbers yet. */
function endValues({ conditions }: Problem): Typeset[] {
  const samples = findAll("sample", ...conditions.map(({ residual }) => residual));
  return samples.map((sample) => typeset(sample));
}

function valueOf({ name, value }: Definition): Typeset {
  return {
    text: `${name} = ${toText(value)}`,
    latex: `${typeset(symbol(name)).latex} = ${latexAsWritten(value)}`,
  };
}

function intervalOf(problem: Problem): Typeset {
  const { variable, interval } = writtenOf(problem);
  const parts = [interval[0], symbol(variable), interval[1]];
  return {
    text: parts.map((part) => toText(part)).join(" < "),
    latex: parts.map(latexAsWritten).join(" < "),
  };
}
