// Features and breakpoints that have no closed form. Enclosures find them all, however narrow.
import { float64Scalars } from "../../float64.js";
import { failed } from "../../outcome.js";
import { type Enclosure, bracketZeros, signChange, zerosOnGrid } from "../../zeros.js";
import { place } from "../failures.js";
import type { Blur, Part } from "../workspace.js";
import { type Feature, WIDE_FEATURE, tooMany, withFeatures } from "./features.js";

/** A term in x alone: its enclosure, its value, and what its kind of search needs to know of it. */
export type SearchedTerm<T> = readonly [enclose: Enclosure, value: (x: T) => T, flag: boolean];

/** Whether an argument's slope shows that it has no narrow feature between a and b. */
export function isGentle(
  enclose: Enclosure,
  relative: boolean,
  [from, to]: readonly number[],
  length: number,
): boolean {
  const [[low, high], slope] = enclose([from, to]);
  return (
    Math.max(-slope[0], slope[1]) * WIDE_FEATURE * length <= (relative ? Math.max(low, -high) : 1)
  );
}

/** The flag says that the argument is relative. */
export function searchedFeatures<T, P>(list: (p: P) => SearchedTerm<T>[]): Part<T, P> {
  return {
    survey(w, domain) {
      const [a, b] = domain.stations.map(w.real.toNumber);
      const found: Feature<T>[] = [];
      for (const [enclose, argument, relative] of list(domain.p)) {
        if (isGentle(enclose, relative, [a, b], domain.length)) continue;
        for (const end of domain.stations.slice(0, 2)) found.push([end, argument, relative]);
        for (const derivative of [0, 1]) {
          const brackets = bracketZeros(enclose, derivative, a, b);
          if (!brackets) return tooMany();
          const f = (x: number): number => {
            const [low, high] = enclose([x, x])[derivative];
            return (low + high) / 2;
          };
          for (const { from, to } of brackets) {
            if (f(from) * f(to) <= 0)
              found.push([
                w.real.fromDouble(signChange(float64Scalars, f, from, to)),
                argument,
                relative,
              ]);
          }
        }
      }
      return withFeatures(w, domain, found);
    },
  };
}

/** The flag says that a term jumps where the test is zero. If not, it only has a kink. */
export function searchedBreakpoints<T, P>(list: (p: P) => SearchedTerm<T>[]): Part<T, P> {
  return {
    survey(w, domain) {
      const { real } = w;
      const [a, b] = domain.stations;
      const [pins, blurs]: [T[], Blur<T>[]] = [[], []];
      for (const [enclose, test, jumps] of list(domain.p)) {
        const brackets = bracketZeros(enclose, 0, real.toNumber(a), real.toNumber(b));
        if (!brackets) return tooMany();
        const blurred = brackets.find((bracket) => bracket.blurred);
        if (blurred && jumps && real.bits <= 53) {
          const reason = `Near ${place(w, blurred.from)}, round-off hides whether a test holds.`;
          return failed("precision", reason, blurred.from);
        }
        // Between the brackets the sign is certain, so their ends make a grid that misses nothing.
        const inner = brackets.flatMap(({ from, to }) => [
          2 * from - to,
          from,
          (from + to) / 2,
          to,
          2 * to - from,
        ]);
        const grid = [...new Set(inner)].sort((x, y) => x - y).map(real.fromDouble);
        const inside = (x: T): boolean => real.compare(x, a) > 0 && real.compare(x, b) < 0;
        const { crossings, dips } = zerosOnGrid(real, test, [a, ...grid.filter(inside), b]);
        // A test that only touches zero may still leave a kink, as in sqrt(abs(x^2)).
        const touches = dips.filter((x) => real.compare(test(x), real.zero) === 0);
        for (const at of [...crossings, ...touches].filter(inside)) {
          pins.push(at);
          const x = real.toNumber(at);
          const [[low, high], [slope]] = enclose([x, x]);
          const by = ((high - low) / Math.abs(2 * slope) / Number.EPSILON || 0) + Math.abs(x);
          if (jumps) blurs.push([at, Math.min(by, domain.length / Number.EPSILON), false]);
        }
      }
      return {
        ...domain,
        stations: [...domain.stations, ...pins],
        blurs: [...domain.blurs, ...blurs],
      };
    },
  };
}
