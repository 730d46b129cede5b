// A printed figure against a computed one, in exact arithmetic.
import { Rational } from "../../../generator/algebra/rational.js";

export interface DigitComparison {
  /** Whether rounding the computed figure to the printed digits gives the printed one. */
  readonly rounds: boolean;
  /** Whether cutting it off after the printed decimals does, as many tables do. */
  readonly cuts: boolean;
  /** The part of the gap that rounding to the printed digits cannot explain. */
  readonly excess: number;
}

export function compareDigits(printed: string, computed: string): DigitComparison {
  const [, decimals = "", exponent = "0"] = /(?:\.(\d*))?(?:e(.*))?$/i.exec(printed.trim()) ?? [];
  const unit = Rational.of(10).pow(Number(exponent) - decimals.length);
  const [theirs, ours] = [printed, computed].map(Rational.ofDecimal);
  const gap = ours.sub(theirs).abs();
  const excess = gap.sub(unit.div(2));
  return {
    rounds: excess.sign <= 0,
    cuts: decimals !== "" && ours.abs().compare(theirs.abs()) >= 0 && gap.compare(unit) < 0,
    excess: Math.max(0, excess.toNumber()),
  };
}

/** How many digits a figure has, from the first that is not zero. */
export function significantDigits(printed: string): number {
  return printed.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
}
