// How the conditioning grows with n.
import { host } from "#host";
import type { Problem } from "../../../generator/problem/problem.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import type { Matrix, Profile } from "../../../numerics/arithmetic.js";
import * as numerics from "../../../numerics/index.js";
import { moduleText } from "../../compile/module-text.js";
import { loadSolver } from "../../compile/solver.js";
import { meshSeries } from "../../study/convergence.js";

export interface Conditioning {
  /** In the 2-norm, with each row scaled to a largest entry of 1. */
  readonly samples: readonly { readonly n: number; readonly condition: number }[];
  /** The condition grows like n to this power. */
  readonly growth?: number;
  /** Where, at that rate, it reaches 1/ε. */
  readonly float64Limit?: number;
}

/** Beyond this, the singular values take seconds. */
const DENSE_LIMIT = 300;
/** A larger condition number is itself mostly round-off. */
const TRUSTED_CONDITION = 1e15;

export function conditioning(scheme: Scheme, problem: Problem): Conditioning {
  let jacobian: number[][] | undefined;
  const matrix = (profile: Profile): Matrix<number> => spied(profile, (rows) => (jacobian = rows));
  const solver = loadSolver(moduleText(scheme, problem, undefined), undefined, {
    ...numerics,
    float64: { ...numerics.float64, matrix },
  });
  const samples: { n: number; condition: number }[] = [];
  for (const n of meshSeries(scheme, problem, 5)) {
    jacobian = undefined;
    solver.solve({ n });
    if (!jacobian) break;
    const { SingularValueDecomposition } = host.libraries.mlMatrix();
    const { condition } = new SingularValueDecomposition(jacobian, {
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    });
    samples.push({ n, condition });
    if (!(condition < TRUSTED_CONDITION)) break;
  }
  const last = samples.at(-1);
  const [coarse, fine] = samples.filter(({ condition }) => condition < TRUSTED_CONDITION).slice(-2);
  if (!fine)
    return {
      samples,
      float64Limit: last && !(last.condition < TRUSTED_CONDITION) ? last.n : undefined,
    };
  const growth = Math.log(fine.condition / coarse.condition) / Math.log(fine.n / coarse.n);
  return {
    samples,
    growth,
    float64Limit:
      growth > 0.25 ? fine.n * (1 / (Number.EPSILON * fine.condition)) ** (1 / growth) : undefined,
  };
}

/** A matrix that shows its scaled rows just before it is factored. */
function spied(profile: Profile, see: (rows: number[][]) => void): Matrix<number> {
  const matrix = numerics.float64.matrix(profile);
  const { first, last } = profile;
  const { entries, rowStart } = matrix;
  const scaledRow = (i: number): number[] => {
    const row = Array.from(first, (_, j) =>
      j >= first[i] && j <= last[i] ? entries[rowStart[i] + j] : 0,
    );
    const largest = Math.max(...row.map(Math.abs)) || 1;
    return row.map((entry) => entry / largest);
  };
  const factor = (): number => {
    if (first.length <= DENSE_LIMIT) see(Array.from(first, (_, i) => scaledRow(i)));
    return matrix.factor();
  };
  return { entries, rowStart, factor, solve: (v) => matrix.solve(v) };
}
