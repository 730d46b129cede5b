// A cluster's eigenvalues on one mesh, by Rayleigh quotient iteration. Each member is kept clear of
// the earlier ones, so that none is found twice, however close they are.
import { type Scalars, type Vector, sizeOf } from "../arithmetic.js";
import { type Failure, failed } from "../outcome.js";
import { scatterFrom } from "../scatter.js";
import type { Cluster, Pencil } from "./model.js";

/** A shift stays so many units of round-off from its eigenvalue, so that round-off cannot tell a double's modes apart. */
const STANDOFF_UNITS = 256;
/** A mixture of a cluster's modes takes some steps to tip towards one. */
const QUOTIENT_STEPS = 60;
/** A residual below ε to this power that has not halved in so many steps is round-off. */
const QUOTIENT_NOISE = { power: 0.55, steps: 3 };
/** Far from symmetry, a shift may amplify a vector greatly that is no mode. A mode also keeps its direction, to this angle. */
const MODE_ANGLE = 0.1;

export interface Settled<T> {
  readonly value: T;
  /** The pencil's vector, and a bound on what the iteration has left of the value's error. */
  readonly vector: Vector<T>;
  readonly residual: number;
}

/** `onMode` is called while the pencil's latest solution is that member's mode. */
export function settleCluster<T>(
  pencil: Pencil<T>,
  cluster: Cluster,
  starts: readonly T[],
  onMode: (member: Settled<T>) => void,
): Failure | undefined {
  const earlier: Vector<T>[] = [];
  for (const start of starts) {
    const member = settleMember(pencil, cluster, start, earlier);
    if ("status" in member) return member;
    earlier.push(member.vector);
    onMode(member);
  }
  return undefined;
}

function settleMember<T>(
  pencil: Pencil<T>,
  { low, high, room, noise = 0 }: Cluster,
  start: T,
  earlier: readonly Vector<T>[],
): Settled<T> | Failure {
  const { real, size } = pencil;
  const scale = Math.max(Math.abs(low), Math.abs(high), room);
  const standoff = real.epsilon * (STANDOFF_UNITS * scale + noise);
  let [vector, image] = [real.vector(size), real.vector(size)];
  const next = scatterFrom(earlier.length);
  for (let i = 0; i < size; i++) vector[i] = real.fromDouble(next());
  let value = start;
  for (let step = 0, least = Infinity, idle = 0; step < QUOTIENT_STEPS; step++) {
    const shift = real.add(value, real.fromDouble((1 + idle) * standoff));
    const trouble = pencil.invert(shift, vector, image);
    if (trouble) return trouble;
    for (const other of earlier) removeAlong(real, image, other);
    const quotient = real.div(
      innerProduct(real, image, vector),
      innerProduct(real, vector, vector),
    );
    const residual = residualOf(real, image, quotient, vector);
    const largest = real.maxAbs(image, 0, size, 1);
    if (!(largest > 0 && largest < Infinity)) break;
    const factor = real.fromDouble(1 / largest);
    for (let i = 0; i < size; i++) image[i] = real.mul(image[i], factor);
    [vector, image] = [image, vector];
    // The first vector is no mode, and its quotient means nothing.
    if (step === 0) continue;
    const found = real.sub(shift, real.div(real.one, quotient));
    idle = residual < least / 2 ? 0 : idle + 1;
    least = Math.min(least, residual);
    const isNoise =
      idle >= QUOTIENT_NOISE.steps && residual < real.epsilon ** QUOTIENT_NOISE.power * scale;
    const isMode = residual * sizeOf(real, quotient) < MODE_ANGLE;
    if ((residual <= standoff && isMode) || isNoise) return { value: found, vector, residual };
    // A quotient may stray while the vector is still a mixture, and would then lead to a neighbour.
    const strays = Math.max(low - real.toNumber(found), real.toNumber(found) - high);
    if (strays < room / 4 || residual < strays / 4) value = found;
  }
  return failed("no-convergence", "Inverse iteration does not settle on a real eigenvalue.");
}

export function innerProduct<T>(real: Scalars<T>, a: Vector<T>, b: Vector<T>): T {
  let sum = real.zero;
  for (let i = 0; i < a.length; i++) sum = real.add(sum, real.mul(a[i], b[i]));
  return sum;
}

function removeAlong<T>(real: Scalars<T>, target: Vector<T>, other: Vector<T>): void {
  const amount = real.div(innerProduct(real, target, other), innerProduct(real, other, other));
  for (let i = 0; i < target.length; i++)
    target[i] = real.sub(target[i], real.mul(amount, other[i]));
}

/** |image − μ vector| / (μ² |vector|), which is the angle between the two times the shift's distance. */
function residualOf<T>(real: Scalars<T>, image: Vector<T>, quotient: T, vector: Vector<T>): number {
  let [gap, size] = [0, 0];
  for (let i = 0; i < image.length; i++) {
    gap = Math.max(gap, Math.abs(real.toNumber(real.sub(image[i], real.mul(quotient, vector[i])))));
    size = Math.max(size, Math.abs(real.toNumber(vector[i])));
  }
  const mu = Math.abs(real.toNumber(quotient));
  return gap / mu / mu / size;
}
