import type { PrintedCell } from "./paper.js";
import type { CellVerdict } from "./verdict.js";

export interface ReproducedCell extends PrintedCell {
  /** Null if the cell could not be computed; `reason` then says why. */
  readonly computed: string | null;
  readonly verdict: CellVerdict | "failed";
  readonly reason?: string;
}

export interface ReproduceResult {
  readonly paper: string;
  readonly counts: Readonly<Record<ReproducedCell["verdict"], number>>;
  /** In the order of results.json. */
  readonly cases: readonly ReproducedCell[];
}
