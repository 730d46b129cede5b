// A wrong Jacobian only slows Newton's method, so no solution shows it. Here the module runs on a
// library that notes where it linearises, and the partial derivatives are checked there.
import { range } from "../../../../generator/lists.js";
import {
  type Elementary,
  type Profile,
  type Vector,
  vectorOf,
} from "../../../../numerics/arithmetic.js";
import type { BasisLayout, Discretisation } from "../../../../numerics/basis/system.js";
import type {
  ElementKernel,
  ElementLayout,
  ProblemConstants,
} from "../../../../numerics/collocation/model.js";
import * as numerics from "../../../../numerics/index.js";
import type { StencilKernel } from "../../../../numerics/stencil/solve.js";
import { type Real, arithmeticFor, loadSolver } from "../../../compile/solver.js";
import { Unfit } from "../subject.js";
import { type Differentiable, type Entry, wrongRow } from "./differences.js";

type Library = typeof numerics;
type Arithmetic = Elementary<Real>;
/** Told of each call. It builds what is to be checked, if that call is one of those kept. */
type Note = (what: string, build: () => Differentiable) => void;

/** Of each function's calls, the first is kept, and then ever fewer: this factor apart. */
const CALL_SPACING = 1.5;

export function checkJacobian(
  text: string,
  digits: number | undefined,
  requests: readonly object[],
): void {
  const real = arithmeticFor(digits);
  const calls = new Map<string, { count: number; next: number }>();
  const kept: (readonly [string, Differentiable])[] = [];
  const note: Note = (what, build) => {
    const seen = calls.get(what) ?? { count: 0, next: 1 };
    calls.set(what, seen);
    if (++seen.count < seen.next) return;
    seen.next *= CALL_SPACING;
    kept.push([what, build()]);
  };
  const solver = loadSolver(text, digits, {
    ...numerics,
    ...stencilSpies(real, note),
    ...basisSpy(real, note),
    ...elementSpy(real, note),
  });
  for (const request of requests) {
    calls.clear();
    solver.solve(request);
    for (const [what, differentiable] of kept.splice(0)) {
      const row = wrongRow(real, differentiable);
      if (row !== undefined)
        throw new Unfit(`its Jacobian differs from differences, in row ${row + 1} of ${what}`);
    }
  }
}

function stencilSpies(real: Arithmetic, note: Note): Partial<Library> {
  const spied =
    (driver: (...args: never[]) => unknown) =>
    (own: Arithmetic, ...rest: unknown[]): unknown => {
      const discretise = rest.pop() as (mesh: unknown) => StencilKernel<Real>;
      let profile: Profile;
      const watched: Arithmetic = { ...own, matrix: (given) => own.matrix((profile = given)) };
      const watching = (mesh: unknown): StencilKernel<Real> => {
        const kernel = discretise(mesh);
        return {
          ...kernel,
          jacobian(z, matrix) {
            note("the discrete equations", () => stencilRows(real, kernel, profile, z));
            kernel.jacobian(z, matrix);
          },
        };
      };
      return driver(...([watched, ...rest, watching] as never[]));
    };
  const drivers = ["solveStencil", "solveFitted", "solveGraded"] as const;
  return Object.fromEntries(drivers.map((name) => [name, spied(numerics[name])]));
}

function stencilRows(
  real: Arithmetic,
  kernel: StencilKernel<Real>,
  profile: Profile,
  z: Vector<Real>,
): Differentiable {
  const values = (at: readonly Real[]): Real[] => {
    const residuals = real.vector(z.length);
    kernel.residual(vectorOf(real, at), residuals);
    return [...residuals];
  };
  return {
    near: [...z],
    omitsPinned: true,
    values,
    partials(at) {
      const matrix = real.matrix(profile);
      // The Jacobian may read what the residual has tabulated.
      values(at);
      kernel.jacobian(vectorOf(real, at), matrix);
      return at.flatMap((_, row) =>
        range(profile.first[row], profile.last[row]).map((column): Entry => [
          row,
          column,
          matrix.entries[matrix.rowStart[row] + column],
        ]),
      );
    },
  };
}

function basisSpy(real: Arithmetic, note: Note): Partial<Library> {
  const watching = (layout: BasisLayout, parts: Discretisation<Real>): Discretisation<Real> => ({
    ...parts,
    forms: parts.forms.map((form, i) => (x, v, out) => {
      const { slots, outputs, entries } = layout.forms[i];
      const written = (at: readonly Real[]): Real[] => {
        const own = real.vector(outputs + entries.length);
        form(x, vectorOf(real, at), own);
        return [...own];
      };
      note(`form ${i + 1}`, () => ({
        near: [...v].slice(0, slots.length),
        values: (at) => written(at).slice(0, outputs),
        partials: (at) =>
          written(at)
            .slice(outputs)
            .map((value, j) => [...entries[j], value]),
      }));
      form(x, v, out);
    }),
  });
  const solveBasis: typeof numerics.solveBasis<Real, string> = (own, layout, interval, n, parts) =>
    numerics.solveBasis(own, layout, interval, n, (size) => watching(layout, parts(size)));
  return { solveBasis } as Partial<Library>;
}

function elementSpy(real: Arithmetic, note: Note): Partial<Library> {
  const elementSolver: typeof numerics.elementSolver<
    Real,
    ProblemConstants<Real>,
    string,
    object
  > = (module) =>
    numerics.elementSolver({
      ...module,
      kernel: watchedKernel(real, module.layout, module.kernel, note),
    });
  return { elementSolver } as Partial<Library>;
}

function watchedKernel<P>(
  real: Arithmetic,
  { slots, nonlinearSlots, entries, orders, conditions, linearConditions }: ElementLayout,
  kernel: ElementKernel<Real, P>,
  note: Note,
): ElementKernel<Real, P> {
  const equations = orders.filter((order) => order > 0).length;
  const states = orders.reduce((total, order) => total + Math.max(order, 1), 0);
  const copied = (v: Vector<Real>, from: number, count: number): Real[] =>
    range(from, from + count - 1).map((j) => v[j]);
  return {
    ...kernel,
    linearise(p, viscosity, x, i, t, first, end, v, offset, stride, out, sides) {
      const build = (): Differentiable => {
        const [ends, held] = [copied(x, i, 2), [...sides]].map((list) => vectorOf(real, list));
        const point = (first + end) >> 1;
        const share = vectorOf(real, [t[point]]);
        const read = copied(v, offset + (point - first) * stride, nonlinearSlots);
        return fromLinearisation(
          real,
          [...read, ...slots.slice(read.length).map(() => real.zero)],
          (at) => {
            const own = real.vector(entries.length + equations);
            kernel.linearise(
              p,
              viscosity,
              ends,
              0,
              share,
              0,
              1,
              vectorOf(real, at),
              0,
              0,
              own,
              held,
            );
            return {
              entries: entries.map(([row, slot], j) => [row, slot, own[j]]),
              rightSides: copied(own, entries.length, equations),
            };
          },
        );
      };
      if (nonlinearSlots > 0) note("the equations", build);
      kernel.linearise(p, viscosity, x, i, t, first, end, v, offset, stride, out, sides);
    },
    conditions(p, v, offset, out) {
      const build = (): Differentiable =>
        fromLinearisation(real, copied(v, offset, states * (1 + Math.max(...conditions))), (at) => {
          const own = real.vector(conditions.length * (states + 1));
          kernel.conditions(p, vectorOf(real, at), 0, own);
          const rows = conditions.map((_, row) => copied(own, row * (states + 1), states + 1));
          return {
            entries: rows.flatMap((values, row) =>
              values
                .slice(0, -1)
                .map((value, j): Entry => [row, conditions[row] * states + j, value]),
            ),
            rightSides: rows.map((values) => values[states]),
          };
        });
      if (!linearConditions) note("the conditions", build);
      kernel.conditions(p, v, offset, out);
    },
  };
}

/** An element kernel gives J and J v − F(v), from which F follows. */
function fromLinearisation(
  real: Arithmetic,
  near: readonly Real[],
  linearised: (at: readonly Real[]) => { entries: Entry[]; rightSides: Real[] },
): Differentiable {
  return {
    near,
    partials: (at) => linearised(at).entries,
    values(at) {
      const { entries, rightSides } = linearised(at);
      const values = rightSides.map(real.neg);
      for (const [row, column, value] of entries)
        values[row] = real.add(values[row], real.mul(value, at[column]));
      return values;
    },
  };
}
