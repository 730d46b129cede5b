// What the driver works on, and how the optional parts of a module join in.
import { type Scalars, type Vector, vectorOf } from "../arithmetic.js";
import type { Failure } from "../outcome.js";
import type { Carriers } from "./algebraic.js";
import type { CollocationTables, Curve, ElementKernel, ElementLayout } from "./model.js";
import { Pieces, type Sizes, type Spline, sizesOf } from "./pieces.js";
import { SizeField } from "./size-field.js";
import { MarchStorage, NewtonStorage } from "./storage.js";

/** No interval in this range may be longer than its size. */
export interface Cap {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** A breakpoint, or the point of a condition, with its rounding error in units of ε. */
export type Blur<T> = readonly [at: T, units: number, ofCondition: boolean];

/** The problem as posed: its constants, and what every mesh must respect. */
export interface Domain<T, P = unknown> {
  readonly p: P;
  /** The two ends, the kernel's other stations, and then any further points that must be nodes. */
  readonly stations: readonly T[];
  readonly length: number;
  /** In rising order, which is the fastest. */
  readonly caps: readonly Cap[];
  readonly blurs: readonly Blur<T>[];
  /** Above 1 during a homotopy. */
  readonly viscosity: T;
  /** Each may change the first `count` columns at a node, where the solution jumps. */
  readonly crossings: readonly ((node: number, count: number) => void)[];
  /** The sides at which the tests on the unknowns are held, to the right of a node. */
  readonly sidesAt: ((x: T) => Vector<T>) | undefined;
}

export type { Curve };

export interface Start<T> extends Curve<T> {
  /** Of a mesh that suited it, which is twice as fine as the first one need be. */
  readonly nodes?: readonly number[];
}

/** A solution within its tolerance. */
export interface Reached<T> {
  readonly status: "solved";
  readonly spline: Spline<T>;
  readonly error: number;
  /** The size of each component. */
  readonly scales: readonly number[];
  readonly warnings: readonly string[];
  /** For each unknown, if round-off has raised the 1 in max(1, |u|) for any. */
  readonly floors?: readonly number[];
  /** For each unknown, those of its derivatives that were asked for. */
  readonly derivativeErrors?: readonly (readonly number[])[];
}

/** Solves the workspace's domain. */
export type Solve<T> = (tolerance: number, start?: Start<T>) => Reached<T> | Failure;

/** The real and the imaginary part of λ in a mode exp(λx). */
export interface Rate {
  readonly rise: number;
  readonly turn: number;
}

/** Bounds on the rounding errors of residuals, in units of ε. */
export interface RoundingBounds<T, P> {
  /** Of each equation, for all the slots in v from `offset`. */
  equations?(p: P, point: T, v: Vector<T>, offset: number): T[];
  /** Of each condition, for the stations' states in v from `offset`. */
  conditions?(p: P, v: Vector<T>, offset: number): T[];
}

/** Changes the linearised equations of interval i as a march meets them; or, for i = −1, its conditions. */
export type Disturbance<T> = (linearised: Vector<T>, i: number) => void;

/** How Newton's method goes about one mesh. */
export interface Pace {
  /** The share of the tolerance that its error may take. Infinite if a rough solution will do. */
  readonly share: number;
  /** It gives up rather than take a shorter step. */
  readonly leastDamping: number;
  /** Whether it gives up at once where a single interval cannot show the solution's shape. */
  readonly probing: boolean;
}

/** Newton's method by corrections, whose residuals have more digits than the arithmetic. */
export interface Corrector<T, P = unknown> {
  /** Goes on from the first march. */
  iterate(w: Workspace<T, P>, tolerance: number): Failure | undefined;
  /** Solves into `w.spare`, with each rounding that the residuals still have shaken. */
  shaken(w: Workspace<T, P>, pattern: number): Failure | undefined;
}

/** How the rest of a request is solved, once the usual ways have failed. */
export interface Remedy<T> {
  /** Moves sampled slots, which stand at this stride, into the domain of the terms. */
  confine(values: Vector<T>, end: number, stride: number): void;
  readonly corrector: Corrector<T> | undefined;
}

/** Machinery that only some problems need. A module lists the parts for its problem. */
export interface Part<T, P = unknown> {
  /** Adds what the formulas show before anything is solved. */
  survey?(w: Workspace<T, P>, domain: Domain<T, P>): Domain<T, P> | Failure;
  /** Wraps the solve. Earlier parts stand further out. */
  around?(w: Workspace<T, P>, solve: Solve<T>): Solve<T>;
  /** Does what the kernel's `propagate` does, where that is missing or declines. */
  propagate?(w: Workspace<T, P>, h: T, from: number, to: number, count: number): boolean;
  /** For a nonlinear problem. */
  readonly newton?: {
    /** Goes on from the first march, until the current solution is its own iterate. */
    iterate(
      w: Workspace<T, P>,
      tolerance: number,
      stepLimit: number,
      pace: Pace,
      disturbance?: Disturbance<T>,
    ): Failure | undefined;
    /** These three write the first iterate: from a curve, from the current solution, and from the other. */
    fill(w: Workspace<T, P>, curve: Curve<T>): void;
    sample(w: Workspace<T, P>, out: Vector<T>): void;
    transfer(w: Workspace<T, P>): void;
    /** Try 0 is the user's guess or a fitted polynomial. The later ones vary it, until there are no more. */
    ownStart(w: Workspace<T, P>, attempt: number): Start<T> | undefined;
  };
  /** For a remedy. */
  readonly corrector?: Corrector<T, P>;
  /** How many intervals show the shape of the user's guess; 0 if it is flat. */
  guessIntervals?(w: Workspace<T, P>): number;
  /** Refuses an iterate of Newton's method. */
  admit?(w: Workspace<T, P>, iterate: Vector<T>): Failure | undefined;
  /** Raises the scales of components that may be nothing but round-off. */
  raiseScales?(w: Workspace<T, P>, tolerance: number): void;
  /** Of all the modes, from the entries at `at`, where there is more than one equation of first or second order. */
  rates?(w: Workspace<T, P>, partials: Float64Array, at: number): Rate[];
  readonly rounding?: {
    bounds: RoundingBounds<T, P>;
    excess(w: Workspace<T, P>): number;
    load(w: Workspace<T, P>, amount: (i: number, row: number) => number): Disturbance<T>;
  };
  /** On a half-line: why n is refused, where to cut it first, and the solution beyond the cut. */
  readonly tail?: {
    readonly noFixedMesh: string;
    firstCut(w: Workspace<T, P>, p: P, a: T): number;
    value(spline: Spline<T>, component: number, derivative: number, x: T): T;
  };
}

/** Two points of an interval at which defects are measured: as shares of it, and as values of τ. */
export interface Checks<T> {
  readonly shares: Vector<T>;
  readonly taus: Vector<T>;
}

export function checksAt<T>(real: Scalars<T>, inset: T): Checks<T> {
  const tau = real.sub(real.add(inset, inset), real.one);
  return {
    shares: vectorOf(real, [inset, real.sub(real.one, inset)]),
    taus: vectorOf(real, [tau, real.neg(tau)]),
  };
}

/** What one request may still spend, and has spent. */
export interface Work {
  /** Intervals that may still be visited, which bounds the time. */
  budget: number;
  iterations: number;
  /** Unless it is 0, Newton's method takes every step that stays defined, up to this relative length. */
  boldStep: number;
  /** The highest derivative whose error is wanted. */
  derivatives: number;
}

/** A module's element, with the storage to solve on it. The comments name who may write what. */
export class Workspace<T, P = unknown> {
  readonly real: Scalars<T>;
  readonly layout: ElementLayout;
  readonly tables: CollocationTables<T>;
  readonly kernel: ElementKernel<T, P>;
  readonly parts: readonly Part<T, P>[];
  /** The members that only one part has, all together. */
  readonly hooks: Part<T, P>;
  readonly sizes: Sizes;
  readonly linear: boolean;
  readonly carriers: Carriers;
  /** By how much halving a mesh shrinks a smooth error. */
  readonly halvingGain: number;
  /** By how much less it shrinks that of the highest state, which a condition may name. */
  readonly stateLag: number;
  /** For each entry of the linearised equations: its slot. */
  readonly entrySlots: Int32Array;
  /** For each slot: its component, and its derivative. */
  readonly slotComponents: Int32Array;
  readonly slotDerivatives: Int32Array;
  /** Where each equation's entries end. */
  readonly entryEnds: Int32Array;
  /** For each slot: the error in it, times h^derivative, that goes with an error of 1 in its component. */
  readonly slotGains: Float64Array;
  /** The collocation points, as values of τ. */
  readonly pointTaus: Vector<T>;
  readonly checks: Checks<T>;
  /** The sides that leave every test to decide for itself. */
  readonly natural: Vector<T>;

  /** Replaced whole, by whoever poses a problem. */
  domain!: Domain<T, P>;
  /** Reset for each request. */
  readonly work: Work = { budget: Infinity, iterations: 0, boldStep: 0, derivatives: 0 };
  /** kept-signs.ts, until the next request. */
  remedy: Remedy<T> | undefined;
  /** mesh.ts lays these out: the latest mesh, the one before it, and one for probes. */
  current: Pieces<T>;
  other: Pieces<T>;
  readonly spare: Pieces<T>;
  readonly field = new SizeField();
  /** scales.ts: the size of each component, which makes every test independent of the units. */
  readonly scales: Float64Array;
  /** scales.ts: for each unknown, the 1 in max(1, |u|); and the least that it has proved to need. */
  readonly floors: Float64Array;
  readonly leastFloors: Float64Array;
  /** march.ts */
  readonly marching: MarchStorage<T>;
  /** iterate.ts */
  readonly newton: NewtonStorage<T>;
  /** Scratch: nothing in these outlives the function that wrote it. */
  readonly linearised: Vector<T>;
  readonly slotValues: Vector<T>;
  readonly slotScales: Float64Array;
  readonly taus: Vector<T>;

  constructor(
    real: Scalars<T>,
    layout: ElementLayout,
    tables: CollocationTables<T>,
    kernel: ElementKernel<T, P>,
    parts: readonly Part<T, P>[],
  ) {
    const { orders, entries, slots, errorConstants } = layout;
    const k = tables.points.length - 2;
    const sizes = sizesOf(layout, k);
    const taus = Array.from(tables.points, (t) => real.sub(real.add(t, t), real.one));
    this.real = real;
    this.layout = layout;
    this.tables = tables;
    this.kernel = kernel;
    this.parts = parts;
    const {
      propagate,
      newton,
      corrector,
      guessIntervals,
      admit,
      raiseScales,
      rates,
      rounding,
      tail,
    }: Part<T, P> = Object.assign({}, ...parts);
    // One shape for every module keeps the driver's reads fast.
    this.hooks = {
      propagate,
      newton,
      corrector,
      guessIntervals,
      admit,
      raiseScales,
      rates,
      rounding,
      tail,
    };
    this.sizes = sizes;
    this.linear = layout.nonlinearSlots === 0 && layout.linearConditions;
    this.carriers = { algebraic: layout.algebraic ?? [], damped: tail !== undefined };
    this.halvingGain = 2 ** layout.order;
    this.stateLag = 2 ** (Math.max(...orders) - 1);
    this.entrySlots = Int32Array.from(entries, ([, slot]) => slot);
    this.slotComponents = Int32Array.from(slots, ([j]) => j);
    this.slotDerivatives = Int32Array.from(slots, ([, derivative]) => derivative);
    this.entryEnds = Int32Array.from(
      { length: sizes.equations },
      (_, e) => entries.filter(([equation]) => equation <= e).length,
    );
    this.slotGains = Float64Array.from(
      slots,
      ([j, derivative]) => errorConstants[orders[j] - derivative] / errorConstants[orders[j]],
    );
    this.pointTaus = vectorOf(real, taus.slice(0, k));
    this.checks = checksAt(real, tables.points[k]);
    this.natural = real.vector(layout.heldTests ?? 0);
    this.current = new Pieces(real, sizes);
    this.other = new Pieces(real, sizes);
    this.spare = new Pieces(real, sizes);
    this.scales = new Float64Array(orders.length);
    this.floors = new Float64Array(layout.unknowns.length);
    this.leastFloors = this.floors.slice();
    this.marching = new MarchStorage(real, layout, sizes);
    this.newton = new NewtonStorage(slots.length + sizes.states);
    this.linearised = real.vector(Math.max(k, 2) * (entries.length + sizes.equations));
    this.slotValues = real.vector(Math.max(k, 2) * slots.length);
    this.slotScales = new Float64Array(entries.length + slots.length + sizes.states);
    this.taus = real.vector(k);
  }

  /** Where the stations' states begin in an iterate. */
  stationsAt(n: number): number {
    return n * this.sizes.k * this.layout.nonlinearSlots;
  }

  /** Makes room to solve on the current mesh. */
  reserve(): void {
    const { real, current, domain, sizes } = this;
    this.newton.reserve(real, this.stationsAt(current.n) + domain.stations.length * sizes.states);
    this.marching.reserve(real, current.n);
  }

  swap(): void {
    const { current } = this;
    this.current = this.other;
    this.other = current;
  }
}
