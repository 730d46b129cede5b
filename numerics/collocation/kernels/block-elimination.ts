// Carries a system's columns across an interval in float64, by LU on blocks and without pivoting.
import type { Vector } from "../../arithmetic.js";
import type { ElementKernel, ElementLayout } from "../model.js";
import { type Sizes, sizesOf } from "../pieces.js";
import { BlockEquations } from "./block-equations.js";
import type { BlockKernel, EndCode } from "./block-model.js";
import { type BlockPlan, planBlocks } from "./block-plan.js";

/**
 * Every cycle of couplings ends on a pivot block, so the growth of those does not depend on the units.
 * Beyond this, digits may have been lost, and the result is checked.
 */
const TRUSTED_GROWTH = 100;
/** A result is as good as pivoting's if its residuals are within so many units of their terms' round-off. */
const RESIDUAL_UNITS = 64;

/** The kernel's `propagate`. It declines if the result proves inaccurate. */
export function blockElimination(
  layout: ElementLayout,
  k: number,
  kernel: BlockKernel,
): NonNullable<ElementKernel<number, unknown>["propagate"]> {
  let blocks: BlockElimination | undefined;
  return (h, a, columns, from, to, count) =>
    (blocks ??= new BlockElimination(layout, k, kernel)).carry(h, a, columns, from, to, count);
}

class BlockElimination {
  private readonly kernel: BlockKernel;
  private readonly sizes: Sizes;
  private readonly columnSize: number;
  private readonly plan: BlockPlan;
  private readonly equations: BlockEquations;
  /** For each function. */
  private readonly ends: readonly EndCode[];
  /** For each pivot block, the size that it may grow to. */
  private readonly limits: Float64Array;
  /** Two columns. */
  private readonly probe: Float64Array;

  constructor(layout: ElementLayout, k: number, kernel: BlockKernel) {
    this.kernel = kernel;
    this.sizes = sizesOf(layout, k);
    this.columnSize = this.sizes.states + this.sizes.equations * k;
    this.plan = planBlocks(layout, k);
    this.equations = new BlockEquations(layout, this.sizes, this.plan, kernel);
    const orders = layout.orders.slice(0, this.sizes.equations);
    this.ends = orders.map((order) => kernel.ends[[...new Set(orders)].indexOf(order)]);
    this.limits = new Float64Array(this.sizes.equations);
    this.probe = new Float64Array(2 * this.columnSize);
  }

  carry(
    h: number,
    a: Vector<number>,
    columns: Vector<number>,
    from: number,
    to: number,
    count: number,
  ): boolean {
    this.equations.assemble(h, a);
    const trusted = this.factor();
    this.writeRightSides(columns, from, count);
    this.substitute(columns, from + this.sizes.states, count);
    if (!trusted) {
      this.equations.assemble(h, a);
      if (!this.satisfies(columns, from, count)) return false;
    }
    this.writeEnds(h, columns, from, to, count);
    return true;
  }

  /** Says whether the growth was small. */
  private factor(): boolean {
    const { kernel, limits } = this;
    const { steps, blocks } = this.plan;
    const { k } = this.sizes;
    let trusted = true;
    for (let j = 0; j < limits.length; j++)
      limits[j] = TRUSTED_GROWTH * diagonalSize(blocks[j][j], k);
    for (const { block: pivot, plain, below, right } of steps) {
      if (!plain && !kernel.factor(pivot)) trusted = false;
      for (const { index: j, block: upper } of right) {
        (plain ? kernel.divide : kernel.solve)(pivot, upper, 0, k, k);
        for (const { index: i, block: lower } of below) {
          kernel.subtract(lower, upper, 0, blocks[i][j], 0, k, k);
          if (i === j && !(diagonalSize(blocks[j][j], k) < limits[j])) trusted = false;
        }
      }
    }
    return trusted;
  }

  private writeRightSides(columns: Vector<number>, from: number, count: number): void {
    const { known } = this.equations;
    const { k, states } = this.sizes;
    for (let equation = 0, to = from + states; equation < known.length; equation++, to += k) {
      const { terms, reads } = known[equation];
      this.kernel.rightSides(terms, reads, columns, from, to, this.columnSize, count);
    }
  }

  /** Turns the right sides, which begin at `at` in the first column, into the highest derivatives. */
  private substitute(columns: Vector<number>, at: number, count: number): void {
    const { kernel, columnSize } = this;
    const { steps } = this.plan;
    const { k } = this.sizes;
    for (const { index, block: pivot, plain, below } of steps) {
      const own = at + index * k;
      (plain ? kernel.divide : kernel.solve)(pivot, columns, own, columnSize, count);
      for (const { index: i, block } of below)
        kernel.subtract(block, columns, own, columns, at + i * k, columnSize, count);
    }
    for (let step = steps.length - 2; step >= 0; step--) {
      const own = at + steps[step].index * k;
      for (const { index: j, block } of steps[step].right)
        kernel.subtract(block, columns, at + j * k, columns, own, columnSize, count);
    }
  }

  /** Whether a mixture of the columns solves the assembled equations. */
  private satisfies(columns: Vector<number>, from: number, count: number): boolean {
    const { probe, columnSize } = this;
    const { k, states } = this.sizes;
    for (let i = 0; i < columnSize; i++) {
      let sum = 0;
      // Unlike amounts keep symmetric columns from cancelling.
      for (let c = 0; c < count; c++) sum += columns[from + c * columnSize + i] / (1 + c);
      probe[i] = probe[columnSize + i] = sum;
    }
    this.writeRightSides(probe, columnSize, 1);
    return this.plan.blocks.every((row, equation) => {
      let [residual, size] = [0, 0];
      for (let r = 0; r < k; r++) {
        let rest = probe[columnSize + states + equation * k + r];
        let terms = Math.abs(rest);
        for (let j = 0; j < row.length; j++) {
          for (let i = r, at = states + j * k, block = row[j]; i < block.length; i += k, at++) {
            rest -= block[i] * probe[at];
            terms += Math.abs(block[i] * probe[at]);
          }
        }
        residual = Math.max(residual, Math.abs(rest));
        size = Math.max(size, terms);
      }
      return residual <= RESIDUAL_UNITS * Number.EPSILON * size;
    });
  }

  private writeEnds(
    h: number,
    columns: Vector<number>,
    from: number,
    to: number,
    count: number,
  ): void {
    const { ends, columnSize } = this;
    const { k, states, stateAt, equations } = this.sizes;
    for (let j = 0, highest = from + states; j < equations; j++, highest += k)
      ends[j](h, columns, from + stateAt[j], highest, to + stateAt[j], columnSize, count);
    const end = count * columnSize;
    for (let constant = stateAt[equations]; constant < states; constant++)
      for (let at = constant; at < end; at += columnSize) columns[to + at] = columns[from + at];
  }
}

function diagonalSize(block: Float64Array, k: number): number {
  let sum = 0;
  for (let i = 0; i < block.length; i += k + 1) sum += Math.abs(block[i]);
  return sum;
}
