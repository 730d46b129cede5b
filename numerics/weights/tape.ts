// Formulas are run once, to record their operations. The record is then replayed in doubles, in
// Taylor series or in wide numbers.
import { type Elementary, FUNCTION_NAMES } from "../arithmetic.js";
import { decimalQuotient } from "../decimal.js";

/** Written once, for any arithmetic. They compute, and never compare or look at a value. */
export type Formulas = <W>(wide: Elementary<W>, ...inputs: W[]) => W[];

export type TapeFunction = (typeof FUNCTION_NAMES)[number];
type TapeOperation =
  TapeFunction | "add" | "sub" | "mul" | "div" | "neg" | "pow" | "input" | "constant" | "pi";

export interface TapeStep {
  readonly operation: TapeOperation;
  readonly index: number;
  /** The operands, as earlier steps; the same twice if there is one. For an input, its number. */
  readonly a: number;
  readonly b: number;
  readonly constant?: readonly [numerator: bigint, denominator: bigint];
  /** Whether it depends on the first input, which in a fit is x. */
  readonly varies: boolean;
}

export interface Tape {
  /** The inputs come first. */
  readonly steps: readonly TapeStep[];
  readonly outputs: readonly number[];
}

/** Whole powers up to this become products, which have a series at 0 too. */
const MULTIPLIED_POWER_LIMIT = 64n;

export function recordTape(formulas: Formulas, inputCount: number): Tape {
  const steps: TapeStep[] = [];
  const known = new Map<string, TapeStep>();
  const record = (
    operation: TapeOperation,
    [a, b]: readonly [number, number],
    varies: boolean,
    constant?: TapeStep["constant"],
  ): TapeStep => {
    const key = [operation, a, b, constant].join();
    const step = known.get(key) ?? { operation, index: steps.length, a, b, constant, varies };
    known.set(key, step);
    return (steps[step.index] = step);
  };
  const apply = (operation: TapeOperation, a: TapeStep, b: TapeStep = a): TapeStep =>
    record(operation, [a.index, b.index], a.varies || b.varies);
  const ratio = (numerator: bigint, denominator: bigint): TapeStep =>
    record("constant", [0, 0], false, [numerator, denominator]);
  const wholePower = (base: TapeStep, power: bigint): TapeStep => {
    if (power <= 1n) return power === 1n ? base : ratio(1n, 1n);
    const square = apply("mul", wholePower(base, power / 2n));
    return power % 2n === 0n ? square : apply("mul", square, base);
  };

  const inputs = Array.from({ length: inputCount }, (_, i) => record("input", [i, i], i === 0));
  const from = (value: TapeStep | number | string): TapeStep =>
    typeof value === "object" ? value : ratio(...(decimalQuotient(String(value)) ?? [0n, 0n]));
  const recorder = {
    ...Object.fromEntries([
      ...[...FUNCTION_NAMES, "neg" as const].map((f) => [f, (a: TapeStep) => apply(f, a)]),
      ...(["add", "sub", "mul", "div"] as const).map((f) => [f, apply.bind(undefined, f)]),
    ]),
    zero: ratio(0n, 1n),
    one: ratio(1n, 1n),
    pi: record("pi", [0, 0], false),
    from,
    fromDouble: from,
    ratio,
    pow(base: TapeStep, exponent: TapeStep): TapeStep {
      const [power, denominator] = exponent.constant ?? [0n, 0n];
      const multiplied = denominator === 1n && power >= 0n && power <= MULTIPLIED_POWER_LIMIT;
      return multiplied ? wholePower(base, power) : apply("pow", base, exponent);
    },
  } as Elementary<TapeStep>;
  return { steps, outputs: formulas(recorder, ...inputs).map(({ index }) => index) };
}
