// The conditions that a formula's weights meet, written out for a reader.
import { type Form, type Term, isOfEquation } from "../derive/relation.js";
import { stepPower } from "../derive/typeset.js";
import {
  ONE,
  ZERO,
  add,
  fromPolynomial,
  mul,
  num,
  pow,
  sub,
  substituteSymbols,
  sum,
  symbol,
} from "../expression/build.js";
import { toText } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { range } from "../lists.js";
import { derivativeInX, operatorOf, unmarked } from "./context.js";
import { positionOf } from "./frame.js";
import type { Context, Frame, Tests } from "./rule.js";
import { isShiftInvariant } from "./spaces.js";

/** For each test, its name and the form's value on it. Powers of x are taken about x[0], in units of h. */
export function conditionsOf(
  form: Form,
  { count, functions, knots = [], green }: Tests,
  frame: Frame | undefined,
  context: Context,
): [label: string, value: Expr][] {
  const x = symbol("x");
  const h = functions ? symbol("h") : ONE;
  const origin =
    functions && (context.operator || !isShiftInvariant(functions, context)) ? x : ZERO;
  const position = ({ at }: Pick<Term, "at">): Expr =>
    fromPolynomial(positionOf(at, frame, context));
  const sample = (shape: Expr, item: Term, start: Expr): Expr => {
    const { operator, m } = context;
    const value =
      operator && isOfEquation(item, m)
        ? sum(
            operatorOf(operator, item.derivative - m).map((c, d) =>
              mul(c, derivativeInX(shape, d)),
            ),
          )
        : derivativeInX(shape, item.derivative);
    const point = add(origin, mul(sub(position(item), start), h));
    return mul(
      mul(fromPolynomial(item.weight), functions ? stepPower(item.derivative) : ONE),
      substituteSymbols(value, new Map([["x", point]])),
    );
  };
  const shapes = functions ?? range(0, count - 1).map((degree) => pow(x, num(degree)));
  const last = functions && green ? green : shapes[count - 1];
  return [
    ...shapes.map((shape): [string, Expr] => [
      toText(unmarked(shape)),
      unmarked(sum(form.map((item) => sample(shape, item, ZERO)))),
    ]),
    ...knots.map((at): [string, Expr] => [
      `the piece that starts at x[${at}]`,
      unmarked(
        sum(
          form
            .filter((item) => item.at.compare(at) > 0)
            .map((item) => sample(last, item, position({ at }))),
        ),
      ),
    ]),
  ];
}
