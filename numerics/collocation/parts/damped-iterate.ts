import { startAgain } from "../start.js";
import type { Reached, Start, Workspace } from "../workspace.js";
import { distanceTo } from "./pointwise.js";

/** An earlier iterate with less weight than this is dropped from a damped one. */
const LEAST_WEIGHT = 1e-6;

/** A weighted mean of solutions, each on its own mesh. It takes shorter steps while they swing to and fro. */
export class DampedIterate<T> {
  curve: Start<T>;
  private readonly w: Workspace<T>;
  private terms: readonly { readonly weight: number; readonly curve: Start<T> }[];
  /** The last two solutions, the latest first. */
  private images: readonly Start<T>[] = [];
  private damping = 1;

  constructor(w: Workspace<T>, start: Start<T>) {
    this.w = w;
    this.curve = start;
    this.terms = [{ weight: 1, curve: start }];
  }

  moveTowards(solution: Reached<T>, isConverging: boolean): void {
    const { w } = this;
    const { real } = w;
    const image = startAgain(w, solution.spline);
    const [last, beforeLast] = this.images;
    const swings =
      beforeLast && distanceTo(w, solution, beforeLast) < distanceTo(w, solution, last) / 2;
    this.damping = isConverging
      ? Math.min(1, 4 * this.damping)
      : swings
        ? this.damping / 2
        : this.damping;
    this.images = [image, last];
    const earlier = this.terms.map(({ weight, curve }) => ({
      weight: weight * (1 - this.damping),
      curve,
    }));
    const terms = [
      { weight: this.damping, curve: image },
      ...earlier.filter(({ weight }) => weight > LEAST_WEIGHT),
    ];
    const total = terms.reduce((sum, { weight }) => sum + weight, 0);
    this.terms = terms;
    this.curve = {
      nodes: image.nodes,
      value: (j, derivative, x) =>
        terms.reduce(
          (sum, { weight, curve }) =>
            real.add(sum, real.mul(real.fromDouble(weight / total), curve.value(j, derivative, x))),
          real.zero,
        ),
    };
  }
}
