// The commands that run anywhere. Each returns what --format json prints, and throws an InputError
// for bad input.
import { type AuditOptions, type AuditResult, auditReport } from "./commands/audit/audit.js";
import { type BranchOptions, type BranchResult, branchReport } from "./commands/branch/branch.js";
import { type DeriveOptions, type DeriveResult, deriveReport } from "./commands/derive/derive.js";
import { type ListOptions, type ListResult, listReport } from "./commands/list.js";
import { type SolveOptions, type SolveResult, solveReport } from "./commands/solve/solve.js";
import { type SolveAllOptions, type SolveAllResult, solveAllReport } from "./commands/solve/all.js";
import {
  type SpectrumOptions,
  type SpectrumResult,
  spectrumReport,
} from "./commands/spectrum/spectrum.js";
import type { VerifyOptions } from "./commands/verify/options.js";
import {
  type UniformOptions,
  type UniformResult,
  uniformReport,
} from "./commands/verify/uniform.js";
import { type VerifyResult, verifyReport } from "./commands/verify/verify.js";
import type { Source } from "./input/text-file.js";

/** A scheme's relations, end conditions and truncation errors. */
export function derive(scheme: Source, options?: DeriveOptions): DeriveResult {
  return deriveReport(scheme, options).result;
}

/** A numerical failure is a result with a reason, not an exception. */
export function solve(problem: Source, options?: SolveOptions): SolveResult {
  return solveReport(problem, options).result;
}

/** Every solution that a search finds. There may be others. */
export function solveAll(problem: Source, options?: SolveAllOptions): SolveAllResult {
  return solveAllReport(problem, options).result;
}

/** Real eigenvalues by index. */
export function spectrum(problem: Source, options?: SpectrumOptions): SpectrumResult {
  return spectrumReport(problem, options).result;
}

/** A solution, followed round its folds as a parameter varies. */
export function branch(problem: Source, options: BranchOptions): BranchResult {
  return branchReport(problem, options).result;
}

/** Errors and observed orders for each value of a parameter, and uniformly in it. */
export function verify(problem: Source, options: UniformOptions): UniformResult;
/** Errors and observed orders over a series of meshes. */
export function verify(problem: Source, options: VerifyOptions): VerifyResult;
export function verify(
  problem: Source,
  options: VerifyOptions & Partial<UniformOptions>,
): VerifyResult | UniformResult {
  const { over } = options;
  return (over ? uniformReport(problem, { ...options, over }) : verifyReport(problem, options))
    .result;
}

/** Of a formula, a file of formulas, a scheme file or a family. */
export function audit(subject: Source, options?: AuditOptions): AuditResult {
  return auditReport(subject, options).result;
}

/** The families, or those that fit a problem. */
export function list(options?: ListOptions): ListResult {
  return listReport(options).result;
}

export { type ShowResult, showFile as show } from "./commands/show.js";
export { InputError } from "../generator/input-error.js";

export type { Settings } from "../generator/options.js";
export type { Progress } from "./report.js";
export type {
  AuditOptions,
  AuditResult,
  BranchOptions,
  BranchResult,
  DeriveOptions,
  DeriveResult,
  ListOptions,
  ListResult,
  SolveAllOptions,
  SolveAllResult,
  SolveOptions,
  SolveResult,
  Source,
  SpectrumOptions,
  SpectrumResult,
  UniformOptions,
  UniformResult,
  VerifyOptions,
  VerifyResult,
};
