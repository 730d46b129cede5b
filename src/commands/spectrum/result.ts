// What spectrum returns.
import type { Eigenvalue, IndexOrder } from "../../../numerics/index.js";
import type { NotSolved, Solved } from "../solve/result.js";

export interface ListedEigenvalue extends Pick<
  Eigenvalue<unknown>,
  "index" | "evidence" | "multiplicity"
> {
  readonly value: string;
  /** Relative to max(1, |value|). For a stencil scheme it is the distance from `converged`, and null if there is none. */
  readonly errorEstimate: string | null;
  /** For a stencil scheme: the problem's own eigenvalue. */
  readonly converged?: string;
  readonly mode?: Pick<Solved, "x" | "values">;
}

export interface SpectrumFound {
  readonly status: "solved";
  readonly order: IndexOrder;
  readonly eigenvalues: readonly ListedEigenvalue[];
  /** The indices that do not exist. If there are any: how many eigenvalues do, and where a continuous spectrum begins. */
  readonly missing: readonly number[];
  readonly count?: number;
  readonly continuum?: string;
  readonly warnings: readonly string[];
}

/** A failure keeps the eigenvalues of lower index. */
export type SpectrumResult = SpectrumFound | (NotSolved & Pick<SpectrumFound, "eigenvalues">);
