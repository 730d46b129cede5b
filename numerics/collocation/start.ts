// First meshes and first iterates.
import type { Solution } from "../outcome.js";
import { asComponents } from "./algebraic.js";
import { meshFromField, mostIntervals } from "./mesh.js";
import type { Spline } from "./pieces.js";
import { forgetScales } from "./scales.js";
import type { Curve, Start, Workspace } from "./workspace.js";

/** Sets up the first mesh, of about so many intervals unless the start has one, and the iterate on it. */
export function begin<T>(w: Workspace<T>, start: Start<T>, intervals: number): void {
  const { real, field } = w;
  const { stations, length } = w.domain;
  const a = real.toNumber(stations[0]);
  const b = real.toNumber(stations[1]);
  const nodes = start.nodes ?? [];
  field.begin(a);
  const sizeBefore = (i: number): number =>
    Math.min(i < nodes.length ? 2 * (nodes[i] - nodes[i - 1]) : Infinity, length / intervals);
  let i = 1;
  for (; i < nodes.length && nodes[i] < b; i++)
    if (nodes[i] > a) field.append(nodes[i], sizeBefore(i));
  field.append(b, sizeBefore(i));
  meshFromField(w, mostIntervals(w));
  fillIterate(w, start);
}

export function fillIterate<T>(w: Workspace<T>, start: Curve<T>): void {
  w.reserve();
  w.newton.curvature = Infinity;
  forgetScales(w);
  w.hooks.newton?.fill(w, start);
}

/** The user's guess, or a polynomial that fits the conditions. A linear problem reads no iterate. */
export function ownStart<T>(w: Workspace<T>): Start<T> {
  return w.hooks.newton?.ownStart(w, 0) ?? { value: () => w.real.zero };
}

/** Another solution as the start, stretched to this interval if that is finite. */
export function startFromSolution<T>(w: Workspace<T>, solution: Solution<T>): Start<T> {
  const { real, layout } = w;
  const nodes = solution.nodes().map(real.toNumber);
  const from = nodes[0];
  const to = nodes[nodes.length - 1];
  const a = real.toNumber(w.domain.stations[0]);
  const stretch = w.domain.length / (to - from);
  const unknowns: Curve<T> = {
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
  return {
    nodes: nodes.map((x) => a + (x - from) * stretch),
    value: asComponents(real, w.carriers, unknowns),
  };
}

/** A coarse solution as the start for a neighbouring problem. It is stretched if the interval moves. */
export function startFromSpline<T>(w: Workspace<T>, spline: Spline<T>): Start<T> {
  const { real } = w;
  const from = spline.node(0);
  const length = real.toNumber(real.sub(spline.node(spline.n), from));
  return {
    get nodes() {
      // Each interval is listed in halves, since this mesh is a coarse one already.
      const nodes = [real.toNumber(w.domain.stations[0])];
      for (let i = 1, before = 0; i <= spline.n; i++) {
        const offset = (real.toNumber(real.sub(spline.node(i), from)) / length) * w.domain.length;
        nodes.push(nodes[0] + (before + offset) / 2, nodes[0] + offset);
        before = offset;
      }
      return nodes;
    },
    value(component, derivative, x) {
      const shrink = length / w.domain.length;
      const point = real.add(
        from,
        real.mul(real.sub(x, w.domain.stations[0]), real.fromDouble(shrink)),
      );
      const value = spline.value(component, derivative, point);
      return shrink === 1 ? value : real.mul(value, real.fromDouble(shrink ** derivative));
    },
  };
}

/** A start's mesh is laid out twice as coarse, so nodes that must stay as they are are given halved. */
export function halved(nodes: readonly number[]): number[] {
  return nodes.flatMap((x, i) => (i === 0 ? [x] : [(nodes[i - 1] + x) / 2, x]));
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
