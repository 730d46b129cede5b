import type { Arithmetic, Matrix, Vector } from "../arithmetic.js";
import { denseProfile } from "../envelope.js";
import type { CollocationKernel, CollocationLayout, CollocationTables } from "./model.js";
import { Pieces, type Sizes, sizesOf } from "./pieces.js";
import { SizeField } from "./size-field.js";

/** The problem being solved, and all the storage for it. Typed arrays are slow to allocate. */
export class Workspace<T, P = unknown> {
  readonly real: Arithmetic<T>;
  readonly layout: CollocationLayout;
  readonly tables: CollocationTables<T>;
  readonly kernel: CollocationKernel<T, P>;
  readonly sizes: Sizes;
  /** A column is a state, then the highest derivatives at the points. */
  readonly columnSize: number;
  /** One particular solution, and as many free ones as the conditions at the left end leave. */
  readonly columnCount: number;
  readonly linear: boolean;
  /** By how much halving a mesh shrinks a smooth error. */
  readonly halvingGain: number;
  /** By how much less it shrinks that of the highest state, which a condition may name. */
  readonly stateLag: number;
  /** For each entry of the linearised equations: its slot. */
  readonly entrySlots: Int32Array;
  /** Where each equation's entries end. */
  readonly entryEnds: Int32Array;
  /** For each slot: the error in it, times h^derivative, that goes with an error of 1 in its component. */
  readonly slotGains: Float64Array;

  p!: P;
  /** Above 1 during a homotopy. */
  viscosity: T;
  stations: T[] = [];
  length = 1;
  /** No interval next to a point may be longer than its size. */
  caps: { at: number; size: number }[] = [];
  /** The size of each component, which makes every test independent of the units. */
  readonly scales: Float64Array;
  /** The last ratio of a Newton step to the square of the one before. */
  curvature = Infinity;
  /** What round-off left of the last Newton step. */
  noise = 0;
  iterations = 0;
  /** Intervals that may still be visited, which bounds the time. */
  budget = 0;

  current: Pieces<T>;
  other: Pieces<T>;
  readonly field = new SizeField();
  columns: Vector<T>;
  mixing: Vector<T>;
  /** Newton's iterates: the nonlinear slots at all points, then the states at the stations. */
  iterates: Vector<T>[];
  readonly local: Matrix<T>;
  readonly linearised: Vector<T>;
  readonly rows: Vector<T>;
  readonly rowMixing: Vector<T>;
  readonly rowPivots: Int32Array;
  readonly rowOrder: Int32Array;
  readonly weights: Float64Array;
  readonly slotScales: Float64Array;
  readonly taus: Vector<T>;
  /** The collocation points and the check points, as values of τ. */
  readonly pointTaus: Vector<T>;
  readonly checkTaus: Vector<T>;
  readonly slotValues: Vector<T>;
  readonly amounts: Vector<T>;
  readonly rightSide: Vector<T>;
  readonly half: T;

  constructor(
    real: Arithmetic<T>,
    layout: CollocationLayout,
    tables: CollocationTables<T>,
    kernel: CollocationKernel<T, P>,
  ) {
    const k = tables.points.length - 2;
    const sizes = sizesOf(layout, k);
    const { states, equations } = sizes;
    this.real = real;
    this.layout = layout;
    this.tables = tables;
    this.kernel = kernel;
    this.sizes = sizes;
    this.columnSize = states + equations * k;
    this.columnCount = 1 + layout.conditions.filter((station) => station > 0).length;
    this.linear = layout.nonlinearSlots === 0 && layout.linearConditions;
    const { orders, entries, slots, errorConstants } = layout;
    this.halvingGain = 2 ** layout.order;
    this.stateLag = 2 ** (Math.max(...orders) - 1);
    this.entrySlots = Int32Array.from(entries, ([, slot]) => slot);
    this.entryEnds = Int32Array.from(
      { length: equations },
      (_, e) => entries.filter(([equation]) => equation <= e).length,
    );
    this.slotGains = Float64Array.from(
      slots,
      ([j, derivative]) => errorConstants[orders[j] - derivative] / errorConstants[orders[j]],
    );
    this.viscosity = real.one;
    this.half = real.from(0.5);
    this.scales = new Float64Array(layout.orders.length);
    this.current = new Pieces(real, sizes);
    this.other = new Pieces(real, sizes);
    this.columns = this.mixing = real.vector(0);
    this.iterates = [this.columns];
    this.local = real.matrix(denseProfile(equations * k));
    this.linearised = real.vector(Math.max(k, 2) * (layout.entries.length + equations));
    this.rows = real.vector(states * (states + 1));
    this.rowMixing = real.vector(states * (states + 1));
    this.rowPivots = new Int32Array(states);
    this.rowOrder = Int32Array.from(layout.conditions, (_, row) => row);
    this.weights = new Float64Array(states);
    this.slotScales = new Float64Array(2 * layout.slots.length + states);
    this.taus = real.vector(k);
    this.pointTaus = real.vector(k);
    this.checkTaus = real.vector(2);
    for (let r = 0; r < k + 2; r++)
      (r < k ? this.pointTaus : this.checkTaus)[r < k ? r : r - k] = real.sub(
        real.div(tables.points[r], this.half),
        real.one,
      );
    this.slotValues = real.vector(2 * layout.slots.length);
    this.amounts = real.vector(states + 1);
    this.rightSide = real.vector(equations * k);
  }

  /** Where the stations' states begin in an iterate. */
  stationsAt(n: number): number {
    return n * this.sizes.k * this.layout.nonlinearSlots;
  }

  /** Makes room for a mesh of n intervals. */
  reserve(n: number): void {
    const { real, columnCount, columnSize, sizes } = this;
    const room = Math.ceil(1.25 * n) + 64;
    const iterateSize = (intervals: number): number =>
      this.stationsAt(intervals) + this.stations.length * sizes.states;
    if (this.iterates[0].length < iterateSize(n))
      this.iterates = [0, 1, 2, 3].map(() => real.vector(iterateSize(room)));
    if (this.mixing.length >= (n + 1) * columnCount * columnCount) return;
    this.columns = real.vector((room * columnCount + sizes.states + 1) * columnSize);
    this.mixing = real.vector(room * columnCount * columnCount);
  }

  swap(): void {
    const { current } = this;
    this.current = this.other;
    this.other = current;
  }
}
