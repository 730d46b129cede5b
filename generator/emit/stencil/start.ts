// Where Newton's method starts.
import { isZero, mul } from "../../expression/build.js";
import { derivativeAlong } from "../../expression/derivative.js";
import { firstGuess } from "../../problem/first-guess.js";
import { ENDS } from "../../problem/problem.js";
import { conditionsAt, pinnedBy } from "../../problem/structure.js";
import type { Statement } from "../code/nodes.js";
import { assign, loop, when } from "../code/statements.js";
import { invoke, load } from "../code/values.js";
import { GUESS, type ProblemCode } from "../problem-code.js";
import type { Addressing } from "./addressing.js";
import { stepCode } from "../steps.js";

/** The guess, or else the straight line between the given values; then the given values themselves. */
export function startCode(addressing: Addressing, problemCode: ProblemCode): Statement[] {
  const { problem, scheme } = addressing;
  const pins = ENDS.flatMap((end) =>
    conditionsAt(problem, end).flatMap((condition) => {
      const pinned = pinnedBy(condition);
      const target = pinned && addressing.targetOf(pinned.sample);
      return target && !addressing.isFromEquation(target)
        ? [{ end, target, value: pinned.value }]
        : [];
    }),
  );
  const fields = scheme.fields.flatMap((field) => {
    // A further unknown at the nodes starts as the derivative of its component's start.
    const times = field.isRightSide ? 0 : field.power;
    const values = firstGuess(
      problem,
      problem.unknowns[field.unknown].name,
      field.derivative - times,
    );
    const start = derivativeAlong(values, problem.variable, times);
    const target = load(
      "z",
      addressing.indexCode("interior", addressing.stored("interior", field, 0).column),
    );
    return isZero(start)
      ? []
      : [{ target, value: mul(stepCode(field.power), problemCode.at(start, load("x", "i"))) }];
  });
  const first = addressing.indexCode("interior", addressing.endValues.left.length);
  return [
    ...(fields.length > 0
      ? [
          loop(
            "i",
            0,
            "last",
            fields.map(({ target, value }) => assign(target, value)),
          ),
        ]
      : []),
    ...(problem.generic
      ? [
          when(GUESS, [
            loop("i", 0, "last", [assign(load("z", first), invoke(GUESS, load("x", "i")))]),
          ]),
        ]
      : []),
    ...pins.map(({ end, target, value }) => {
      const { column, power } = addressing.stored(end, target, 0);
      return assign(
        load("z", addressing.indexCode(end, column)),
        mul(stepCode(power), problemCode.bind(value)),
      );
    }),
  ];
}
