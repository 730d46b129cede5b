// First meshes and first iterates.
import type { Solution } from "../outcome.js";
import { meshFromField, mostIntervals } from "./mesh.js";
import type { Spline } from "./pieces.js";
import { forgetScales } from "./scales.js";
import type { Start, Workspace } from "./workspace.js";

/** Sets up the first mesh, of about so many intervals unless the start has one, and the iterate on it. */
export function begin<T>(w: Workspace<T>, start: Start<T>, intervals: number): void {
  const { real, field } = w;
  const { stations, length } = w.domain;
  const a = real.toNumber(stations[0]);
  const b = real.toNumber(stations[1]);
  const nodes = start.nodes ?? [];
  field.begin(a);
  for (let i = 1; i < nodes.length && nodes[i] < b; i++) {
    if (nodes[i] > a)
      field.append(nodes[i], Math.min(2 * (nodes[i] - nodes[i - 1]), length / intervals));
  }
  field.append(
    b,
    nodes.length > 1 && nodes[nodes.length - 1] >= b
      ? Math.min(2 * (b - nodes[nodes.length - 2]), length / intervals)
      : length / intervals,
  );
  meshFromField(w, mostIntervals(w));
  fillIterate(w, start);
}

export function fillIterate<T>(w: Workspace<T>, start: Start<T>): void {
  const { layout, sizes } = w;
  const { n } = w.current;
  const { stations } = w.domain;
  w.reserve();
  w.newton.curvature = Infinity;
  forgetScales(w);
  const [out] = w.newton.iterates;
  let at = 0;
  for (let i = 0; i < n && layout.nonlinearSlots > 0; i++) {
    for (let r = 0; r < sizes.k; r++) {
      const point = w.current.point(i, w.tables.points[r]);
      for (let slot = 0; slot < layout.nonlinearSlots; slot++)
        out[at++] = start.value(layout.slots[slot][0], layout.slots[slot][1], point);
    }
  }
  for (
    let station = 0;
    station < stations.length && !layout.linearConditions;
    station++, at += sizes.states
  ) {
    for (let j = 0; j < layout.orders.length; j++) {
      for (let state = sizes.stateAt[j]; state < sizes.stateAt[j + 1]; state++)
        out[at + state] = start.value(j, state - sizes.stateAt[j], stations[station]);
    }
    for (const [constant, from, [component, derivative]] of layout.copies)
      out[at + sizes.stateAt[constant]] = start.value(component, derivative, stations[from]);
  }
}

/** Without symmetry, so that it has a part in every mode. */
export const LOPSIDED = [1, 1, -3];

/** What the later tries add to the first start, in powers of t = (x − a)/(b − a): arches and shifts. */
export const DISTURBANCES: readonly (readonly number[])[] = [
  [0, 4, -4],
  [1],
  [0, -4, 4],
  LOPSIDED,
  [-1],
  [0.1],
  [10],
];

/**
 * The user's guess, or else the polynomial of lowest degree that has the given values. A disturbed
 * start leaves the given derivatives out: the steep slope of a layer would throw it far off.
 */
export function ownStart<T>(w: Workspace<T>, disturbance?: readonly number[]): Start<T> {
  const { real, kernel } = w;
  const { p, stations, length } = w.domain;
  const a = real.toNumber(stations[0]);
  const polynomials: number[][] = [];
  return {
    value(component, derivative, x) {
      const guess = kernel.guess?.(p, component, derivative, x);
      if (guess !== undefined) return guess;
      polynomials[component] ??=
        component < w.layout.unknowns.length ? throughGiven(w, component, disturbance) : [];
      const t = (real.toNumber(x) - a) / length;
      let sum = 0;
      for (let power = polynomials[component].length - 1; power >= derivative; power--)
        sum = sum * t + polynomials[component][power] * falling(power, derivative);
      return real.fromDouble(derivative === 0 ? sum : sum / length ** derivative);
    },
  };
}

function falling(power: number, count: number): number {
  let product = 1;
  for (let i = 0; i < count; i++) product *= power - i;
  return product;
}

/** The entries are of size 1, so a smaller pivot is a zero. */
const LEAST_FITTING_PIVOT = 1e-9;

/** Elimination column by column, passing over each power of t that the given values cannot fix. */
function throughGiven<T>(
  w: Workspace<T>,
  component: number,
  disturbance?: readonly number[],
): number[] {
  const { real } = w;
  const { p, stations, length } = w.domain;
  const all = w.kernel.given(p).filter(([slot]) => slot[0] === component);
  const values = all.filter(([slot]) => slot[1] === 0);
  const given = disturbance || values.length === 0 ? values : all;
  const size = given.length + w.layout.orders[component];
  const rows = given.map(([[, derivative], station, value]) => {
    const t = real.toNumber(real.sub(stations[station], stations[0])) / length;
    const row = [];
    for (let power = 0, factor = 1; power < size; power++) {
      row.push(power < derivative ? 0 : falling(power, derivative) * factor);
      if (power >= derivative) factor *= t;
    }
    row.push(real.toNumber(value) * length ** derivative);
    return row;
  });
  const pivots: number[] = [];
  for (let power = 0; power < size && pivots.length < rows.length; power++) {
    const done = pivots.length;
    for (let i = done + 1; i < rows.length; i++)
      if (Math.abs(rows[i][power]) > Math.abs(rows[done][power]))
        [rows[i], rows[done]] = [rows[done], rows[i]];
    if (Math.abs(rows[done][power]) < LEAST_FITTING_PIVOT) continue;
    for (const row of rows) {
      const multiplier = row === rows[done] ? 0 : row[power] / rows[done][power];
      for (let j = power; j <= size; j++) row[j] -= multiplier * rows[done][j];
    }
    pivots.push(power);
  }
  const coefficients = [...(disturbance ?? [])];
  pivots.forEach((power, i) => {
    while (coefficients.length <= power) coefficients.push(0);
    coefficients[power] += rows[i][size] / rows[i][power];
  });
  return coefficients;
}

/** Another solution as the start, stretched to this interval if that is finite. */
export function startFromSolution<T>(w: Workspace<T>, solution: Solution<T>): Start<T> {
  const { real, layout } = w;
  const nodes = solution.nodes().map(real.toNumber);
  const from = nodes[0];
  const to = nodes[nodes.length - 1];
  const a = real.toNumber(w.domain.stations[0]);
  const stretch = w.domain.length / (to - from);
  return {
    nodes: nodes.map((x) => a + (x - from) * stretch),
    value(component, derivative, x) {
      const parameter = layout.parameters[component - w.sizes.equations];
      if (component >= layout.unknowns.length)
        return Object.hasOwn(solution.parameters, parameter)
          ? solution.parameters[parameter]
          : real.zero;
      const point = Math.min(to, from + (real.toNumber(x) - a) / stretch);
      return real.div(
        solution.evaluate(layout.unknowns[component], real.fromDouble(point), derivative),
        real.fromDouble(stretch ** derivative),
      );
    },
  };
}

/** A coarse solution as the start for a neighbouring problem. It is stretched if the interval moves. */
export function startFromSpline<T>(w: Workspace<T>, spline: Spline<T>): Start<T> {
  const { real } = w;
  const from = spline.node(0);
  const length = real.toNumber(real.sub(spline.node(spline.n), from));
  const shares = spline.nodes().map((x) => real.toNumber(real.sub(x, from)) / length);
  return {
    get nodes() {
      // Each interval is listed in halves, since this mesh is a coarse one already.
      const halves = shares.flatMap((share, i) =>
        i === 0 ? [share] : [(shares[i - 1] + share) / 2, share],
      );
      return halves.map((share) => real.toNumber(w.domain.stations[0]) + share * w.domain.length);
    },
    value(component, derivative, x) {
      const shrink = length / w.domain.length;
      const point = real.add(
        from,
        real.mul(real.sub(x, w.domain.stations[0]), real.fromDouble(shrink)),
      );
      return real.mul(
        spline.value(component, derivative, point),
        real.fromDouble(shrink ** derivative),
      );
    },
  };
}

/** A solution as the start on the same interval, or on a longer cut of the same half-line. */
export function startAgain<T>(w: Workspace<T>, spline: Spline<T>): Start<T> {
  return {
    nodes: spline.nodes().map(w.real.toNumber),
    value: (component, derivative, x) =>
      w.hooks.tail?.value(spline, component, derivative, x) ??
      spline.value(component, derivative, x),
  };
}
