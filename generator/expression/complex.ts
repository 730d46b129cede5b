// Complex arithmetic on pairs of real expressions. A part that is plainly 0 stays out of every formula.
import { Rational } from "../algebra/rational.js";
import { InputError } from "../input-error.js";
import {
  ONE,
  PI,
  ZERO,
  add,
  call,
  choice,
  div,
  isZero,
  mul,
  neg,
  num,
  pow,
  sub,
  valueOf,
} from "./build.js";
import { angleOf } from "./functions.js";
import type { Expr, FunctionName } from "./tree.js";

export type Complex = readonly [re: Expr, im: Expr];

/** A higher whole power goes by the logarithm. */
const MULTIPLIED_POWER = 64;
const TWO = num(2);
const UNIT: Complex = [ONE, ZERO];

export const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [add(a, c), add(b, d)];
export const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [sub(a, c), sub(b, d)];
export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [
  sub(mul(a, c), mul(b, d)),
  add(mul(a, d), mul(b, c)),
];
const timesI = ([a, b]: Complex): Complex => [neg(b), a];
const overI = ([a, b]: Complex): Complex => [b, neg(a)];
const scaled = ([a, b]: Complex, by: Expr): Complex => [mul(by, a), mul(by, b)];

export function squaredSize([a, b]: Complex): Expr {
  return add(pow(a, TWO), pow(b, TWO));
}

export function over(z: Complex, [c, d]: Complex): Complex {
  if (isZero(d)) return [div(z[0], c), div(z[1], c)];
  if (isZero(c)) return over(overI(z), [d, ZERO]);
  return over(times(z, [c, neg(d)]), [squaredSize([c, d]), ZERO]);
}

/** The principal branches. */
export class ComplexFunctions {
  /** 1 or −1 for a real term that never has the other sign; else 0. */
  private readonly signOf: (e: Expr) => number;

  constructor(signOf: (e: Expr) => number) {
    this.signOf = signOf;
  }

  power(z: Complex, w: Complex): Complex {
    const whole = isZero(w[1]) ? valueOf(w[0]) : undefined;
    if (isZero(z[1]) && isZero(w[1])) {
      const [[base], [p]] = [z, w];
      if (whole?.isInteger) return [pow(base, p), ZERO];
      if (whole?.equals(Rational.HALF)) return this.sqrt(z);
      const angle = mul(PI, p);
      const turned = scaled([call("cos", angle), call("sin", angle)], pow(neg(base), p));
      return this.bySign(base, turned, [pow(base, p), ZERO]);
    }
    const halves = whole?.mul(2);
    if (!whole || !halves?.isInteger || whole.abs().toNumber() > MULTIPLIED_POWER)
      return this.apply("exp", times(w, this.log(z)));
    const [base, count] = whole.isInteger
      ? [z, whole.toNumber()]
      : [this.sqrt(z), halves.toNumber()];
    const product = (n: number): Complex => {
      if (n < 2) return n === 0 ? UNIT : base;
      const half = product(n >> 1);
      return n % 2 === 0 ? times(half, half) : times(times(half, half), base);
    };
    return count < 0 ? over(UNIT, product(-count)) : product(count);
  }

  apply(name: FunctionName, z: Complex): Complex {
    const [a, b] = z;
    if (name === "sqrt") return this.sqrt(z);
    if (name === "log") return this.log(z);
    if (isZero(b) && !["asin", "acos", "acosh", "atanh"].includes(name))
      return [call(name, a), ZERO];
    const [cos, sin] = [call("cos", b), call("sin", b)];
    switch (name) {
      case "abs":
        return [isZero(a) ? call("abs", b) : call("sqrt", squaredSize(z)), ZERO];
      case "exp":
        return scaled([cos, sin], call("exp", a));
      case "expm1": {
        const versine = mul(TWO, pow(call("sin", div(b, TWO)), TWO));
        return [sub(mul(call("expm1", a), cos), versine), mul(call("exp", a), sin)];
      }
      case "sinh":
        return [mul(call("sinh", a), cos), mul(call("cosh", a), sin)];
      case "cosh":
        return [mul(call("cosh", a), cos), mul(call("sinh", a), sin)];
      case "tanh": {
        // Unlike sinh/cosh, this cannot overflow.
        const t = call("tanh", a);
        return over([mul(t, cos), sin], [cos, mul(t, sin)]);
      }
      case "cos":
        return this.apply("cosh", timesI(z));
      case "sin":
      case "tan":
      case "atan":
        return overI(this.apply(`${name}h`, timesI(z)));
      case "asinh":
        return overI(this.apply("asin", timesI(z)));
      case "asin":
        return minus([div(PI, TWO), ZERO], this.apply("acos", z));
      case "acos":
        return overI(
          this.log(plus(z, timesI(times(this.sqrt(minus(UNIT, z)), this.sqrt(plus(UNIT, z)))))),
        );
      case "acosh":
        return this.log(plus(z, times(this.sqrt(minus(z, UNIT)), this.sqrt(plus(z, UNIT)))));
      case "atanh":
        return scaled(minus(this.log(plus(UNIT, z)), this.log(minus(UNIT, z))), num(0.5));
      default:
        throw new InputError(
          `${name} takes a real argument, and this one may be complex. Use re(…) if it is not.`,
        );
    }
  }

  private log(z: Complex): Complex {
    const [a, b] = z;
    if (isZero(b)) return this.bySign(a, [call("log", neg(a)), PI], [call("log", a), ZERO]);
    return [div(call("log", squaredSize(z)), TWO), angleOf(b, a)];
  }

  /** Each formula is the one that does not cancel on its side of the imaginary axis. */
  private sqrt(z: Complex): Complex {
    const [a, b] = z;
    if (isZero(b)) return this.bySign(a, [ZERO, call("sqrt", neg(a))], [call("sqrt", a), ZERO]);
    const side = this.bySign(b, [num(-1), ZERO], UNIT)[0];
    if (isZero(a)) return scaled([ONE, side], call("sqrt", div(mul(side, b), TWO)));
    const size = call("sqrt", squaredSize(z));
    const [left, right] = [sub, add].map((join) => call("sqrt", div(join(size, a), TWO)));
    const partner = (part: Expr): Expr => div(b, mul(TWO, part));
    return this.bySign(a, scaled([partner(left), left], side), [right, partner(right)]);
  }

  private bySign(test: Expr, negative: Complex, otherwise: Complex): Complex {
    const sign = isZero(test) ? 1 : this.signOf(test);
    if (sign !== 0) return sign < 0 ? negative : otherwise;
    const part = (i: number): Expr => choice(test, "<", ZERO, negative[i], otherwise[i]);
    return [part(0), part(1)];
  }
}
