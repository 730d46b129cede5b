import {
  hasEstimates,
  leftMinusRight,
  withExactValues,
} from "../../../generator/derive/relation.js";
import { THETA } from "../../../generator/derive/taylor.js";
import { typesetPolynomial } from "../../../generator/derive/typeset.js";
import { estimatesOf } from "../../../generator/derive/where-lines.js";
import { toText } from "../../../generator/expression/print.js";
import type { Settings } from "../../../generator/options.js";
import { counted } from "../../../generator/input-error.js";
import type { SchemeFileMethod } from "../../../generator/scheme-file/method.js";
import {
  contextLines,
  errorOf,
  formulaRules,
  formulaText,
  notationOf,
  plainText,
  runningRules,
  stepLines,
  whereLines,
} from "../../../generator/scheme/presentation.js";
import {
  type Exhibit,
  type Role,
  type Scheme,
  type Stated,
  endRowCounts,
} from "../../../generator/scheme/scheme.js";
import { unmarked } from "../../../generator/weights/context.js";
import { problemStatement } from "../../document/statement.js";
import {
  type ParameterValues,
  deriveScheme,
  loadMethod,
  loadProblemFor,
} from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import type { Report } from "../../report.js";
import { type Shown, derivationBlocks, stepsOf } from "./document.js";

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
  /** With every value exact and its weights written out, as `audit` reads it. */
  readonly formula: string;
  /** If it has named values or estimates: the same with them, and with f for the equation. */
  readonly withStages?: string;
  /** The lines that define its estimates and named values, and on a graded mesh h and the step ratios. */
  readonly where?: readonly string[];
  /** The weights that have no closed form, and what a module finds them by. */
  readonly foundAtRunTime?: readonly string[];
  /** The leading keys describe `formula`: on any mesh, if the scheme takes one. */
  readonly leadingPower: number | null;
  readonly leadingPowerOnSmoothMap?: number;
  readonly leadingDerivative: number | null;
  /** Empty if it has no closed form. */
  readonly leadingConstant: string;
  /** With the errors of its estimates: the leading term and, while symbols are free, those after it. */
  readonly truncationError: string;
  /** The power of h in that, if it has estimates. */
  readonly truncationPower?: number;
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
  /** For a scheme that takes any mesh. `order` is that on its own. */
  readonly orders?: { readonly anyMesh: number; readonly smoothMap: number };
  /** Why the rows of a scheme file cannot converge. The order is then a formal one. */
  readonly instability?: string;
  readonly relations: readonly (DerivedFormula & { readonly role: Role })[];
  readonly formulas: readonly (DerivedFormula & { readonly label: string })[];
  /** Symbols that `--set` has yet to fix. */
  readonly free: readonly string[];
  /** For a scheme file without end rows or a problem: how many it needs with clamped ends. */
  readonly endRowsNeeded?: number;
  /** The operator, the parameters and the mesh. */
  readonly parameters?: readonly string[];
  /** The derived weights that are no numbers. Without a series in theta = k h, that and its limit are empty. */
  readonly weights: readonly {
    /** The place of its row in `relations`. */
    readonly relation: number;
    readonly name: string;
    readonly closedForm: string;
    readonly series: string;
    readonly limit: string;
  }[];
  readonly matrices: Readonly<Record<string, readonly (readonly string[])[]>>;
  readonly definitions: Readonly<Record<string, readonly string[]>>;
  readonly notes: readonly string[];
}

export function deriveReport(
  source: Source,
  { set = {}, steps = false, ...options }: DeriveOptions = {},
): Report<DeriveResult> {
  const method = loadMethod(source);
  const problem = loadProblemFor(method, set, options.problem, options.parameters);
  const scheme = deriveScheme(method, set, problem);
  const isOpen = problem.generic && "isOpen" in method && (method as SchemeFileMethod).isOpen(set);
  const shown: Shown = isOpen ? openScheme(scheme) : scheme;
  const described = (stated: Stated): DerivedFormula => ({
    formula: plainText(stated).text,
    withStages: notationOf(stated).m === undefined ? undefined : formulaText(stated, true).text,
    where: unlessEmpty(
      [...whereLines(stated, true).map(({ line }) => line), ...stepLines(stated)].map(
        ({ text }) => text,
      ),
    ),
    foundAtRunTime: unlessEmpty(runningRules(stated.relation)),
    ...errorFields(stated),
    ...(steps && stated.relation.derivation && { steps: textSteps(stated) }),
  });
  const estimates = shown.relations.flatMap(({ role, relation, context }) =>
    estimatesOf(relation).map(({ formula }) => ({
      label: `In ${role} rows`,
      relation: formula,
      context,
    })),
  );
  const exhibits = <Value>(read: (exhibit: Exhibit) => Value | undefined): Record<string, Value> =>
    Object.fromEntries(
      shown.exhibits.map((exhibit) => [exhibit.name, read(exhibit)]).filter(([, value]) => value),
    );
  const result: DeriveResult = {
    title: shown.title,
    order: shown.order ?? null,
    orders: shown.orders,
    instability: shown.instability?.reason,
    relations: shown.relations.map((stated) => ({ role: stated.role, ...described(stated) })),
    formulas: [...estimates, ...shown.formulas].map((stated) => ({
      label: stated.label,
      ...described(stated),
    })),
    free: shown.free,
    endRowsNeeded: shown.endRowsNeeded,
    parameters: shown.context && unlessEmpty(contextLines(shown.context).map(({ text }) => text)),
    weights: shown.relations.flatMap(({ relation }, i) =>
      formulaRules(relation)
        .filter(({ isWritten }) => !isWritten)
        .map(({ name, value, series }) => ({
          relation: i,
          name,
          closedForm: toText(unmarked(value)),
          series: series ? typesetPolynomial(series).text : "",
          limit: series ? typesetPolynomial(series.coefficient(THETA, 0)).text : "",
        })),
    ),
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
    statement: () => problemStatement(problem),
    blocks: () =>
      derivationBlocks(shown, steps, shown === scheme ? { scheme, problem } : undefined),
  };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** The interior of a scheme file that has no end rows of its own. */
function openScheme(scheme: Scheme): Shown {
  const [before, after] = endRowCounts(scheme);
  const data = (scheme.context?.m ?? 0) > 2 ? "clamped ends" : "u given";
  const need =
    before + after === 0
      ? "needs no end rows"
      : `still needs ${counted(before + after, "end row")}: ${before} at the left and ${after} at the right`;
  const note = `With ${data}, it ${need}. With --problem, end rows are derived for that problem's conditions.`;
  const isInterior = ({ label }: { readonly label: string }): boolean => label.endsWith("interior");
  return {
    ...scheme,
    relations: scheme.relations.filter(({ role }) => role === "interior"),
    formulas: scheme.formulas.filter(isInterior),
    notes: [...scheme.notes, note],
    endRowsNeeded: before + after,
  };
}

function errorFields(stated: Stated): Omit<DerivedFormula, "formula"> {
  const isEstimated = hasEstimates(leftMinusRight(stated.relation));
  const whole = errorOf(stated);
  const { power, smoothPower, leading, improvements } = isEstimated
    ? errorOf({ ...stated, relation: withExactValues(stated.relation) })
    : whole;
  return {
    leadingPower: power ?? null,
    leadingPowerOnSmoothMap: smoothPower,
    leadingDerivative: leading?.derivative ?? null,
    leadingConstant: leading ? toText(leading.constant) : power === undefined ? "0" : "",
    truncationError: whole.error.text,
    truncationPower: isEstimated ? whole.power : undefined,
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

function textSteps(stated: Stated): DerivedFormula["steps"] {
  const steps = stepsOf(stated);
  return (
    steps && {
      ansatz: steps.ansatz.text,
      conditions: steps.conditions.map(({ condition }) => condition.text),
      solution: steps.solution.map(({ text }) => text),
    }
  );
}
