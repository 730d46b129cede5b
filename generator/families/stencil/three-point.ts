import { Polynomial } from "../../algebra/polynomial.js";
import type { Rational } from "../../algebra/rational.js";
import { type Relation, difference, stencil } from "../../derive/relation.js";
import { determine } from "../../derive/undetermined.js";

/** δ²u = h² (α f[−1] + β f[0] + α f[1]). With α left open, this is Numerov's rule. */
export function threePointRelation(alpha?: Rational): Relation {
  const outer = alpha ?? Polynomial.symbol("alpha");
  return determine({
    left: difference(2, -1),
    right: stencil([outer, Polynomial.symbol("beta"), outer], 2, -1),
  });
}
