// A way from an index to its eigenvalues, on the posed interval or cut.
import type { Failure } from "../outcome.js";
import type { Cluster, IndexOrder, Located } from "./model.js";
import type { EigenProblem } from "./pencil.js";
import type { PolishGoal, Polished } from "./polish.js";
import type { WaveMesh } from "./wave-mesh.js";

export interface Found<T> {
  readonly cluster: Cluster;
  readonly members: readonly Polished<T>[];
}

export interface Locator<T> {
  readonly evidence: "count" | "meshes";
  locate(index: number): Located;
  /** The cluster may change, if a better mesh shows it in another place. */
  polish(index: number, cluster: Cluster): Found<T> | Failure;
}

export interface Setting<T, P> extends PolishGoal {
  readonly problem: EigenProblem<T, P>;
  readonly mesh: WaveMesh<T, P>;
  /** Undefined if the waves show no endless spectrum. */
  readonly order: IndexOrder | undefined;
  /** Where the continuum begins. */
  readonly edge: number;
  readonly effort: number;
}
