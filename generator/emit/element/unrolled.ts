// The work on one interval as straight-line code, with the tables as literals.
import type { ElementLayout } from "../../../numerics/collocation/model.js";
import type { Sizes } from "../../../numerics/collocation/pieces.js";
import type { BigFloat } from "../../../numerics/big-float.js";
import { Rational, binomial, factorial } from "../../algebra/rational.js";
import type { ElementTables } from "../../derive/collocation-tables.js";
import { type Wide, toRational } from "../../derive/quadrature.js";
import { ZERO, add, div, isZero, mul, neg, num, sub, sum, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { affine, plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import {
  advance,
  assign,
  comment,
  define,
  forLoop,
  returning,
  variable,
  when,
} from "../code/statements.js";
import { infix, load, named, not, whole } from "../code/values.js";
import { stepCode, stepDefinitions } from "../steps.js";
import { Names, at, hasSmallMultipliers, luOf, solvedBy } from "./straight-line.js";

export interface Element {
  readonly layout: ElementLayout;
  readonly sizes: Sizes;
  readonly tables: ElementTables;
  /** The arithmetic of the tables. */
  readonly wide: Wide;
  /** A table's entry, rounded once. */
  literal(value: BigFloat): Expr;
}

const inverseFactorial = (q: number): Expr => num(Rational.of(1n, factorial(q)));

/** LU of the local matrix with its known zeros, then each column in turn. */
export function propagateCode(
  { layout, sizes, tables, literal }: Element,
  mayDecline: boolean,
): Statement[] {
  const { k, equations, states, stateAt } = sizes;
  const { entries, slots, orders } = layout;
  const size = equations * k;
  const stride = entries.length + equations;
  const head = new Names();
  const partial = range(0, k - 1).map((r) =>
    entries.map((_, entry) => head.of(`a${r}_${entry}`, load("a", r * stride + entry))),
  );
  const matrix: Expr[][] = range(1, size).map(() => range(1, size).map(() => ZERO));
  entries.forEach(([equation, slot], entry) => {
    const [j, derivative] = slots[slot];
    const q = orders[j] - derivative;
    for (const r of orders[j] > 0 ? range(0, k - 1) : []) {
      const row = matrix[equation * k + r];
      const factor = mul(partial[r][entry], stepCode(q));
      for (const s of q === 0 ? [r] : range(0, k - 1))
        row[j * k + s] = add(
          row[j * k + s],
          q === 0 ? factor : mul(literal(tables.integrals[q - 1][r][s]), factor),
        );
    }
  });

  const lu = luOf(head, matrix);
  const isStable = mayDecline ? hasSmallMultipliers(lu) : undefined;

  const body = new Names();
  const state = range(0, states - 1).map((i) => body.of(`z${i}`, at("columns", "from", i)));
  const taylor = (j: number, derivative: number, weightOf: (q: number) => Expr): Expr =>
    sum(
      range(stateAt[j] + derivative, stateAt[j + 1] - 1)
        .map((i, q) => mul(weightOf(q), mul(stepCode(q), state[i])))
        .reverse(),
    );
  const rightSide = range(0, size - 1).map((i) => {
    const [equation, r] = [Math.floor(i / k), i % k];
    const point = toRational(tables.points[r]);
    const known = entries.map(([owner, slot], entry) =>
      owner === equation
        ? mul(
            taylor(...slots[slot], (q) => num(point.pow(q).div(factorial(q)))),
            partial[r][entry],
          )
        : ZERO,
    );
    return known.reduce(
      sub,
      mul(symbol("load"), load("a", r * stride + entries.length + equation)),
    );
  });
  const highest = solvedBy(body, lu, rightSide);
  const ends = orders.flatMap((order, j) =>
    range(0, Math.max(order, 1) - 1).map((derivative) => {
      const integral =
        order === 0
          ? ZERO
          : sum(
              range(0, k - 1).map((s) =>
                mul(literal(tables.integrals[order - derivative - 1][k][s]), highest[j * k + s]),
              ),
            );
      return add(
        mul(stepCode(order - derivative), integral),
        taylor(j, derivative, inverseFactorial),
      );
    }),
  );
  const columnSize = states + size;
  return [
    ...stepDefinitions(Math.max(...orders)),
    ...head.statements,
    ...(isStable ? [when(not(isStable), [returning(false)])] : []),
    comment("The first column takes the right side."),
    forLoop(
      { load: 1 },
      infix(whole("count"), ">", 0),
      [
        advance("count", -1),
        assign("load", 0),
        advance("from", columnSize),
        advance("to", columnSize),
      ],
      [
        ...body.statements,
        ...highest.map((value, i) => assign(at("columns", "from", states + i), value)),
        ...ends.map((value, i) => assign(at("columns", "to", i), value)),
      ],
    ),
    returning(true),
  ];
}

/** About the interval's middle. Each power of τ gets its share of the state and of the highest derivatives. */
export function expandCode({ layout, sizes, tables, literal }: Element): Statement[] {
  const { k, states, stateAt, coefficientAt } = sizes;
  const variables = range(0, states + sizes.equations * k - 1).map((i) =>
    i < states ? `z${i}` : `w${i - states}`,
  );
  const column = variables.map(symbol);
  const entry = (i: number): Expr => at("columns", "from", i);
  const names = new Names();
  const assignments = layout.orders.flatMap((order, j) => {
    const state = range(stateAt[j], stateAt[j + 1] - 1).map((i, q) =>
      names.of(`y${i}`, mul(stepCode(q, "r"), column[i])),
    );
    const highest = order === 0 ? [] : column.slice(states + j * k, states + (j + 1) * k);
    return range(0, coefficientAt[j + 1] - coefficientAt[j] - 1).map((power) => {
      const integral = symmetricSum(
        highest.map((value, s) => ({ weight: literal(tables.powers[order - 1][s][power]), value })),
      );
      const shifted = state
        .map((value, q) => mul(num(Rational.of(binomial(q, power), factorial(q))), value))
        .reverse();
      return assign(
        at("coefficients", "offset", coefficientAt[j] + power),
        sum([mul(stepCode(order, "r"), integral), ...shifted]),
      );
    });
  });
  return [
    ...variables.map((name, i) => variable(name, entry(i))),
    forLoop(
      { c: 1 },
      infix(whole("c"), "<", whole("count")),
      [advance("c")],
      [
        advance("from", variables.length),
        define("amount", load("amounts", "c")),
        ...variables.map((name, i) =>
          assign(name, add(column[i], mul(symbol("amount"), entry(i)))),
        ),
      ],
    ),
    ...range(0, states - 1).map((i) => assign(load("states", affine(states, "i", i)), column[i])),
    define("offset", affine(sizes.coefficients, "i")),
    define("r", mul(num(0.5), sub(load("x", plus("i", 1)), load("x", "i")))),
    ...stepDefinitions(Math.max(...layout.orders), "r"),
    ...names.statements,
    ...assignments,
  ];
}

/** Symmetric points have weights that are equal or opposite, which halves the products. */
function symmetricSum(items: readonly { readonly weight: Expr; readonly value: Expr }[]): Expr {
  const terms = items.map(({ weight, value }, s) => {
    const mirror = items[items.length - 1 - s];
    const ratio =
      weight.kind === "number" && mirror.weight.kind === "number" && !isZero(weight)
        ? mirror.weight.value.div(weight.value)
        : undefined;
    if (mirror.value === value || !ratio?.abs().equals(1)) return mul(weight, value);
    return 2 * s < items.length
      ? mul(weight, add(value, ratio.sign > 0 ? mirror.value : neg(mirror.value)))
      : ZERO;
  });
  return sum(terms);
}

/** Horner's rule for each slot, on the even and the odd powers, which the processor can do side by side. */
export function sampleCode({ layout, sizes: { coefficientAt } }: Element): Statement[] {
  const { slots, nonlinearSlots } = layout;
  const polynomials = slots.map(([j, derivative], slot) => {
    const names = new Names();
    const powers = range(derivative, coefficientAt[j + 1] - coefficientAt[j] - 1);
    const terms = powers.map((power) =>
      names.of(
        `k${slot}_${power}`,
        mul(
          num(factorial(power) / factorial(power - derivative)),
          at("coefficients", "offset", coefficientAt[j] + power),
        ),
      ),
    );
    const [even, odd] = [0, 1].map((parity) =>
      terms
        .filter((_, power) => power % 2 === parity)
        .reduceRight((rest, term) => add(mul(symbol("tt"), rest), term), ZERO),
    );
    const horner = add(even, mul(symbol("t"), odd));
    return { loads: names.statements, value: mul(horner, stepCode(derivative, "r")) };
  });
  const loads = (from: number, to?: number): Statement[] =>
    polynomials.slice(from, to).flatMap((polynomial) => polynomial.loads);
  const atPoints = (count: number): Statement => {
    const body = [
      define("t", load("tau", "i")),
      define("tt", mul(symbol("t"), symbol("t"))),
      ...polynomials.slice(0, count).map(({ value }, slot) => assign(at("out", "at", slot), value)),
    ];
    return forLoop(
      { i: 0 },
      infix(whole("i"), "<", whole("count")),
      [advance("i"), advance("at", count)],
      body,
    );
  };
  return [
    define("r", div(num(2), symbol("h"))),
    ...stepDefinitions(Math.max(...slots.map(([, derivative]) => derivative)), "r"),
    ...loads(0, nonlinearSlots),
    ...(nonlinearSlots > 0 && nonlinearSlots < slots.length
      ? [when(not(named("all")), [atPoints(nonlinearSlots), returning()])]
      : []),
    ...(nonlinearSlots === 0 ? [when(not(named("all")), [returning()])] : []),
    ...loads(nonlinearSlots),
    atPoints(slots.length),
  ];
}
