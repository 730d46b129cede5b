// Arrays that are kept from solve to solve, since typed arrays are slow to allocate.
import type { Scalars, Vector } from "../arithmetic.js";
import type { ElementLayout } from "./model.js";
import { type Sizes, roomFor } from "./pieces.js";

/** What `march` computes on its way right, and reads on its way back. */
export class MarchStorage<T> {
  /** A column is a state, then the highest derivatives at the points. */
  readonly columnSize: number;
  /** One particular solution, and as many free ones as the conditions at the left end leave. */
  readonly columnCount: number;
  columns: Vector<T>;
  mixing: Vector<T>;
  /** The conditions of the last march: for each, its row and then its right side. */
  readonly rows: Vector<T>;
  readonly rowMixing: Vector<T>;
  readonly rowPivots: Int32Array;
  /** The conditions in the order in which the march meets them. */
  readonly rowOrder: Int32Array;
  /** The reciprocal of each state's usual size. */
  readonly weights: Float64Array;
  readonly amounts: Vector<T>;

  constructor(real: Scalars<T>, { conditions }: ElementLayout, { states, equations, k }: Sizes) {
    this.columnSize = states + equations * k;
    this.columnCount = 1 + conditions.filter((station) => station > 0).length;
    this.columns = this.mixing = real.vector(0);
    this.rows = real.vector(states * (states + 1));
    this.rowMixing = real.vector(states * (states + 1));
    this.rowPivots = new Int32Array(states);
    this.rowOrder = new Int32Array(states);
    this.weights = new Float64Array(states);
    this.amounts = real.vector(states + 1);
  }

  reserve(real: Scalars<T>, n: number): void {
    const { columnCount, columnSize } = this;
    if (this.mixing.length >= (n + 1) * columnCount * columnCount) return;
    const room = roomFor(n);
    this.columns = real.vector((room * columnCount + this.amounts.length) * columnSize);
    this.mixing = real.vector(room * columnCount * columnCount);
  }
}

/** What `converge` keeps. An iterate is the nonlinear slots at all points, then the stations' states. */
export class NewtonStorage<T> {
  /** The first is the start. */
  iterates: Vector<T>[] = [];
  /** The last ratio of a step to the square of the one before. */
  curvature = Infinity;
  /** What round-off left of the last step. */
  noise = 0;
  /** The error that the iteration is foretold to have left, in the tolerance's terms. */
  left = 0;
  /** Of two iterates, for each slot: their largest gap, and their largest value. */
  readonly gaps: Float64Array;
  readonly extents: Float64Array;

  constructor(slots: number) {
    this.gaps = new Float64Array(slots);
    this.extents = new Float64Array(slots);
  }

  reserve(real: Scalars<T>, size: number): void {
    if (this.iterates[0]?.length >= size) return;
    this.iterates = [0, 1, 2, 3].map(() => real.vector(roomFor(size)));
  }
}
