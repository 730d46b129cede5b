// The linearised equations of one interval, as blocks for the highest derivatives and terms for the states.
import type { Vector } from "../../arithmetic.js";
import type { CollocationTables, ElementLayout } from "../model.js";
import type { Sizes } from "../pieces.js";
import type { BlockKernel } from "./block-model.js";
import type { BlockPlan } from "./block-plan.js";

/** In the form that the kernel's `rightSides` takes. */
interface KnownTerms {
  readonly reads: Int32Array;
  readonly terms: Float64Array;
}

/** Where one partial derivative goes. */
interface Destination {
  /** How many times the highest derivative is integrated to give its slot. */
  readonly depth: number;
  readonly block: Float64Array;
  readonly terms: Float64Array;
  /** The slot's Taylor series has so many states, and this is the place of the first one's factors. */
  readonly states: number;
  readonly at: number;
}

export class BlockEquations {
  /** For each equation. */
  readonly known: readonly KnownTerms[];
  /** Of the interval's length. */
  readonly powers: Float64Array;
  private readonly kernel: BlockKernel;
  private readonly k: number;
  private readonly storage: Float64Array;
  private readonly destinations: readonly Destination[];
  /** The tables' integrals at the points, as blocks. */
  private readonly integrals: readonly Float64Array[];
  /** tᵠ/q! at the points, for each q in turn. */
  private readonly monomials: Float64Array;
  private readonly scales: Float64Array;

  constructor(
    { orders, slots, entries }: ElementLayout,
    { k, stateAt }: Sizes,
    { points, integrals }: CollocationTables<number>,
    { storage, blocks }: BlockPlan,
    kernel: BlockKernel,
  ) {
    const statesOf = (slot: number): number[] => {
      const [j, derivative] = slots[slot];
      const first = stateAt[j] + derivative;
      return Array.from({ length: stateAt[j + 1] - first }, (_, q) => first + q);
    };
    const read = blocks.map(() => new Set<number>());
    for (const [equation, slot] of entries) statesOf(slot).forEach((s) => read[equation].add(s));
    this.known = read.map((states) => ({
      reads: Int32Array.from(states).sort(),
      terms: new Float64Array((1 + states.size) * k),
    }));
    this.destinations = entries.map(([equation, slot]) => {
      const [j, derivative] = slots[slot];
      const { reads, terms } = this.known[equation];
      const states = statesOf(slot);
      return {
        depth: orders[j] > 0 ? orders[j] - derivative : -1,
        block: blocks[equation][j] ?? storage,
        terms,
        states: states.length,
        at: (1 + reads.indexOf(states[0])) * k,
      };
    });
    this.kernel = kernel;
    this.k = k;
    this.storage = storage;
    this.integrals = integrals.map((table) =>
      Float64Array.from({ length: k * k }, (_, i) => table[(i % k) * k + Math.floor(i / k)]),
    );
    this.powers = new Float64Array(integrals.length + 1).fill(1);
    this.monomials = new Float64Array(integrals.length * k).fill(1);
    for (let i = k; i < this.monomials.length; i++)
      this.monomials[i] = (this.monomials[i - k] * points[i % k]) / Math.floor(i / k);
    this.scales = new Float64Array(k);
  }

  /** From what the kernel's `linearise` wrote for an interval of length h. */
  assemble(h: number, a: Vector<number>): void {
    const { kernel, k, known, destinations, powers, monomials, scales } = this;
    const stride = destinations.length + known.length;
    for (let q = 1; q < powers.length; q++) powers[q] = powers[q - 1] * h;
    this.storage.fill(0);
    for (let equation = 0; equation < known.length; equation++) {
      const { terms } = known[equation];
      for (let r = 0; r < k; r++) terms[r] = a[r * stride + destinations.length + equation];
      for (let i = k; i < terms.length; i++) terms[i] = 0;
    }
    for (let entry = 0; entry < destinations.length; entry++) {
      const { depth, block, terms, states, at } = destinations[entry];
      if (depth === 0) for (let r = 0; r < k; r++) block[r * k + r] += a[r * stride + entry];
      if (depth > 0) {
        for (let r = 0; r < k; r++) scales[r] = powers[depth] * a[r * stride + entry];
        kernel.addRows(block, this.integrals[depth - 1], scales);
      }
      for (let q = 0, i = 0; q < states; q++) {
        const power = powers[q];
        for (let r = 0; r < k; r++, i++)
          terms[at + i] += power * monomials[i] * a[r * stride + entry];
      }
    }
  }
}
