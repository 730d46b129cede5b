// What a module's results are held against. None of these is computed by the module.
import { approximate } from "../../../../generator/problem/constants.js";
import { isInfinite, writtenOf } from "../../../../generator/problem/structure.js";
import { isAdaptive } from "../../../../generator/scheme/scheme.js";
import type { Failure, Outcome, Solution } from "../../../../numerics/outcome.js";
import {
  type Real,
  type Solver,
  arithmeticFor,
  compileSolver,
  loadModule,
} from "../../../compile/solver.js";
import { DEFAULT_FAMILY, loadMethod } from "../../../input/load.js";
import { ExactSolution } from "../../../study/exact.js";
import { converted } from "../../../study/solutions.js";
import { type Subject, Unfit } from "../subject.js";
import { type Example, exampleFor } from "./example.js";

/** One derivative of one unknown, at the points of a table. */
export interface Column {
  readonly unknown: string;
  readonly derivative: number;
  /** Errors count as shares of this. */
  readonly scale: number;
  readonly values: readonly string[];
}

export interface Table {
  readonly source: string;
  readonly points: readonly number[];
  readonly columns: readonly Column[];
}

export interface Reference extends Table {
  /** What its own error may be. */
  readonly accuracy: number;
}

/** Not at any simple node, so that evaluation between nodes is tested too. */
const INNER_SHARES = [0.13, 0.29, 0.37, 0.58, 0.71, 0.91];
/** Near the ends, formulas of their own are at work. */
const ALL_SHARES = [0.004, 0.05, 0.13, 0.29, 0.58, 0.77, 0.89, 0.96, 0.997];
/** Of a point, as a share of the interval. */
const POINT_DIGITS = 4;
const REFERENCE_TOLERANCES = [1e-11, 1e-8, 1e-5];
/** Of the collocation that gives the reference; one more if the module itself has so many. */
const REFERENCE_POINTS = 5;
const FLOAT64_DIGITS = 16;
/** A twin with so many more digits has no round-off to speak of. */
const TWIN_SPARE_DIGITS = 14;
/** Covers the bits that a big arithmetic carries beyond the digits that it prints. */
const CARRIED_DIGITS = 6;
/** An unknown that is smaller than this share of the largest takes round-off from that one. */
const LEAST_SCALE = 1e-3;

/** Each is computed when it is first asked for, and once. */
export class Witnesses {
  readonly subject: Subject;
  readonly example: Example;
  private readonly known = new Map<string, unknown>();

  constructor(subject: Subject) {
    this.subject = subject;
    this.example = exampleFor(subject.problem);
  }

  /** The request that these members stand for in an emitted test. */
  request(members: string, digits = this.subject.digits): object {
    const definitions = this.example.definitions(digits);
    const all = definitions.length > 0 ? `...example, ${members}` : members;
    const code = ['import { real } from "module";', ...definitions, `export default { ${all} };`];
    const module = { real: arithmeticFor(digits) };
    return loadModule<{ default: object }>(code.join("\n"), { module }).default;
  }

  /** `found` shows only where a free end lies. */
  exact(found: Solution<Real>): Reference | undefined {
    return this.once("exact", () => {
      const { digits } = this.subject;
      const exact = new ExactSolution(this.example.problem, digits);
      const table = this.valuesOf("the exact solution", digits, found, (unknown, x) => {
        const value = exact.at(unknown, x);
        return value === undefined ? "NaN" : exact.real.format(value);
      });
      return table && { ...table, accuracy: arithmeticFor(digits).epsilon };
    });
  }

  /** By another method. It starts from the module's solution, since a problem may have several. */
  independent(start: Solution<Real>): Reference | undefined {
    return this.once("independent", () => {
      const { problem, scheme, digits } = this.subject;
      if (problem.generic) return undefined;
      const k =
        REFERENCE_POINTS + Number(isAdaptive(scheme) && scheme.order === 2 * REFERENCE_POINTS);
      const collocation = loadMethod(DEFAULT_FAMILY).derive({ k }, problem);
      let failure: Failure | undefined;
      for (const own of new Set([undefined, digits])) {
        const solver = compileSolver(collocation, problem, own);
        const from = own === digits ? start : converted(start, arithmeticFor(digits).toNumber);
        for (const tol of REFERENCE_TOLERANCES) {
          const outcome = solver.solve({ tol, start: from });
          if (outcome.status === "failed") {
            failure = outcome;
            continue;
          }
          const source = `the solution by collocation at ${k} Gauss points, to ${tol.toExponential()}`;
          const table = this.valuesOf(source, own, start, (unknown, x) =>
            arithmeticFor(own && own + CARRIED_DIGITS).format(outcome.evaluate(unknown, x)),
          );
          return table && { ...table, accuracy: tol };
        }
      }
      // Two meshes can agree on a solution that only the rounding of the data has made.
      if (failure?.cause === "singular") throw new Unfit(failure.reason);
      return undefined;
    });
  }

  /** The same scheme, emitted for another arithmetic. */
  twin(digits: number): Solver {
    const { scheme, problem } = this.subject;
    return this.once(`twin ${digits}`, () => compileSolver(scheme, problem, digits));
  }

  /** The solution of the discrete equations on n intervals, free of round-off, with its derivatives. */
  discrete(n: number, members: string): Table | undefined {
    return this.once(`discrete ${members}`, () => {
      const { digits, problem } = this.subject;
      const wide = (digits ?? FLOAT64_DIGITS) + TWIN_SPARE_DIGITS;
      const { real, solve } = this.twin(wide);
      const outcome = solve(this.request(members, wide));
      if (outcome.status === "failed") return undefined;
      const [a, b] = this.stretchOf(outcome);
      const points = pointsAt([a, b], ALL_SHARES);
      const { unknowns, definitions } = writtenOf(problem);
      const columnOf = (unknown: string, derivative: number): Column => {
        const values = points.map((x) => real.format(outcome.evaluate(unknown, x, derivative)));
        return { unknown, derivative, scale: largest(values), values: rounded(values, digits) };
      };
      const sizes = unknowns.map(({ name }) => columnOf(name, 0).scale);
      const columns = unknowns.flatMap(({ name, order }, j) =>
        Array.from({ length: 1 + this.highestDerivative(order) }, (_, derivative) => {
          const column = columnOf(name, derivative);
          const size = Math.max(sizes[j], LEAST_SCALE * Math.max(...sizes)) || 1;
          // Differences of the values magnify their round-off by 1/h each.
          const magnified = size * (n / (b - a)) ** derivative;
          return { ...column, scale: Math.max(column.scale, magnified) };
        }),
      );
      // A definition may be small because its terms cancel.
      for (const column of definitions.map((name) => columnOf(name, 0)))
        columns.push({ ...column, scale: Math.max(1, column.scale) });
      return {
        source: `the same scheme in ${wide} digits, with ${members}`,
        points,
        columns: columns.filter(({ scale }) => Number.isFinite(scale)),
      };
    });
  }

  private highestDerivative(order: number): number {
    const { scheme } = this.subject;
    const recovered = scheme.kind === "stencil" ? scheme.recoveries : [];
    return Math.max(order, ...recovered.map(({ derivative }) => derivative));
  }

  private valuesOf(
    source: string,
    digits: number | undefined,
    found: Solution<Real>,
    valueAt: (unknown: string, x: number) => string,
  ): Table | undefined {
    const points = pointsAt(this.stretchOf(found), INNER_SHARES);
    const columns = writtenOf(this.subject.problem).unknowns.flatMap(({ name }) => {
      const values = points.map((x) => valueAt(name, x));
      // As in the promise of a tolerance.
      const scale = Math.max(1, largest(values));
      if (!Number.isFinite(scale)) return [];
      return { unknown: name, derivative: 0, scale, values: rounded(values, digits) };
    });
    return columns.length > 0 ? { source, points, columns } : undefined;
  }

  /** The interval, or a piece of an infinite one. */
  private stretchOf(found: Solution<Real>): number[] {
    const { problem } = this.example;
    const { interval } = writtenOf(problem);
    const [a, b] = interval.map((end, side) => {
      const value = approximate(problem.parameters, end);
      return Number.isNaN(value) ? Number(String(found.nodes().at(-side))) : value;
    });
    const [isOpenLeft, isOpenRight] = interval.map(isInfinite);
    if (isOpenLeft) return isOpenRight ? [-1, 1] : [b - 1, b];
    return [a, isOpenRight ? a + 1 : b];
  }

  private once<Value>(key: string, compute: () => Value): Value {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as Value;
  }
}

/** Short decimals, which mean the same in every arithmetic. */
function pointsAt([a, b]: readonly number[], shares: readonly number[]): number[] {
  const decimals = Math.min(100, Math.max(0, Math.ceil(POINT_DIGITS - Math.log10(b - a))));
  return shares.map((share) => Number((a + share * (b - a)).toFixed(decimals)));
}

/** The largest error in a table, as its emitted test computes it. */
export function errorIn(
  { points, columns }: Table,
  { real }: Solver,
  outcome: Outcome<Real>,
): number {
  if (outcome.status === "failed") return Infinity;
  const errors = columns.flatMap(({ unknown, derivative, scale, values }) =>
    points.map((x, i) => {
      const error = real.sub(outcome.evaluate(unknown, x, derivative), real.from(values[i]));
      return Math.abs(real.toNumber(error)) / scale;
    }),
  );
  return Math.max(...errors);
}

function largest(values: readonly string[]): number {
  return Math.max(...values.map((value) => Math.abs(Number(value))));
}

function rounded(values: readonly string[], digits: number | undefined): string[] {
  const real = arithmeticFor(digits && digits + CARRIED_DIGITS);
  return values.map((value) => real.format(real.from(value)));
}
