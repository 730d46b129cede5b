// A derivation, laid out as a paper would.
import { Polynomial } from "../../../generator/algebra/polynomial.js";
import { collected, leftMinusRight } from "../../../generator/derive/relation.js";
import { THETA, taylorCoefficients } from "../../../generator/derive/taylor.js";
import { typesetPolynomial, typesetValue } from "../../../generator/derive/typeset.js";
import { estimatesOf } from "../../../generator/derive/where-lines.js";
import { matrixPattern } from "../../../generator/emit/stencil/kernel.js";
import {
  ZERO,
  fromPolynomial,
  isZero,
  substituteSymbols,
  symbol,
} from "../../../generator/expression/build.js";
import {
  type Typeset,
  derivativeName,
  equated,
  typeset,
} from "../../../generator/expression/print.js";
import { groupBy, range } from "../../../generator/lists.js";
import type { Problem } from "../../../generator/problem/problem.js";
import {
  contextLines,
  errorOf,
  formulaRules,
  formulaText,
  ruleText,
  runningRules,
  stepLines,
  whereLines,
} from "../../../generator/scheme/presentation.js";
import type {
  Exhibit,
  Role,
  Scheme,
  SchemeFacts,
  Stated,
} from "../../../generator/scheme/scheme.js";
import { unmarked } from "../../../generator/weights/context.js";
import { type FormulaRule, formulasOf } from "../../../generator/weights/rule.js";
import {
  type Block,
  type StencilPoint,
  figure,
  formula,
  heading,
  paragraph,
} from "../../document/document.js";

/** All of a scheme, or the interior of a scheme file that is not closed yet. */
export interface Shown extends SchemeFacts {
  readonly endRowsNeeded?: number;
}

const ROLE_HEADINGS: Record<Role, string> = {
  interior: "Consistency relation",
  left: "End conditions at the left",
  right: "End conditions at the right, counted from 0 at that end",
};

export function derivationBlocks(
  shown: Shown,
  steps: boolean,
  whole?: { scheme: Scheme; problem: Problem },
): Block[] {
  const { order, context, relations } = shown;
  const given = context ? contextLines(context) : [];
  return [
    paragraph(
      order === undefined
        ? "The error falls faster than any power of 1/n."
        : shown.instability
          ? `The rows are of order ${order}, but the scheme does not converge.`
          : `Order ${order}.`,
    ),
    ...shown.notes.map((note) => paragraph(note)),
    ...(given.length > 0 ? [heading("Given"), ...given.map((line) => formula(line))] : []),
    ...[...groupBy(relations, ({ role }) => role)].flatMap(([role, rows]) => [
      heading(ROLE_HEADINGS[role]),
      ...rows.flatMap((stated) => relationBlocks(stated, steps)),
    ]),
    ...[...groupBy(shown.formulas, ({ label }) => label)].flatMap(([label, rows]) => [
      heading(label),
      ...rows.flatMap((stated) => relationBlocks(stated, steps)),
    ]),
    ...shown.exhibits.flatMap(exhibitBlocks),
    ...(relations.length > 0
      ? [
          figure("The interior row and the left end rows.", () => ({
            kind: "stencil",
            points: schemePoints(shown),
          })),
        ]
      : []),
    ...(whole?.scheme.kind === "stencil" ? [patternFigure(whole.scheme, whole.problem)] : []),
  ];
}

function patternFigure(scheme: Extract<Scheme, { kind: "stencil" }>, problem: Problem): Block {
  return figure("The pattern of the Jacobian on a coarse mesh.", () => ({
    kind: "pattern",
    ...matrixPattern(scheme, problem),
  }));
}

export function withDots({ text, latex }: Typeset): Typeset {
  return text === "0" || text.startsWith("O(")
    ? { text, latex }
    : { text: `${text} + ...`, latex: `${latex} + \\cdots` };
}

function relationBlocks(stated: Stated, withSteps: boolean): Block[] {
  const { relation, context } = stated;
  const { error, power, smoothPower, improvements } = errorOf(stated);
  const estimates = estimatesOf(relation).map(({ formula }) => ({ relation: formula, context }));
  return [
    ...(withSteps ? [...estimates, stated].flatMap(stepBlocks) : []),
    formula(formulaText(stated)),
    ...whereLines(stated).map(({ line, isDerived }) =>
      formula(line, isDerived ? "derived" : "where"),
    ),
    ...stepLines(stated).map((line) => formula(line, "with")),
    ...formulaRules(relation).flatMap(ruleBlocks),
    ...runningRules(relation).map((text) => paragraph(`  Found as the module runs: ${text}.`)),
    formula(withDots(error), "left - right"),
    ...(smoothPower !== undefined && smoothPower !== power
      ? [
          formula(
            { text: `O(h^${smoothPower})`, latex: `O(h^{${smoothPower}})` },
            "on a smooth map",
          ),
        ]
      : []),
    ...improvements.map(({ values, power }) => {
      const parts = [...values].map(([name, value]) => typesetValue(name, value));
      const list = {
        text: parts.map(({ text }) => text).join(", "),
        latex: parts.map(({ latex }) => latex).join(",\\; "),
      };
      return formula(
        list,
        power === undefined ? "nothing is left with" : `the error is O(h^${power}) with`,
      );
    }),
  ];
}

function stepBlocks(stated: Stated): Block[] {
  const steps = stepsOf(stated);
  if (!steps) return [];
  return [
    formula(steps.ansatz, "ansatz"),
    ...steps.conditions.map(({ label, condition }) => formula(condition, label)),
    ...steps.solution.map((value) => formula(value, "solution")),
  ];
}

export interface Steps {
  readonly ansatz: Typeset;
  readonly conditions: readonly { readonly label: string; readonly condition: Typeset }[];
  readonly solution: readonly Typeset[];
}

export function stepsOf({ relation, context }: Stated): Steps | undefined {
  const { derivation } = relation;
  if (!derivation || derivation.solution.size === 0) return undefined;
  const coefficientOf = taylorCoefficients(leftMinusRight(derivation.ansatz));
  const own =
    derivation.conditions?.().map(([name, value]) => [`exact for ${name}`, value] as const) ??
    range(0, derivation.degree).map(
      (degree) =>
        [
          `Taylor condition for ${derivativeName("u", degree)}`,
          fromPolynomial(coefficientOf(degree)),
        ] as const,
    );
  const inArguments = (derivation.inArguments ?? []).map(
    ([name, value]) => [`cancel ${name}`, value] as const,
  );
  const closedForms = formulasOf(relation.rules);
  return {
    ansatz: formulaText({ relation: derivation.ansatz, context }),
    conditions: [...own, ...inArguments]
      .filter(([, value]) => !isZero(value))
      .map(([label, value]) => ({ label, condition: equated(typeset(value), typeset(ZERO)) })),
    solution: [...derivation.solution].flatMap(([name, value]) => {
      const closedForm = unmarked(substituteSymbols(fromPolynomial(value), closedForms));
      const isFoundLater = closedForm.kind === "symbol" && closedForm.name.startsWith(name);
      return isFoundLater ? [] : [equated(typeset(symbol(name)), typeset(closedForm))];
    }),
  };
}

function ruleBlocks(rule: FormulaRule): Block[] {
  const { series, isWritten } = rule;
  if (isWritten) return [];
  return [
    formula(ruleText(rule)),
    ...(series?.symbols.includes(THETA)
      ? [
          formula(withDots(typesetPolynomial(firstTerms(series))), "series"),
          formula(typesetPolynomial(series.coefficient(THETA, 0)), `limit as ${THETA} tends to 0`),
        ]
      : []),
  ];
}

const SHOWN_SERIES_TERMS = 6;

function firstTerms(series: Polynomial): Polynomial {
  return Polynomial.sum(
    series
      .powersOf(THETA)
      .slice(0, SHOWN_SERIES_TERMS)
      .map((power) => series.coefficient(THETA, power).mul(Polynomial.symbol(THETA, power))),
  );
}

function exhibitBlocks(exhibit: Exhibit): Block[] {
  if (exhibit.kind === "definitions")
    return [
      heading(exhibit.caption),
      ...exhibit.entries.map((sides) => formula(equated(...sides))),
    ];
  const rows = exhibit.rows.map((row) => row.map((entry) => typeset(entry)));
  return [
    heading(exhibit.caption),
    { kind: "matrix", name: exhibit.name, rows, continues: exhibit.continues ?? false },
  ];
}

function schemePoints({ relations }: Shown): StencilPoint[] {
  return relations
    .filter(({ role }) => role !== "right")
    .flatMap(({ role, relation }, i) =>
      [...collected(relation.left), ...collected(relation.right)].map(
        ({ derivative, at, weight }) => ({
          row: `${role}${role === "left" ? ` ${i}` : ""}: ${derivativeName("u", derivative)}`,
          at: at.toNumber(),
          weight: typesetPolynomial(weight).text,
        }),
      ),
    );
}
