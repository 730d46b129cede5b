import { quotientAsNumber } from "../big-float.js";
import { erf } from "../float64-functions.js";
import type { Tape, TapeFunction } from "./tape.js";

/** Doubles, each with a bound on its error. Bounds count in units of `ROUNDING_UNIT`. */
export interface BoundedDoubles {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

export const ROUNDING_UNIT = 2 ** -53;
/** Below this, a double is rounded as coarsely as one of this size. */
const LEAST_NORMAL_DOUBLE = 2 ** -1022;

export function boundedDoubles(length: number): BoundedDoubles {
  return { values: new Float64Array(length), errors: new Float64Array(length) };
}

type SlopedFunction = readonly [(a: number) => number, (a: number, value: number) => number];

/** Each function, with a bound on the size of its derivative. */
const SLOPED_FUNCTIONS: Record<TapeFunction, SlopedFunction> = {
  sin: [Math.sin, () => 1],
  cos: [Math.cos, (a) => Math.min(1, Math.abs(a))],
  tan: [Math.tan, (_, value) => 1 + value * value],
  asin: [Math.asin, (a) => 1 / Math.sqrt(1 - a * a)],
  acos: [Math.acos, (a) => 1 / Math.sqrt(1 - a * a)],
  atan: [Math.atan, (a) => 1 / (1 + a * a)],
  sinh: [Math.sinh, (_, value) => 1 + Math.abs(value)],
  cosh: [Math.cosh, (a, value) => value * Math.min(1, Math.abs(a))],
  tanh: [Math.tanh, (_, value) => 1 - value * value],
  asinh: [Math.asinh, (a) => 1 / Math.hypot(1, a)],
  acosh: [Math.acosh, (a) => 1 / Math.sqrt(a * a - 1)],
  atanh: [Math.atanh, (a) => 1 / (1 - a * a)],
  exp: [Math.exp, (_, value) => value],
  log: [Math.log, (a) => 1 / a],
  sqrt: [Math.sqrt, (_, value) => 0.5 / value],
  abs: [Math.abs, () => 1],
  erf: [erf, (a) => 2 * Math.exp(-a * a)],
};

/** Replays a tape in doubles, with a running bound on each step's error. */
export class FloatTape implements BoundedDoubles {
  readonly tape: Tape;
  /** By step. The caller sets those of the inputs. */
  readonly values: Float64Array;
  readonly errors: Float64Array;
  private readonly computed: Tape["steps"];
  /** Those that must be repeated when only the first input has changed. */
  private readonly varying: Tape["steps"];
  /** By step. */
  private readonly functions: readonly SlopedFunction[];
  private hasRun = false;

  constructor(tape: Tape) {
    this.tape = tape;
    this.values = new Float64Array(tape.steps.length);
    this.errors = new Float64Array(tape.steps.length);
    for (const { operation, index, constant } of tape.steps) {
      if (!constant && operation !== "pi") continue;
      const value = constant ? quotientAsNumber(...constant) : Math.PI;
      this.values[index] = value;
      this.errors[index] =
        constant?.[1] === 1n && Number.isSafeInteger(value) ? 0 : Math.abs(value);
    }
    this.computed = tape.steps.filter((s) => !["input", "constant", "pi"].includes(s.operation));
    this.varying = this.computed.filter(({ varies }) => varies);
    this.functions = tape.steps.map((s) => SLOPED_FUNCTIONS[s.operation as TapeFunction]);
  }

  /**
   * Runs at a first input with this error, and further inputs that are exact. Returns whether
   * those are new.
   */
  run(first: number, firstError: number, others: readonly number[]): boolean {
    const { values, errors } = this;
    values[0] = first;
    errors[0] = firstError;
    let areNew = !this.hasRun;
    for (let i = 0; i < others.length; i++) {
      areNew ||= values[i + 1] !== others[i];
      values[i + 1] = others[i];
    }
    this.hasRun = true;
    this.replay(areNew ? this.computed : this.varying);
    return areNew;
  }

  private replay(steps: Tape["steps"]): void {
    const { values, errors, functions } = this;
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      const a = values[step.a];
      const b = values[step.b];
      const errorA = errors[step.a];
      const errorB = errors[step.b];
      let value: number;
      let error: number;
      switch (step.operation) {
        case "neg":
          values[step.index] = -a;
          errors[step.index] = errorA;
          continue;
        case "add":
        case "sub":
          value = values[step.index] = step.operation === "add" ? a + b : a - b;
          errors[step.index] = errorA + errorB + Math.abs(value);
          continue;
        case "mul":
          value = a * b;
          error = errorA * (Math.abs(b) + errorB * ROUNDING_UNIT) + errorB * Math.abs(a);
          break;
        case "div":
          value = a / b;
          // A divisor that has overflowed is only known to be large.
          error =
            Math.abs(b) === Infinity
              ? Math.abs(a) / Number.MAX_VALUE / ROUNDING_UNIT
              : (errorA + Math.abs(value) * errorB) / Math.abs(b);
          break;
        case "pow":
          value = a ** b;
          error = errorA === 0 ? 0 : Math.abs((errorA * b * value) / a);
          if (errorB !== 0 && value !== 0)
            error += Math.abs(errorB * value * Math.log(Math.abs(a)));
          break;
        default:
          value = functions[step.index][0](a);
          error = errorA === 0 ? 0 : errorA * functions[step.index][1](a, value);
      }
      const size = Math.abs(value);
      const underflows = size < LEAST_NORMAL_DOUBLE && a !== 0 && b !== 0;
      values[step.index] = value;
      errors[step.index] = error + (underflows ? LEAST_NORMAL_DOUBLE : size);
    }
  }

  /** Whether the last run took a root, power or logarithm of something that may be 0. */
  touchesBranchPoint(): boolean {
    return this.computed.some(
      ({ operation, a }) =>
        ["sqrt", "pow", "log"].includes(operation) &&
        this.tape.steps[a].varies &&
        Math.abs(this.values[a]) <= this.errors[a] * ROUNDING_UNIT,
    );
  }
}
