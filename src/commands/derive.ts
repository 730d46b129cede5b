import type { Relation } from "../../generator/derive/relation.js";
import { THETA } from "../../generator/derive/taylor.js";
import { type Truncation, truncationOf } from "../../generator/derive/truncation.js";
import { errorExpr, typesetPolynomial, typesetRelation } from "../../generator/derive/typeset.js";
import { toText } from "../../generator/expression/print.js";
import type { Settings } from "../../generator/families/options.js";
import { counted } from "../../generator/input-error.js";
import type { SchemeFileMethod } from "../../generator/scheme-file/method.js";
import {
  type Exhibit,
  type Role,
  type Scheme,
  type SchemeFacts,
  endRowCounts,
} from "../../generator/scheme/scheme.js";
import { closedFormsOfWeights } from "../../generator/scheme/stencil.js";
import { type ParameterValues, deriveScheme, loadMethod, loadProblemFor } from "../input/load.js";
import type { Source } from "../input/text-file.js";
import type { Report } from "../report.js";
import { derivationBlocks, stepsOf } from "./derive-document.js";

export interface DeriveOptions {
  readonly set?: Settings;
  /** The scheme is derived for this problem's equation and conditions. */
  readonly problem?: Source;
  readonly parameters?: ParameterValues;
  /** Add the ansatz, the Taylor conditions and their solution. */
  readonly steps?: boolean;
}

/** A formula, and the leading term of its left side minus its right. */
export interface DerivedFormula {
  readonly formula: string;
  readonly leadingPower: number | null;
  readonly leadingDerivative: number | null;
  readonly leadingConstant: string;
  /** The whole leading term and, while symbols are free, those after it. */
  readonly truncationError: string;
  /** Values of the free symbols that raise the leading power, step by step. */
  readonly improvements?: readonly {
    readonly leadingPower: number | null;
    readonly values: Readonly<Record<string, string>>;
  }[];
  readonly steps?: {
    readonly ansatz: string;
    readonly conditions: readonly string[];
    readonly solution: readonly string[];
  };
}

export interface DeriveResult {
  readonly title: string;
  /** Null where the error falls faster than any power. */
  readonly order: number | null;
  /** Why the rows of a scheme file cannot converge. The order is then a formal one. */
  readonly instability?: string;
  readonly relations: readonly (DerivedFormula & { readonly role: Role })[];
  readonly formulas: readonly (DerivedFormula & { readonly label: string })[];
  /** Symbols that `--set` has yet to fix. */
  readonly free: readonly string[];
  /** For a scheme file without end rows or a problem: how many it needs with clamped ends. */
  readonly endRowsNeeded?: number;
  /** The weights that depend on theta = k h. */
  readonly weights: readonly {
    readonly name: string;
    readonly closedForm: string;
    readonly series: string;
    readonly limit: string;
  }[];
  readonly matrices: Readonly<Record<string, readonly (readonly string[])[]>>;
  readonly definitions: Readonly<Record<string, readonly string[]>>;
  readonly notes: readonly string[];
}

/** What is shown: all of a scheme, or the interior row of a scheme file that is not closed yet. */
export interface Shown extends SchemeFacts {
  readonly endRowsNeeded?: number;
}

export function deriveReport(
  source: Source,
  { set = {}, steps = false, ...options }: DeriveOptions = {},
): Report<DeriveResult> {
  const method = loadMethod(source);
  const problem = loadProblemFor(method, set, options.problem, options.parameters);
  const scheme = deriveScheme(method, set, problem);
  const shown: Shown =
    (problem.generic &&
      "ownRows" in method &&
      openScheme(method as SchemeFileMethod, set, scheme)) ||
    scheme;
  const { theta } = shown;
  const closedForms = closedFormsOfWeights(theta);
  const described = (relation: Relation): DerivedFormula => ({
    formula: typesetRelation(relation, closedForms).text,
    ...leadingFields(truncationOf(relation, theta)),
    ...(steps && relation.derivation && { steps: textSteps(relation) }),
  });
  const exhibits = <Value>(read: (exhibit: Exhibit) => Value | undefined): Record<string, Value> =>
    Object.fromEntries(
      shown.exhibits.map((exhibit) => [exhibit.name, read(exhibit)]).filter(([, value]) => value),
    );
  const result: DeriveResult = {
    title: shown.title,
    order: shown.order ?? null,
    instability: shown.instability?.reason,
    relations: shown.relations.map(({ role, relation }) => ({ role, ...described(relation) })),
    formulas: shown.formulas.map(({ label, relation }) => ({ label, ...described(relation) })),
    free: shown.free,
    endRowsNeeded: shown.endRowsNeeded,
    weights: (theta?.weights ?? []).map(({ name, closedForm, series }) => ({
      name,
      closedForm: toText(closedForm),
      series: typesetPolynomial(series).text,
      limit: typesetPolynomial(series.coefficient(THETA, 0)).text,
    })),
    matrices: exhibits((exhibit) =>
      exhibit.kind === "matrix"
        ? exhibit.rows.map((row) => row.map((entry) => toText(entry)))
        : undefined,
    ),
    definitions: exhibits((exhibit) =>
      exhibit.kind === "definitions"
        ? exhibit.entries.map(([left, right]) => `${left.text} = ${right.text}`)
        : undefined,
    ),
    notes: shown.notes,
  };
  return {
    result,
    ok: true,
    title: shown.title,
    blocks: () =>
      derivationBlocks(shown, steps, shown === scheme ? { scheme, problem } : undefined),
  };
}

function openScheme(
  method: SchemeFileMethod,
  settings: Settings,
  scheme: Scheme,
): Shown | undefined {
  const { interior, closure, left, right } = method.ownRows(settings);
  if (left || right) return undefined;
  const [before, after] = endRowCounts(scheme);
  const data = closure.m > 2 ? "clamped ends" : "u given";
  const need =
    before + after === 0
      ? "needs no end rows"
      : `still needs ${counted(before + after, "end row")}: ${before} at the left and ${after} at the right`;
  const note = `With ${data}, it ${need}. With --problem, end rows are derived for that problem's conditions.`;
  const relations = [{ role: "interior", relation: interior }] as const;
  return {
    ...scheme,
    order: closure.p,
    relations,
    formulas: [],
    notes: [note],
    endRowsNeeded: before + after,
  };
}

function leadingFields({ terms, improvements }: Truncation): Omit<DerivedFormula, "formula"> {
  const [leading] = terms;
  return {
    leadingPower: leading?.power ?? null,
    leadingDerivative: leading?.parts[0].derivative ?? null,
    leadingConstant: leading ? typesetPolynomial(leading.parts[0].coefficient).text : "0",
    truncationError: toText(errorExpr(terms)),
    ...(improvements.length > 0 && {
      improvements: improvements.map(({ power, values }) => ({
        leadingPower: power ?? null,
        values: Object.fromEntries(
          [...values].map(([name, value]) => [name, typesetPolynomial(value).text]),
        ),
      })),
    }),
  };
}

function textSteps(relation: Relation): DerivedFormula["steps"] {
  const steps = stepsOf(relation);
  return (
    steps && {
      ansatz: steps.ansatz.text,
      conditions: steps.conditions.map(({ condition }) => condition.text),
      solution: steps.solution.map(({ text }) => text),
    }
  );
}
