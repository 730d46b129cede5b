import type { Settings } from "../../../generator/options.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { separated } from "../../../generator/problem/separated.js";
import { gapOf, sizeOf } from "../../../numerics/arithmetic.js";
import type { Eigenvalue } from "../../../numerics/index.js";
import type { Real } from "../../compile/solver.js";
import { problemStatement } from "../../document/statement.js";
import {
  DEFAULT_FAMILY,
  type ParameterValues,
  deriveScheme,
  loadMethod,
  loadProblemTo,
} from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import type { Report } from "../../report.js";
import { printedEstimate } from "../../study/drivers.js";
import {
  type Eigenvalues,
  type Indices,
  eigenvaluesBy,
  readIndices,
} from "../../study/eigenvalues.js";
import { pointsOf } from "../../study/prepare.js";
import { tabulate } from "../solve/result.js";
import { checkOptions } from "../solve/solve.js";
import { spectrumBlocks } from "./document.js";
import type { ListedEigenvalue, SpectrumResult } from "./result.js";

export type { SpectrumResult };

export interface SpectrumOptions {
  /** By default "0:4". */
  readonly index?: Indices;
  /** By default 1e-10, or eight digits less than `digits`. */
  readonly tol?: number;
  /** A stencil scheme, for its own eigenvalues with n intervals. */
  readonly scheme?: Source;
  readonly set?: Settings;
  readonly n?: number;
  readonly parameters?: ParameterValues;
  readonly digits?: number;
  /** Also list the modes: at their own nodes, or at the points `at`. Those and `derivatives` imply it. */
  readonly modes?: boolean;
  readonly at?: readonly (string | number)[];
  readonly derivatives?: number;
  /** A multiple of the usual limit on the work. */
  readonly effort?: number;
}

export function spectrumReport(
  source: Source,
  options: SpectrumOptions = {},
): Report<SpectrumResult> {
  checkOptions(options);
  const index = readIndices(options.index ?? "0:4");
  const problem = loadProblemTo("spectrum", source, options.parameters);
  const method = loadMethod(options.scheme ?? DEFAULT_FAMILY);
  const scheme = deriveScheme(method, options.set ?? {}, problem, options.digits);
  const found = eigenvaluesBy(scheme, problem, { ...options, index });
  const { outcome } = found;
  const eigenvalues = (outcome.eigenvalues ?? []).map((each) =>
    listed(each, found, problem, options),
  );
  const { parameter = "", unused } = problem.purpose?.kind === "spectrum" ? problem.purpose : {};
  const warnings = [
    ...(unused ? [`The condition ${unused} only scales a mode, and is left out.`] : []),
    ...separated(problem).redundant.map(
      ({ text }) =>
        `The equation is singular where ${text} stands, so that is read as: the mode is bounded there.`,
    ),
    ...(outcome.status === "solved" ? outcome.warnings : []),
  ];
  const result: SpectrumResult =
    outcome.status === "failed"
      ? { status: "failed", cause: outcome.cause, reason: outcome.reason, eigenvalues }
      : {
          status: "solved",
          order: outcome.order,
          eigenvalues,
          missing: outcome.missing,
          count: outcome.count,
          continuum: outcome.continuum === undefined ? undefined : `${outcome.continuum}`,
          warnings,
        };
  return {
    result,
    ok: result.status === "solved" && result.missing.length === 0,
    title: problem.name ?? "Spectrum",
    messages: [...scheme.notes, ...warnings.map((warning) => `Warning: ${warning}`)],
    statement: () => problemStatement(problem, { varied: parameter }),
    blocks: () =>
      spectrumBlocks(result, found, problem, { parameter, scheme: scheme.title, n: options.n }),
  };
}

function listed(
  { index, value, errorEstimate, evidence, multiplicity, mode }: Eigenvalue<Real>,
  { driver, converged }: Eigenvalues,
  problem: Problem,
  { modes, at, derivatives }: SpectrumOptions,
): ListedEigenvalue {
  const { real } = driver;
  const limit = converged?.eigenvalues?.find((other) => other.index === index)?.value;
  const error =
    limit === undefined
      ? errorEstimate
      : gapOf(real, value, limit) / Math.max(1, sizeOf(real, limit));
  const points = at
    ? pointsOf(at, problem, driver)
    : modes || derivatives
      ? mode.nodes()
      : undefined;
  const table = points && tabulate(mode, driver, problem, points, derivatives);
  return {
    index,
    value: real.format(value),
    errorEstimate: error === undefined ? null : printedEstimate(error, driver),
    evidence,
    multiplicity,
    ...(limit !== undefined && { converged: real.format(limit) }),
    ...(table && { mode: { x: table.x, values: table.values } }),
  };
}
