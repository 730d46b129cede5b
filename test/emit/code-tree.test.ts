import { describe, expect, test } from "vitest";
import { freeNames } from "../../generator/emit/code/dead-code.js";
import { affine, indexText, plus } from "../../generator/emit/code/indices.js";
import { Printer } from "../../generator/emit/code/printer.js";
import {
  assign,
  define,
  loop,
  procedure,
  returning,
  scope,
} from "../../generator/emit/code/statements.js";
import {
  arrowOver,
  asReal,
  data,
  infix,
  invoke,
  list,
  load,
  member,
  named,
  newVector,
  pureCall,
  record,
  runtime,
} from "../../generator/emit/code/values.js";
import { ONE, add, call, div, mul, num, pow, symbol } from "../../generator/expression/build.js";
import { differentiate } from "../../generator/expression/derivative.js";
import { sameExpr } from "../../generator/expression/tree.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { elementaryFloat64 } from "../../numerics/float64-functions.js";
import { loadModule } from "../../src/compile/solver.js";

const [a, b, h] = ["a", "b", "h"].map(symbol);
const printed = (...statements) => new Printer().lines(statements);

test("an index's text has the index's value", () => {
  const small = [-2, -1, 0, 1, 3];
  for (const p of small)
    for (const q of small)
      for (const c of small) {
        const text = indexText(affine(p, plus("i", c), affine(q, "last", "i")));
        expect(new Function("i", "last", `return ${text} + 0`)(7, 100)).toBe(
          p * (7 + c) + q * 100 + 7,
        );
      }
});

test("a load is a leaf that a derivative can be taken in", () => {
  const z = (offset) => load("z", plus("i", offset));
  const slope = differentiate(mul(z(-1), z(1)), (e) => (sameExpr(e, z(1)) ? ONE : undefined));
  expect(new Printer().expression(slope)).toBe("z[i - 1]");
});

describe("dead code", () => {
  test("an index reads its variables; a string, a member or an inner name reads nothing", () => {
    const body = [
      ...["row", "h", "i"].map((name) => define(name, 1)),
      loop("i", 0, "last", [assign(load("out", plus("row", "i")), member("mesh", "h"))]),
      returning(data("h")),
    ];
    expect(printed(...body).filter((line) => line.startsWith("const"))).toEqual(["const row = 1;"]);
    expect([...freeNames(body)].sort()).toEqual(["last", "mesh", "out"]);
  });

  test("a list of names keeps just those that are read", () => {
    const fit = define(["a", "b", "c"], pureCall("fit", load("x", "i"), [h, h]));
    expect(printed(fit, returning(b))[0]).toBe("const [, b] = fit(x[i], [h, h]);");
    expect(printed(fit, returning(h))).toEqual(["return h;"]);
  });

  test("a function keeps what is defined below it", () => {
    expect(printed(procedure("f", [], [returning(a)]), define("a", ONE))).toContain("const a = 1;");
  });

  test("it asks for no import and no constant", () => {
    const printer = new Printer(30);
    printer.lines([define("a", invoke(runtime("spans"), num(7))), returning(num(5))]);
    expect([...printer.imports]).toEqual([]);
    expect(printer.constantLines()).toEqual(["const c1 = real.ratio(5n, 1n);"]);
  });
});

describe("shared values", () => {
  test("equal pure calls are made once, and equal allocations each time", () => {
    const sigma = () => pureCall("sigma", h);
    const vector = newVector("n");
    expect(
      printed(define("a", vector), define("b", vector), returning([a, b, sigma(), sigma()])),
    ).toEqual([
      "const a = real.vector(n);",
      "const b = real.vector(n);",
      "const t1 = sigma(h);",
      "return [a, b, t1, t1];",
    ]);
  });

  test("nothing leaves a scope, or a fallback that may never be computed", () => {
    const log = call("log", h);
    const lines = printed(
      scope([assign("a", log)]),
      returning(infix(named("given"), "??", add(log, log))),
    );
    expect(lines.join(" ")).not.toContain("const");
  });
});

test.each([undefined, 30])("a function over any arithmetic runs in both (digits: %s)", (digits) => {
  const third = div(mul(asReal(plus("n", 1)), pow(h, num(2))), num(3));
  const options = { generic: true, result: { listOf: "real" } };
  const value = record({ size: 2, weights: arrowOver("wide", ["h"], list([third]), options) });
  const text = new Printer(digits).expression(value);
  expect(text).toContain("<T>(wide: Elementary<T>, h: T): T[] =>");
  const { size, weights } = loadModule(`export const built = (n) => (${text});`, {}).built(5);
  expect(size).toBe(2);
  for (const real of [elementaryFloat64, bigArithmetic(40)])
    expect(real.toNumber(weights(real, real.from(0.5))[0])).toBe(0.5);
});
