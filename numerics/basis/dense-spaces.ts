// Bases whose functions all span the whole interval.
import type { Arithmetic } from "../arithmetic.js";
import { denseProfile } from "../envelope.js";
import { type Interval, jetOf, jetProduct, pointAt } from "./polynomials.js";
import { type Space, plainFunctional } from "./space.js";

/** The derivatives 0 … highest of each function, at a point. */
export type Jets<T> = (x: T, highest: number) => (readonly T[])[];

export function denseSpace<T>(
  real: Arithmetic<T>,
  interval: Interval<T>,
  size: number,
  jets: Jets<T>,
): Space<T> {
  return {
    size,
    dense: true,
    at(x, highest) {
      const table = jets(x, highest);
      return Array.from({ length: highest + 1 }, (_, d) =>
        plainFunctional(table.map((jet) => jet[d])),
      );
    },
    fit(f) {
      const [matrix, values] = [real.matrix(denseProfile(size)), real.vector(size)];
      for (let i = 0; i < size; i++) {
        const x = pointAt(
          real,
          interval,
          real.fromDouble(Math.sin((Math.PI * (i + 0.5)) / (2 * size)) ** 2),
        );
        jets(x, 0).forEach(([value], j) => (matrix.entries[matrix.rowStart[i] + j] = value));
        values[i] = f(x);
      }
      if (matrix.factor() >= 0) return Array.from(values, () => real.zero);
      matrix.solve(values);
      return Array.from(values);
    },
  };
}

/** The derivatives of the basis's own variable s(x), as far as they are not zero. */
export type Mapping<T> = (x: T) => readonly T[];

/** Polynomials in an affine s, given by their coefficients. */
export function listedJets<T>(
  real: Arithmetic<T>,
  polynomials: readonly (readonly T[])[],
  size: number,
  mapping: Mapping<T>,
): Jets<T> {
  return (x, highest) => {
    const [s, rate] = mapping(x);
    return polynomials
      .slice(0, size)
      .map((polynomial) => jetOf(real, polynomial, s, highest, rate));
  };
}

function unitJet<T>(real: Arithmetic<T>, highest: number): T[] {
  return Array.from({ length: highest + 1 }, (_, d) => (d === 0 ? real.one : real.zero));
}

/** P_0 = 1 and P_(j+1) = A s P_j − C P_(j−1), where `step` gives A and C for j. */
export function recurrenceJets<T>(
  real: Arithmetic<T>,
  step: (j: T) => readonly [T, T],
  size: number,
  mapping: Mapping<T>,
): Jets<T> {
  const steps = Array.from({ length: size - 1 }, (_, j) => step(real.from(j)));
  return (x, highest) => {
    const [s, jets] = [mapping(x), [unitJet(real, highest)]];
    steps.forEach(([A, C], j) => {
      jets.push(
        jetProduct(real, s, jets[j]).map((value, d) =>
          real.sub(real.mul(A, value), j === 0 ? real.zero : real.mul(C, jets[j - 1][d])),
        ),
      );
    });
    return jets;
  };
}

/** By de Casteljau's recurrence, in an s that runs from 0 to 1. */
export function bernsteinJets<T>(real: Arithmetic<T>, size: number, mapping: Mapping<T>): Jets<T> {
  return (x, highest) => {
    const s = mapping(x);
    const rest = [real.sub(real.one, s[0]), real.neg(s[1])];
    let jets = [unitJet(real, highest)];
    while (jets.length < size) {
      const [stay, move] = [rest, s].map((factor) =>
        jets.map((jet) => jetProduct(real, factor, jet)),
      );
      jets = [...stay, undefined].map((jet, i) =>
        jet && i > 0
          ? jet.map((value, d) => real.add(value, move[i - 1][d]))
          : (jet ?? move[i - 1]),
      );
    }
    return jets;
  };
}
