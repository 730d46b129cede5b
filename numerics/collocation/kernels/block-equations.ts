// The linearised equations of one interval, as blocks for the highest derivatives and terms for the states.
import type { Vector } from "../../arithmetic.js";
import type { ElementLayout } from "../model.js";
import type { Sizes } from "../pieces.js";
import { type BlockKernel, type CouplingCode, couplingsOf } from "./block-model.js";
import type { BlockPlan } from "./block-plan.js";

/** In the form that the kernel's `rightSides` takes. */
interface KnownTerms {
  readonly reads: Int32Array;
  readonly terms: Float64Array;
}

/** What writes one coupling, and where. */
interface Destination {
  readonly write: CouplingCode;
  readonly entry: number;
  readonly block: Float64Array;
  readonly terms: Float64Array;
  readonly at: number;
}

export class BlockEquations {
  /** For each equation. */
  readonly known: readonly KnownTerms[];
  private readonly sizes: Sizes;
  private readonly destinations: readonly Destination[];
  /** The blocks that only elimination fills. */
  private readonly blanks: readonly Float64Array[];

  constructor(layout: ElementLayout, sizes: Sizes, { blocks }: BlockPlan, kernel: BlockKernel) {
    const { k, stateAt } = sizes;
    const couplings = couplingsOf(layout);
    const destinations: Destination[] = [];
    this.known = blocks.map((row, equation) => {
      const own = couplings.filter((coupling) => coupling.equation === equation);
      const read = own.map(({ component, depths }) =>
        Array.from({ length: depths[0] ?? 1 }, (_, i) => stateAt[component + 1] - 1 - i).reverse(),
      );
      const reads = Int32Array.from(read.flat());
      const terms = new Float64Array((1 + reads.length) * k);
      own.forEach(({ component, entry, kind }, c) => {
        const at = (1 + read.slice(0, c).flat().length) * k;
        const block = row[component] ?? new Float64Array(0);
        destinations.push({ write: kernel.couplings[kind], entry, block, terms, at });
      });
      return { reads, terms };
    });
    const written = new Set(destinations.map(({ block }) => block));
    this.sizes = sizes;
    this.destinations = destinations;
    this.blanks = blocks.flat().filter((block) => block.length > 0 && !written.has(block));
  }

  /** From what the kernel's `linearise` wrote for an interval of length h. */
  assemble(h: number, a: Vector<number>): void {
    const { k, entries, equations } = this.sizes;
    for (let equation = 0; equation < equations; equation++) {
      const { terms } = this.known[equation];
      for (let r = 0; r < k; r++) terms[r] = a[r * (entries + equations) + entries + equation];
    }
    for (const block of this.blanks) block.fill(0);
    for (const { write, entry, block, terms, at } of this.destinations)
      write(h, a, entry, block, terms, at);
  }
}
