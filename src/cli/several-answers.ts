// `spectrum`, `branch` and `solve --all`, from their flags.
import { InputError } from "../../generator/input-error.js";
import { problemSource } from "./arguments.js";
import { type SolveFlags, toSolveOptions } from "./flags.js";
import { present } from "./output.js";
import type { Terminal } from "./terminal.js";

interface SpectrumFlags extends SolveFlags {
  readonly index?: readonly string[];
  readonly modes?: boolean;
  readonly eigenvalue?: string;
}

interface BranchFlags extends SolveFlags {
  readonly measure?: string;
  readonly until?: string;
  readonly sides?: boolean;
}

export async function runSpectrum(
  problem: string | undefined,
  flags: SpectrumFlags,
  terminal: Terminal,
): Promise<number> {
  const { spectrumReport } = await import("../commands/spectrum/spectrum.js");
  const { index, modes, effort, eigenvalue } = flags;
  if (problem !== undefined && eigenvalue !== undefined)
    throw new InputError(
      '--eigenvalue goes with --equation. A file names it under "unknown-parameters".',
    );
  const source = problemSource(problem, flags, eigenvalue ?? "lambda");
  const options = { ...toSolveOptions(flags), index: index?.join(), modes, effort };
  return present(spectrumReport(source, options), flags, terminal);
}

export async function runBranch(
  problem: string | undefined,
  flags: BranchFlags,
  terminal: Terminal,
): Promise<number> {
  const { branchReport } = await import("../commands/branch/branch.js");
  const [ranged, another] = Object.entries(flags.param ?? {}).filter(([, value]) =>
    value.includes(":"),
  );
  const [from, to, extra] = ranged?.[1].split(":") ?? [];
  if (!from?.trim() || !to?.trim() || extra !== undefined || another)
    throw new InputError(
      "branch needs exactly one --param NAME=FROM:TO, as in --param lambda=0.1:4. It chooses its own steps.",
    );
  const options = { ...flags, parameter: ranged[0], from, to, parameters: flags.param };
  return present(branchReport(problemSource(problem, flags), options), flags, terminal);
}

export async function runSolveAll(
  problem: string | undefined,
  flags: SolveFlags,
  terminal: Terminal,
): Promise<number> {
  const { solveAllReport } = await import("../commands/solve/all.js");
  const options = { ...toSolveOptions(flags), effort: flags.effort };
  return present(solveAllReport(problemSource(problem, flags), options), flags, terminal);
}
