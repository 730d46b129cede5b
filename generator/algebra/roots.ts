// Where a polynomial's roots lie, decided without computing them.
import { Rational } from "./rational.js";
import {
  type Univariate,
  derivativeOf,
  divided,
  plus,
  primitive,
  times,
  trimmed,
} from "./univariate.js";

/** Numbers of roots, by their place against the unit circle. */
export interface CircleCounts {
  readonly inside: number;
  readonly on: number;
  readonly outside: number;
}

/** The roots that have one multiplicity. The counts take each of them once. */
export interface RootGroup extends CircleCounts {
  /** Has exactly these roots, all simple. */
  readonly factor: Univariate;
  readonly multiplicity: number;
}

/** The square-free factorisation: each gcd with the derivative lowers every multiplicity by one. */
export function rootGroups(polynomial: Univariate): RootGroup[] {
  // Entry k has a simple root wherever the multiplicity is above k.
  const layers: Univariate[] = [];
  for (let rest = primitive(polynomial); rest.length > 1;) {
    const repeated = commonFactor(rest, derivativeOf(rest));
    layers.push(divided(rest, repeated).quotient);
    rest = repeated;
  }
  return layers
    .map((layer, k) => ({
      factor: primitive(divided(layer, layers[k + 1] ?? [Rational.ONE]).quotient),
      multiplicity: k + 1,
    }))
    .filter(({ factor }) => factor.length > 1)
    .map((group) => ({ ...group, ...simpleRootCounts(group.factor) }));
}

export function commonFactor(first: Univariate, second: Univariate): Univariate {
  return lastOf(sturmChain(first, second));
}

/** Each root counts as often as its multiplicity. */
export function circleCounts(groups: readonly RootGroup[]): CircleCounts {
  const total = (place: keyof CircleCounts): number =>
    groups.reduce((sum, group) => sum + group.multiplicity * group[place], 0);
  return { inside: total("inside"), on: total("on"), outside: total("outside") };
}

/**
 * Routh and Hurwitz's count. With z = (1 + w)/(1 − w), the disc becomes the left half-plane. Along
 * w = iy the polynomial is A(y) + i B(y), and turns by π for each root to the left and by −π for
 * each to the right. The roots on the axis are the real ones that A and B share.
 */
function simpleRootCounts(polynomial: Univariate): CircleCounts {
  const mapped = onHalfPlane(polynomial);
  const degree = mapped.length - 1;
  // The part of full degree comes first.
  const [major, minor] = [degree, degree + 1].map((parity) =>
    mapped.map((coefficient, power) =>
      (power + parity) % 2 === 0 ? coefficient.mul(power % 4 < 2 ? 1 : -1) : Rational.ZERO,
    ),
  );
  const chain = sturmChain(major, minor);
  const excessInside = cauchyIndex(chain) * (degree % 2 === 0 ? -1 : 1);
  const shared = lastOf(chain);
  const off = degree - cauchyIndex(sturmChain(shared, derivativeOf(shared)));
  // A root at −1 has gone to infinity, so it is in neither half-plane.
  return {
    inside: (off + excessInside) / 2,
    on: polynomial.length - 1 - off,
    outside: (off - excessInside) / 2,
  };
}

/** (1 − w)^degree p((1 + w)/(1 − w)), by Horner's rule. */
function onHalfPlane(polynomial: Univariate): Univariate {
  const [above, below] = [1, -1].map((sign) => [Rational.ONE, Rational.of(sign)]);
  let [mapped, power]: Univariate[] = [[], [Rational.ONE]];
  for (const coefficient of polynomial.toReversed()) {
    mapped = plus(times(above, mapped), times([coefficient], power));
    power = times(below, power);
  }
  return trimmed(mapped);
}

/** Euclid's remainders with their signs changed, each up to a positive factor. The last is the gcd. */
function sturmChain(first: Univariate, second: Univariate): Univariate[] {
  const chain = [primitive(first)];
  for (let next = primitive(second); next.length > 0;) {
    const before = lastOf(chain);
    chain.push(next);
    // With this factor the division stays in whole numbers.
    const scale = lastOf(next)
      .abs()
      .pow(Math.max(0, before.length - next.length + 1));
    next = primitive(divided(times([scale.neg()], before), next).remainder);
  }
  return chain;
}

/** Of second/first over the real line: jumps from −∞ to ∞, less those from ∞ to −∞. */
function cauchyIndex(chain: readonly Univariate[]): number {
  const changesAt = (end: number): number =>
    chain
      .map((member) => lastOf(member).sign * end ** (member.length - 1))
      .filter((sign, i, signs) => i > 0 && sign !== signs[i - 1]).length;
  return changesAt(-1) - changesAt(1);
}

function lastOf<Item>(list: readonly Item[]): Item {
  return list[list.length - 1];
}
