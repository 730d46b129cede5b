// The operations on k × k blocks from which a system's local elimination is made. Their size does not
// depend on the number of equations. Each holds its block in variables while it loops over the vectors.
import { couplingsOf } from "../../../numerics/collocation/kernels/block-model.js";
import { Rational, factorial } from "../../algebra/rational.js";
import { toRational } from "../../derive/quadrature.js";
import { ONE, ZERO, div, mul, num, sub, sum, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import { affine, plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { advance, assign, define, forLoop, returning, variable, when } from "../code/statements.js";
import {
  type Members,
  arrow,
  infix,
  load,
  member,
  method,
  not,
  stackedList,
  whole,
} from "../code/values.js";
import { stepCode, stepDefinitions } from "../steps.js";
import { Names, at, hasSmallMultipliers, luOf, solvedBy } from "./straight-line.js";
import type { Element } from "./unrolled.js";

/** The members of a `BlockKernel`. */
export function blockKernelCode(element: Element): Members {
  const { layout, sizes } = element;
  const rows = range(0, sizes.k - 1);
  const kinds = uniqueBy(couplingsOf(layout), ({ kind }) => kind);
  const orders = [...new Set(layout.orders.slice(0, sizes.equations))];
  const vectors = ["stride", "count"];
  return {
    couplings: stackedList(
      kinds.map(({ depths }) =>
        arrow(["h", "a", "entry", "block", "terms", "at"], couplingCode(element, rows, depths)),
      ),
    ),
    ends: stackedList(
      orders.map((order) =>
        arrow(["h", "columns", "from", "highest", "to", ...vectors], endCode(element, rows, order)),
      ),
    ),
    factor: method(["block"], factorCode(rows)),
    solve: method(["block", "v", "at", ...vectors], solveCode(rows)),
    divide: method(["block", "v", "at", ...vectors], divideCode(rows)),
    subtract: method(["block", "x", "from", "y", "to", ...vectors], subtractCode(rows)),
    rightSides: method(
      ["terms", "reads", "columns", "from", "to", ...vectors],
      rightSidesCode(rows),
    ),
  };
}

type Rows = readonly number[];

function entryOf(rows: Rows, r: number, s: number): Expr {
  return load("block", s * rows.length + r);
}

function heldBlock(names: Names, rows: Rows): Expr[][] {
  return rows.map((r) => rows.map((s) => names.of(`b${r}_${s}`, entryOf(rows, r, s))));
}

/** Runs the body `count` times, and moves these offsets by the stride. */
function eachVector(
  offsets: readonly string[],
  body: readonly Statement[],
  more: readonly Statement[] = [],
): Statement {
  const steps = [advance("c"), ...offsets.map((offset) => advance(offset, "stride")), ...more];
  return forLoop({ c: 0 }, infix(whole("c"), "<", whole("count")), steps, body);
}

/** h^q / q! times t^q */
function taylorWeight(q: number, t = Rational.of(1n)): Expr {
  return mul(num(t.pow(q).div(factorial(q))), stepCode(q));
}

function couplingCode(
  { sizes, tables, literal }: Element,
  rows: Rows,
  depths: readonly number[],
): Statement[] {
  const { k, entries, equations } = sizes;
  const partial = (r: number, i: number): Expr => at("a", "entry", r * (entries + equations) + i);
  if (depths.length === 0) return rows.map((r) => assign(at("terms", "at", r), partial(r, 0)));
  const [deepest] = depths;
  const rowCode = (r: number): Statement[] => {
    const names = new Names();
    const partials = depths.map((_, i) => names.of(`a${r}_${i}`, partial(r, i)));
    const entry = (s: number): Expr[] =>
      depths.map((q, i) => {
        if (q === 0) return r === s ? partials[i] : ZERO;
        return mul(literal(tables.integrals[q - 1][r][s]), mul(partials[i], stepCode(q)));
      });
    const point = toRational(tables.points[r]);
    // A slot is a Taylor series in the states from its own depth on.
    const factor = (depth: number): Expr[] =>
      depths.map((q, i) => (q < depth ? ZERO : mul(partials[i], taylorWeight(q - depth, point))));
    return [
      ...names.statements,
      ...rows.map((s) => assign(entryOf(rows, r, s), sum(entry(s)))),
      ...range(0, deepest - 1).map((state) =>
        assign(at("terms", "at", state * k + r), sum(factor(deepest - state))),
      ),
    ];
  };
  return [...stepDefinitions(deepest), ...rows.flatMap(rowCode)];
}

function endCode({ tables, literal }: Element, rows: Rows, order: number): Statement[] {
  const body = new Names();
  const states = range(0, order - 1).map((d) => body.of(`z${d}`, at("columns", "from", d)));
  const highest = rows.map((s) => body.of(`w${s}`, at("columns", "highest", s)));
  const stores = states.map((_, d) => {
    const weights = tables.integrals[order - d - 1][rows.length];
    const integral = sum(rows.map((s) => mul(literal(weights[s]), highest[s])));
    const series = states.slice(d).map((state, q) => mul(taylorWeight(q), state));
    return assign(
      at("columns", "to", d),
      sum([mul(stepCode(order - d), integral), ...series.reverse()]),
    );
  });
  return [
    ...stepDefinitions(order),
    eachVector(["from", "highest", "to"], [...body.statements, ...stores]),
  ];
}

function factorCode(rows: Rows): Statement[] {
  const names = new Names();
  const lu = luOf(
    names,
    rows.map((r) => rows.map((s) => entryOf(rows, r, s))),
  );
  return [
    ...names.statements,
    ...rows.flatMap((s) => rows.map((r) => assign(entryOf(rows, r, s), lu[r][s]))),
    returning(hasSmallMultipliers(lu) ?? true),
  ];
}

function solveCode(rows: Rows): Statement[] {
  const [head, body] = [new Names(), new Names()];
  const vector = rows.map((r) => at("v", "at", r));
  const solution = solvedBy(body, heldBlock(head, rows), vector);
  const stores = rows.map((r) => assign(vector[r], solution[r]));
  return [...head.statements, eachVector(["at"], [...body.statements, ...stores])];
}

function divideCode(rows: Rows): Statement[] {
  const head = new Names();
  const stores = rows.map((r) => {
    const reciprocal = head.of(`d${r}`, div(ONE, entryOf(rows, r, r)));
    return assign(at("v", "at", r), mul(reciprocal, at("v", "at", r)));
  });
  return [...head.statements, eachVector(["at"], stores)];
}

function subtractCode(rows: Rows): Statement[] {
  const [head, body] = [new Names(), new Names()];
  const block = heldBlock(head, rows);
  const x = rows.map((s) => body.of(`x${s}`, at("x", "from", s)));
  const stores = rows.map((r) =>
    assign(at("y", "to", r), sub(at("y", "to", r), sum(rows.map((s) => mul(x[s], block[r][s]))))),
  );
  return [...head.statements, eachVector(["from", "to"], [...body.statements, ...stores])];
}

function rightSidesCode(rows: Rows): Statement[] {
  const k = rows.length;
  const eachState = forLoop(
    { i: 0 },
    infix(whole("i"), "<", member("reads", "length")),
    [advance("i")],
    [
      define("state", load("reads", "i")),
      define("z", load("columns", plus("from", "state"))),
      // The columns of a first interval, and of a chain of equations, are mostly zeros.
      when(not(infix(symbol("z"), "===", 0)), [
        define("at", affine(k, "i", k)),
        ...rows.map((r) =>
          assign(`y${r}`, sub(symbol(`y${r}`), mul(symbol("z"), at("terms", "at", r)))),
        ),
      ]),
    ],
  );
  const body = [
    ...rows.map((r) => variable(`y${r}`, mul(symbol("load"), load("terms", r)))),
    eachState,
    ...rows.map((r) => assign(at("columns", "to", r), symbol(`y${r}`))),
  ];
  return [variable("load", ONE), eachVector(["from", "to"], body, [assign("load", 0)])];
}
