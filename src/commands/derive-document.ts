// A derivation, laid out as a paper would.
import { type Relation, collected, leftMinusRight } from "../../generator/derive/relation.js";
import { THETA, taylorCoefficients } from "../../generator/derive/taylor.js";
import { truncationOf } from "../../generator/derive/truncation.js";
import {
  errorExpr,
  typesetPolynomial,
  typesetRelation,
  typesetValue,
} from "../../generator/derive/typeset.js";
import { matrixPattern } from "../../generator/emit/stencil/kernel.js";
import { ZERO, symbol } from "../../generator/expression/build.js";
import {
  type Typeset,
  derivativeName,
  equated,
  toText,
  typeset,
} from "../../generator/expression/print.js";
import { groupBy, range } from "../../generator/lists.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Exhibit, Role, Scheme } from "../../generator/scheme/scheme.js";
import type { ThetaWeights } from "../../generator/scheme/stencil.js";
import {
  type Block,
  type StencilPoint,
  figure,
  formula,
  heading,
  paragraph,
} from "../document/document.js";
import type { Shown } from "./derive.js";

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
  const { order, theta, relations } = shown;
  const stated = (relation: Relation): Block[] => relationBlocks(relation, steps, theta);
  return [
    paragraph(
      order === undefined
        ? "The error falls faster than any power of 1/n."
        : shown.instability
          ? `The rows are of order ${order}, but the scheme does not converge.`
          : `Order ${order}.`,
    ),
    ...shown.notes.map((note) => paragraph(note)),
    ...[...groupBy(relations, ({ role }) => role)].flatMap(([role, rows]) => [
      heading(ROLE_HEADINGS[role]),
      ...rows.flatMap(({ relation }) => stated(relation)),
    ]),
    ...(theta ? thetaBlocks(theta) : []),
    ...[...groupBy(shown.formulas, ({ label }) => label)].flatMap(([label, rows]) => [
      heading(label),
      ...rows.flatMap(({ relation }) => stated(relation)),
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
  return text === "0" ? { text, latex } : { text: `${text} + ...`, latex: `${latex} + \\cdots` };
}

function relationBlocks(relation: Relation, withSteps: boolean, theta?: ThetaWeights): Block[] {
  const { terms, improvements } = truncationOf(relation, theta);
  const steps = withSteps ? stepsOf(relation) : undefined;
  return [
    ...(steps
      ? [
          formula(steps.ansatz, "ansatz"),
          ...steps.conditions.map(({ degree, condition }) =>
            formula(condition, `Taylor condition for ${derivativeName("u", degree)}`),
          ),
          ...steps.solution.map((value) => formula(value, "solution")),
        ]
      : []),
    formula(typesetRelation(relation)),
    formula(withDots(typeset(errorExpr(terms))), "left - right"),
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

export interface Steps {
  readonly ansatz: Typeset;
  readonly conditions: readonly { readonly degree: number; readonly condition: Typeset }[];
  readonly solution: readonly Typeset[];
}

export function stepsOf({ derivation }: Relation): Steps | undefined {
  if (!derivation || derivation.solution.size === 0) return undefined;
  const coefficientOf = taylorCoefficients(leftMinusRight(derivation.ansatz));
  return {
    ansatz: typesetRelation(derivation.ansatz),
    conditions: range(0, derivation.degree)
      .map((degree) => ({ degree, coefficient: coefficientOf(degree) }))
      .filter(({ coefficient }) => !coefficient.isZero)
      .map(({ degree, coefficient }) => ({
        degree,
        condition: equated(typesetPolynomial(coefficient), typeset(ZERO)),
      })),
    solution: [...derivation.solution].map(([name, value]) => typesetValue(name, value)),
  };
}

function thetaBlocks({ wavenumber, weights }: ThetaWeights): Block[] {
  const given =
    wavenumber.kind === "symbol" ? `${wavenumber.name} h` : `k h and k = ${toText(wavenumber)}`;
  return [
    heading(`The weights, with ${THETA} = ${given}`),
    ...weights.flatMap(({ name, closedForm, series }) => [
      formula(equated(typeset(symbol(name)), typeset(closedForm))),
      formula(withDots(typesetPolynomial(series)), "series"),
      formula(typesetPolynomial(series.coefficient(THETA, 0)), `limit as ${THETA} tends to 0`),
    ]),
  ];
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
