// An adaptive module hides a wrong weight by refining its mesh. On a fixed one, its solution must
// be what the derivation says: smooth, and true to the equations at the scheme's points.
import { widerThan } from "../../../../generator/derive/quadrature.js";
import { substitute, symbol } from "../../../../generator/expression/build.js";
import { evaluate } from "../../../../generator/expression/evaluate.js";
import { type Expr, findAll } from "../../../../generator/expression/tree.js";
import { range } from "../../../../generator/lists.js";
import { parameterValues } from "../../../../generator/problem/constants.js";
import type { Problem } from "../../../../generator/problem/problem.js";
import { orderOfUnknown } from "../../../../generator/problem/structure.js";
import type { ElementScheme } from "../../../../generator/scheme/element.js";
import type { Elementary } from "../../../../numerics/arithmetic.js";
import type { Solution } from "../../../../numerics/outcome.js";
import type { Real, Solver } from "../../../compile/solver.js";
import { Unfit } from "../subject.js";

/** The first two that are solved are judged. One that passes will do, since the other may be ill conditioned. */
const SIZES = [2, 3, 8, 16];
/** In units of round-off: what the values may be off by, and how a piece's coefficients grow with each point. */
const ROUND_OFF = { units: 1e4, growth: 2.5 };
/** An unknown that is smaller than this share of the largest takes round-off from that one. */
const LEAST_SCALE = 1e-3;

export function checkCollocation(solver: Solver, scheme: ElementScheme, problem: Problem): void {
  const faults: string[] = [];
  for (const n of SIZES) {
    const outcome = solver.solve({ n, check: false });
    if (outcome.status === "failed") continue;
    const fault = new Judge(solver, scheme, problem, outcome.restated ?? outcome).fault();
    if (fault === undefined) return;
    if (faults.push(`with n = ${n}, its solution ${fault}`) === 2) throw new Unfit(faults[0]);
  }
}

class Judge {
  private readonly real: Solver["real"];
  private readonly problem: Problem;
  private readonly solution: Solution<Real>;
  /** The formulas are evaluated in this, so that they add no round-off of their own. */
  private readonly wide: Elementary<Real>;
  private readonly constantOf: (name: string) => Real;
  private readonly points: readonly Real[];
  private readonly shortest: number;
  private readonly noise: number;
  private readonly sizes: ReadonlyMap<string, number>;

  constructor(solver: Solver, scheme: ElementScheme, problem: Problem, solution: Solution<Real>) {
    const { real } = solver;
    const wide = widerThan(solver.digits, scheme.order);
    const shares = scheme.points(wide).map((share) => real.from(wide.format(share)));
    const nodes = solution.nodes();
    const steps = nodes.slice(1).map((x, i) => real.sub(x, nodes[i]));
    // At a node, the highest derivative has two values.
    const inner = shares.filter((share) => real.toNumber(share) % 1 !== 0);
    this.real = real;
    this.problem = problem;
    this.solution = solution;
    this.wide = wide as Elementary<Real>;
    this.constantOf = parameterValues(problem.parameters, this.wide);
    this.points = steps.flatMap((h, i) => inner.map((c) => real.add(nodes[i], real.mul(c, h))));
    this.shortest = Math.min(...steps.map(real.toNumber));
    this.noise = ROUND_OFF.units * ROUND_OFF.growth ** shares.length * real.epsilon;
    this.sizes = new Map(
      problem.unknowns.map(({ name }) => [
        name,
        Math.max(...[...nodes, ...this.points].map((x) => Math.abs(this.valueAt(name, x, 0)))),
      ]),
    );
  }

  fault(): string | undefined {
    const { equations, conditions, unknowns } = this.problem;
    const isSided = (residual: Expr): boolean => findAll("sample", residual).some((e) => e.side);
    // The equations give any higher derivative at a condition's point, where they are not collocated.
    const namesStates = (residual: Expr): boolean =>
      findAll("sample", residual).every((e) => e.order < orderOfUnknown(this.problem, e.name));
    const plain = conditions.filter(
      ({ residual }) =>
        !isSided(residual) && namesStates(residual) && findAll("integral", residual).length === 0,
    );
    const missed =
      equations.find(({ residual }) => this.misses(residual, this.points)) ??
      plain.find(({ residual }) => this.misses(residual, [this.real.zero]));
    if (missed) return `misses ${missed.place.text}`;
    const mayJump = conditions.some(({ residual }) => isSided(residual));
    const broken = unknowns.find(({ name, order }) => !mayJump && this.jumps(name, order));
    return broken && `is not smooth in ${broken.name}`;
  }

  /** Whether the residual is larger than the round-off in any one of its values can make it. */
  private misses(residual: Expr, points: readonly Real[]): boolean {
    const { real, wide, problem, solution } = this;
    const reads: { name: string; order: number; at?: Real }[] = [];
    const named = substitute(residual, (e) => {
      if (e.kind !== "unknown" && e.kind !== "sample") return undefined;
      const at = e.kind === "sample" ? evaluate(e.at, wide, this.constantOf) : undefined;
      return symbol(`#${reads.push({ ...e, at: at && real.from(wide.format(at)) }) - 1}`);
    });
    const rows = points.map((x) => {
      const values = reads.map(({ name, order, at = x }) =>
        wide.from(solution.evaluate(name, at, order)),
      );
      const valueWith = (shifted: number): Real =>
        evaluate(named, wide, (key) => {
          if (key === problem.variable) return wide.from(x);
          if (Object.hasOwn(solution.parameters, key)) return wide.from(solution.parameters[key]);
          if (!key.startsWith("#")) return this.constantOf(key);
          const j = Number(key.slice(1));
          const shift =
            j === shifted ? this.allowance(reads[j].name, reads[j].order, values[j]) : 0;
          return wide.add(values[j], wide.fromDouble(shift));
        });
      return { value: valueWith(-1), valueWith };
    });
    const sizeOf = (value: Real): number => Math.abs(wide.toNumber(value));
    const worst = rows.reduce((p, q) => (sizeOf(q.value) > sizeOf(p.value) ? q : p));
    const changes = reads.map((_, j) => sizeOf(wide.sub(worst.valueWith(j), worst.value)));
    return reads.length > 0 && sizeOf(worst.value) > Math.max(...changes);
  }

  private jumps(name: string, order: number): boolean {
    const { real } = this;
    const nudge = real.fromDouble(this.noise * this.shortest);
    return this.solution
      .nodes()
      .slice(1, -1)
      .some((x) =>
        range(0, order - 1).some((d) => {
          const [left, right] = [real.sub(x, nudge), real.add(x, nudge)];
          const [before, after] = [left, right].map((at) => this.solution.evaluate(name, at, d));
          const slope =
            Math.abs(this.valueAt(name, left, d + 1)) + Math.abs(this.valueAt(name, right, d + 1));
          const gap = Math.abs(real.toNumber(real.sub(after, before)));
          return gap > this.allowance(name, d, before) + 2 * slope * real.toNumber(nudge);
        }),
      );
  }

  /** The round-off that a derivative of this size may carry. */
  private allowance(name: string, derivative: number, value: Real): number {
    const size = Math.max(
      this.sizes.get(name) ?? 0,
      LEAST_SCALE * Math.max(...this.sizes.values()),
    );
    return this.noise * (size / this.shortest ** derivative + Math.abs(Number(String(value))));
  }

  private valueAt(name: string, x: Real, derivative: number): number {
    return this.real.toNumber(this.solution.evaluate(name, x, derivative));
  }
}
