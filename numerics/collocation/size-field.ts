/** How fast the wanted size may grow with distance. Neighbouring intervals then differ by e^this. */
const SIZE_SLOPE = 2;
/** Nodes that are closer could fall on the same double. */
const LEAST_ULPS = 64;
/** A size that changes by less than this share is taken as level, which avoids 0/0. */
const LEVEL_GROWTH = 1e-6;

/** The interval size that is wanted at each place, and the mesh that has it. All in doubles. */
export class SizeField {
  /** Cell i lies between edges i and i + 1. */
  readonly #edges: number[] = [];
  readonly #sizes: number[] = [];
  cells = 0;
  /** The field with its slope limited: piecewise linear, with the count of intervals so far. */
  readonly #corners: number[] = [];
  readonly #heights: number[] = [];
  readonly #counts: number[] = [];
  #cornerCount = 0;
  readonly #bounds: number[] = [];
  readonly #cornerOfEdge: number[] = [];

  begin(a: number): void {
    this.#edges[0] = a;
    this.cells = 0;
  }

  append(end: number, size: number): void {
    this.#sizes[this.cells] = size;
    this.#edges[++this.cells] = end;
  }

  /** Makes x an edge if it lies inside, and returns the number of the edge nearest to it. */
  split(x: number): number {
    const edges = this.#edges;
    const sizes = this.#sizes;
    if (x <= edges[0]) return 0;
    if (x >= edges[this.cells]) return this.cells;
    let edge = this.cells;
    for (let below = 0; edge - below > 1;) {
      const middle = (below + edge) >> 1;
      if (edges[middle] < x) below = middle;
      else edge = middle;
    }
    if (edges[edge] === x) return edge;
    for (let i = this.cells++; i >= edge; i--) {
      edges[i + 1] = edges[i];
      sizes[i] = sizes[i - 1];
    }
    edges[edge] = x;
    return edge;
  }

  /** `split` at each of some rising points, in one pass however many they are. */
  splitAll(points: readonly number[]): number[] {
    const [edges, sizes] = [this.#edges.slice(0, this.cells + 1), this.#sizes.slice(0, this.cells)];
    let cell = 0;
    this.cells = 0;
    const numbers = points.map((x) => {
      for (; cell < sizes.length && edges[cell + 1] <= x; cell++)
        this.append(edges[cell + 1], sizes[cell]);
      if (cell < sizes.length && x > this.#edges[this.cells]) this.append(x, sizes[cell]);
      return this.cells;
    });
    for (; cell < sizes.length; cell++) this.append(edges[cell + 1], sizes[cell]);
    return numbers;
  }

  limit(from: number, to: number, size: number): void {
    const first = this.split(from);
    for (let i = this.split(to) - 1; i >= first; i--)
      this.#sizes[i] = Math.min(this.#sizes[i], size);
  }

  /** Limits the slope, and counts. No edge may be added after this. */
  settle(): void {
    const edges = this.#edges;
    const sizes = this.#sizes;
    const bounds = this.#bounds;
    const cells = this.cells;
    bounds[0] = Infinity;
    for (let i = 0; i < cells; i++) {
      const least =
        LEAST_ULPS * Number.EPSILON * Math.max(Math.abs(edges[i]), Math.abs(edges[i + 1]));
      if (!(sizes[i] >= least)) sizes[i] = least;
      bounds[i] = Math.min(bounds[i], sizes[i]);
      bounds[i + 1] = Math.min(sizes[i], bounds[i] + SIZE_SLOPE * (edges[i + 1] - edges[i]));
    }
    for (let i = cells - 1; i >= 0; i--)
      bounds[i] = Math.min(bounds[i], bounds[i + 1] + SIZE_SLOPE * (edges[i + 1] - edges[i]));
    this.#corners[0] = edges[0];
    this.#heights[0] = bounds[0];
    this.#counts[0] = this.#cornerOfEdge[0] = 0;
    this.#cornerCount = 1;
    for (let i = 0; i < cells; i++) {
      const top = Math.min(
        sizes[i],
        (bounds[i] + bounds[i + 1] + SIZE_SLOPE * (edges[i + 1] - edges[i])) / 2,
      );
      this.#addCorner(edges[i] + (top - bounds[i]) / SIZE_SLOPE, top, edges[i + 1]);
      this.#addCorner(edges[i + 1] - (top - bounds[i + 1]) / SIZE_SLOPE, top, edges[i + 1]);
      this.#addCorner(edges[i + 1], bounds[i + 1], Infinity);
      this.#cornerOfEdge[i + 1] = this.#cornerCount - 1;
    }
  }

  #addCorner(x: number, height: number, before: number): void {
    const corners = this.#corners;
    const heights = this.#heights;
    const counts = this.#counts;
    const last = this.#cornerCount - 1;
    if (!(x > corners[last] && x < before)) return;
    const rise = height / heights[last] - 1;
    const mean = Math.abs(rise) < LEVEL_GROWTH ? 1 : Math.log(height / heights[last]) / rise;
    corners[last + 1] = x;
    heights[last + 1] = height;
    counts[last + 1] = counts[last] + (mean * (x - corners[last])) / heights[last];
    this.#cornerCount++;
  }

  /** ∫ dx/size between two edges. */
  count(from: number, to: number): number {
    return this.#counts[this.#cornerOfEdge[to]] - this.#counts[this.#cornerOfEdge[from]];
  }

  /** Appends the nodes that cut the part between two edges into so many equal counts, but none twice. */
  place(from: number, to: number, intervals: number, nodes: number[]): void {
    const corners = this.#corners;
    const heights = this.#heights;
    const counts = this.#counts;
    let corner = this.#cornerOfEdge[from];
    let last = this.#edges[from];
    const start = counts[corner];
    const share = this.count(from, to) / intervals;
    for (let i = 1; i < intervals; i++) {
      const wanted = start + i * share;
      while (counts[corner + 1] < wanted) corner++;
      // From the end with the smaller size, which may be far below the rounding of the other end.
      const near = heights[corner + 1] < heights[corner] ? corner + 1 : corner;
      const rest = wanted - counts[near];
      const growth =
        (rest * (heights[corner + 1] - heights[corner])) / (corners[corner + 1] - corners[corner]);
      const stretch = Math.abs(growth) < LEVEL_GROWTH ? 1 : Math.expm1(growth) / growth;
      const x = corners[near] + heights[near] * rest * stretch;
      if (x > last && x < this.#edges[to]) nodes.push((last = x));
    }
  }
}
