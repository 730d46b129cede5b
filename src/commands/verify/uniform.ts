// verify with a list of values for a parameter: the table of papers on singular perturbations.
import { symbol } from "../../../generator/expression/build.js";
import { plainName } from "../../../generator/expression/greek.js";
import { InputError } from "../../../generator/input-error.js";
import { approximate } from "../../../generator/problem/constants.js";
import type { Problem } from "../../../generator/problem/problem.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import type { Failure } from "../../../numerics/outcome.js";
import { compileSolver } from "../../compile/solver.js";
import { problemStatement } from "../../document/statement.js";
import { deriveScheme, loadProblem } from "../../input/load.js";
import { type Source, readSource } from "../../input/text-file.js";
import { type Report, scientific } from "../../report.js";
import { meshSeries } from "../../study/convergence.js";
import { type NodalError, nodalErrors, referenceFor } from "../../study/nodal-errors.js";
import {
  type ErrorRow,
  type UniformVerdict,
  judgeUniformity,
  ordersAlong,
  uniformErrors,
} from "../../study/uniform-verdict.js";
import {
  type ChosenMethod,
  type VerifyOptions,
  checkVerifyOptions,
  chosenMethods,
  schemeLabel,
} from "./options.js";
import {
  type UniformCell,
  type UniformResult,
  type UniformScheme,
  uniformBlocks,
  uniformFinding,
} from "./uniform-document.js";

export interface UniformOptions extends VerifyOptions {
  /** Two or more constant expressions, such as "2^-10". */
  readonly over: { readonly parameter: string; readonly values: readonly (string | number)[] };
}

export type { UniformResult };

/** By default the table has so many columns, from the first mesh that has this many intervals. */
const DEFAULT_COLUMNS = 6;
const COARSEST = 16;

const STATUSES: Readonly<Record<UniformVerdict["kind"], UniformScheme["status"]>> = {
  uniform: "uniform",
  stalls: "not uniform",
  unsettled: "inconclusive",
  "row stalls": "inconclusive",
  "grows with the parameter": "inconclusive",
  "round-off": "inconclusive",
  unsolved: "failed",
};

/** The problem for one value of the parameter. */
interface Instance {
  readonly text: string;
  readonly value: number;
  readonly problem: Problem;
}

export function uniformReport(source: Source, options: UniformOptions): Report<UniformResult> {
  checkVerifyOptions(options);
  const parameter = plainName(options.over.parameter);
  const instances = instancesOf(source, parameter, options);
  const schemes = chosenMethods(options).map((chosen) =>
    verifyUniformly(chosen, parameter, instances, options),
  );
  const ok = schemes.every(({ status }) => status !== "failed");
  const digits = options.digits ?? null;
  const result: UniformResult = { status: ok ? "measured" : "failed", parameter, digits, schemes };
  return {
    result,
    ok,
    title: `Convergence uniform in ${parameter} on ${instances[0].problem.name ?? "the problem"}`,
    statement: () => problemStatement(instances[0].problem, { varied: parameter }),
    blocks: () => uniformBlocks(result),
  };
}

function instancesOf(
  source: Source,
  parameter: string,
  { over: { values }, parameters = {} }: UniformOptions,
): Instance[] {
  if (Object.keys(parameters).some((name) => plainName(name) === parameter))
    throw new InputError(`"${parameter}" has both a list and a single value. Give only the list.`);
  // Standard input can be read only once.
  const file = readSource(source, "problem");
  const instances = values.map(String).map((text) => {
    const given = { ...parameters, [parameter]: text };
    const problem = loadProblem({ text: file.text, name: file.origin }, given);
    if (!problem.parameters.some(({ name }) => name === parameter)) {
      throw new InputError(
        `"${parameter}" is an unknown of the problem, so its value is only a start. List the values of a given parameter.`,
      );
    }
    return { text, problem, value: approximate(problem.parameters, symbol(parameter)) };
  });
  if (new Set(instances.map(({ value }) => value)).size < 2)
    throw new InputError(`List two or more different values of ${parameter}, as in 1e-2,1e-4.`);
  return instances;
}

function verifyUniformly(
  chosen: ChosenMethod,
  parameter: string,
  instances: readonly Instance[],
  { n, digits, progress }: UniformOptions,
): UniformScheme {
  // The mesh and the weights may use the problem's parameters.
  const schemes = instances.map(({ problem }) =>
    deriveScheme(chosen.method, chosen.settings, problem, digits),
  );
  const [scheme, { problem }] = [schemes[0], instances[0]];
  const sizes = n ?? defaultSizes(scheme, problem);
  const rows = instances.map(({ text, value, problem }, row): ErrorRow => {
    const errorAt = nodalErrors(
      compileSolver(schemes[row], problem, digits),
      schemes[row],
      problem,
    );
    const errors = sizes.map((size, column) => {
      const done = row * sizes.length + column;
      progress?.(done, instances.length * sizes.length, `${parameter} = ${text}, n = ${size}`);
      return errorAt(size);
    });
    return { value, errors };
  });
  refuseBadSizes(rows);

  const verdict = judgeUniformity(sizes, rows);
  const uniform = cellsOf(sizes, uniformErrors(rows));
  const unstable = scheme.instability !== undefined && verdict.kind !== "unsolved";
  const table: Omit<UniformScheme, "finding"> = {
    scheme: schemeLabel(chosen),
    status: unstable ? "not uniform" : STATUSES[verdict.kind],
    order: scheme.order ?? null,
    uniformOrder: uniform.findLast(({ order }) => order !== null)?.order ?? null,
    reference: referenceFor(scheme, problem),
    rows: rows.map(({ errors }, row) => ({
      value: instances[row].text,
      meshes: cellsOf(sizes, errors),
    })),
    uniform,
  };
  const finding = unstable
    ? "Whatever these meshes show, the scheme does not converge."
    : uniformFinding(verdict, parameter, table);
  const notes = new Set(schemes.flatMap((derived) => derived.notes));
  return { ...table, finding: [finding, ...notes].join(" ") };
}

function defaultSizes(scheme: Scheme, problem: Problem): number[] {
  return meshSeries(scheme, problem, DEFAULT_COLUMNS + COARSEST)
    .filter((n) => n >= COARSEST || scheme.order === undefined)
    .slice(0, DEFAULT_COLUMNS);
}

/** What is refused for every value is the fault of the request, and no finding about the scheme. */
function refuseBadSizes(rows: readonly ErrorRow[]): void {
  const isRefused = (cell: NodalError | Failure): cell is Failure =>
    cell.status === "failed" && cell.cause === "bad-input";
  for (const [column, cell] of rows[0].errors.entries()) {
    if (isRefused(cell) && rows.every(({ errors }) => isRefused(errors[column])))
      throw new InputError(cell.reason);
  }
}

function cellsOf(
  sizes: readonly number[],
  errors: readonly (NodalError | Failure | undefined)[],
): UniformCell[] {
  const orders = ordersAlong(sizes, errors);
  return errors.map((cell, i): UniformCell => {
    const blank = { n: sizes[i], error: null, order: null };
    if (!cell) return blank;
    if (cell.status === "failed")
      return { ...blank, failure: { cause: cell.cause, reason: cell.reason } };
    const note = cell.roundOff ? "round-off" : cell.warnings[0];
    return {
      n: sizes[i],
      error: scientific(cell.error, 4),
      order: orders[i]?.toFixed(2).replace("-0.00", "0.00") ?? null,
      ...(note ? { note } : {}),
    };
  });
}
