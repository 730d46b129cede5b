// The mesh that a solution is compared on. Halving would keep every knot, and so a term that
// looks constant on the knots, such as cos(4πnx), would fool both meshes alike.
import type { Scalars } from "../arithmetic.js";
import type { Outcome } from "../outcome.js";
import { answering } from "../request.js";
import type { MeshChecks, MeshChoice, MeshSolver } from "./model.js";

/**
 * On about `target` intervals, sharing as few knots with the first mesh as the breakpoints allow.
 * Undefined if the scheme takes no such mesh.
 */
export function onSecondMesh<T, P, Unknown extends string>(
  real: Scalars<T>,
  { order, grain }: MeshChecks<T, P, Unknown>,
  { n, nodes }: MeshChoice<T> & { readonly n: number },
  target: number,
  solveOn: MeshSolver<T, Unknown>,
): { size: number; outcome: Outcome<T, Unknown> } | undefined {
  for (const size of order === undefined ? [target] : unalignedSizes(n, target, grain)) {
    const mesh = { n: size, ...(nodes && { nodes: resampled(real, nodes, size) }) };
    // A size beyond the scheme's limit is no fault of the request.
    const outcome = answering(() => solveOn(mesh));
    if (outcome.status === "solved" || outcome.cause !== "bad-input") return { size, outcome };
  }
  return undefined;
}

/** Sizes from `target` up, on the same side of n, by their rising greatest common divisor with n. */
function* unalignedSizes(n: number, target: number, grain: number): Generator<number> {
  const least = commonDivisor(n, grain);
  for (let shared = least; shared <= n; shared += least) {
    if (n % shared !== 0) continue;
    let size = shared * Math.ceil(target / shared);
    while (commonDivisor(size, n) !== shared) size += shared;
    if (target > n || size < n) yield size;
  }
}

function commonDivisor(p: number, q: number): number {
  return q === 0 ? p : commonDivisor(q, p % q);
}

/** A mesh of another size that is dense where this one is. */
function resampled<T>(
  real: Scalars<T>,
  nodes: readonly (T | number | string)[],
  size: number,
): T[] {
  const n = nodes.length - 1;
  return Array.from({ length: size + 1 }, (_, j) => {
    const [step, rest] = [Math.floor((j * n) / size), (j * n) % size];
    const left = real.from(nodes[step]);
    if (rest === 0) return left;
    const length = real.sub(real.from(nodes[step + 1]), left);
    return real.add(left, real.mul(length, real.fromDouble(rest / size)));
  });
}
