// The operations on k × k blocks from which a system's local elimination is made. Their size does not
// depend on the system. Each holds its block in variables while it loops over the vectors.
import { ONE, add, div, mul, sub, sum, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { affine, plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { advance, assign, define, forLoop, returning, variable } from "../code/statements.js";
import { type Members, infix, load, member, method, whole } from "../code/values.js";
import { Names, at, hasSmallMultipliers, luOf, solvedBy } from "./straight-line.js";

/** The members of a `BlockKernel`. */
export function blockKernelCode(k: number): Members {
  const rows = range(0, k - 1);
  const vectors = ["stride", "count"];
  return {
    addRows: method(["block", "table", "scales"], addRowsCode(rows)),
    factor: method(["block"], factorCode(rows)),
    solve: method(["block", "v", "at", ...vectors], solveCode(rows)),
    divide: method(["block", "v", "at", ...vectors], divideCode(rows)),
    subtract: method(["block", "x", "from", "y", "to", ...vectors], subtractCode(rows)),
    rightSides: method(
      ["terms", "reads", "columns", "from", "to", ...vectors],
      rightSidesCode(rows),
    ),
    weigh: method(["weights", "v", "from", "to", ...vectors], weighCode(rows)),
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

function addRowsCode(rows: Rows): Statement[] {
  const names = new Names();
  const scales = rows.map((r) => names.of(`s${r}`, load("scales", r)));
  const sums = rows.flatMap((s) =>
    rows.map((r) => {
      const entry = entryOf(rows, r, s);
      return assign(entry, add(entry, mul(scales[r], load("table", s * rows.length + r))));
    }),
  );
  return [...names.statements, ...sums];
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
    assign(at("y", "to", r), sub(at("y", "to", r), sum(rows.map((s) => mul(block[r][s], x[s]))))),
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
      define("at", affine(k, "i", k)),
      ...rows.map((r) =>
        assign(`y${r}`, sub(symbol(`y${r}`), mul(symbol("z"), at("terms", "at", r)))),
      ),
    ],
  );
  const body = [
    ...rows.map((r) => variable(`y${r}`, mul(symbol("load"), load("terms", r)))),
    eachState,
    ...rows.map((r) => assign(at("columns", "to", r), symbol(`y${r}`))),
  ];
  return [variable("load", ONE), eachVector(["from", "to"], body, [assign("load", 0)])];
}

function weighCode(rows: Rows): Statement[] {
  const head = new Names();
  const products = rows.map((s) => mul(head.of(`w${s}`, load("weights", s)), at("v", "from", s)));
  return [...head.statements, eachVector(["from", "to"], [assign(load("v", "to"), sum(products))])];
}
