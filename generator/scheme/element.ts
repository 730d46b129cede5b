import type { BigFloat } from "../../numerics/big-float.js";
import type { Wide } from "../derive/quadrature.js";
import type { SchemeFacts } from "./description.js";

/**
 * On each interval of any mesh, an unknown of order m is a polynomial of degree m + k − 1 that
 * satisfies the equations at k points. It has m − 1 continuous derivatives.
 */
export interface ElementScheme extends SchemeFacts {
  readonly kind: "element";
  /** At the mesh points, where it is that of the quadrature rule on the points. */
  readonly order: number;
  /** Whether a module may choose its own mesh. */
  readonly adaptive: boolean;
  /** In [0, 1], rising. */
  points(wide: Wide): BigFloat[];
}
