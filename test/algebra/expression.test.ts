import fc from "fast-check";
import temml from "temml";
import { expect, test } from "vitest";
import { Printer } from "../../generator/emit/code/printer.js";
import { returning } from "../../generator/emit/code/statements.js";
import { simplify } from "../../generator/expression/build.js";
import { derivativeAlong } from "../../generator/expression/derivative.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import { parseExpression } from "../../generator/expression/parse.js";
import { toLatex, toText } from "../../generator/expression/print.js";
import { FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { erf } from "../../numerics/float64-functions.js";

const { text } = fc.letrec((tie) => ({
  text: fc.oneof(
    { depthSize: "small", maxDepth: 4 },
    fc.constantFrom("x", "x", "2", "0.3", "pi", "e", "(1/7)"),
    fc
      .tuple(tie("text"), fc.constantFrom("+", "-", "*", "/"), tie("text"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(tie("text"), fc.constantFrom("2", "3", "-1", "(3/2)", "(-1/2)", "x"))
      .map(([base, exponent]) => `(${base})^${exponent}`),
    fc
      .tuple(fc.constantFrom(...FUNCTION_NAMES, "cot", "sech", "-"), tie("text"))
      .map(([name, argument]) => `${name}(${argument})`),
    fc.tuple(tie("text"), tie("text")).map(([p, q]) => `piecewise(x < 1/2, ${p}, ${q})`),
  ),
}));
const real = bigArithmetic(60);
const X = real.from("0.37");
const read = (source) => simplify(parseExpression({ text: source }, { values: ["x"] }));
const valueOf = (e, x = X) => evaluate(e, real, () => x);
const tame = (value) => Math.abs(value.toNumber()) < 1e4;
const seeded = { seed: 5, numRuns: 300 };

test("printed text reads back to the same value, and LaTeX is well formed", () => {
  fc.assert(
    fc.property(text, (source) => {
      const e = read(source);
      fc.pre(tame(valueOf(e)));
      expect(valueOf(read(toText(e))).toNumber()).toBeCloseTo(valueOf(e).toNumber(), 10);
      expect(temml.renderToString(toLatex(e), { throwOnError: true })).toContain("<math");
    }),
    seeded,
  );
});

test("symbolic derivatives agree with differences at 60 digits", () => {
  const step = real.from("1e-20");
  fc.assert(
    fc.property(text, (source) => {
      const e = read(source);
      const slope = real.div(
        real.sub(valueOf(e, real.add(X, step)), valueOf(e, real.sub(X, step))),
        real.add(step, step),
      );
      const derived = valueOf(derivativeAlong(e, "x"));
      fc.pre(tame(slope) && !derived.isUndefined);
      expect(derived.toNumber()).toBeCloseTo(slope.toNumber(), 9);
    }),
    seeded,
  );
});

test("emitted code has the tree's value, in both arithmetics", () => {
  fc.assert(
    fc.property(text, (source) => {
      const e = read(source);
      fc.pre(tame(valueOf(e)) && tame(valueOf(derivativeAlong(e, "x"))));
      const [plain, big] = [undefined, 60].map((digits) => {
        const printer = new Printer(digits);
        const body = printer.lines([returning(e)]).join("\n");
        return new Function("real", "erf", "x", `${printer.constantLines().join("\n")}\n${body}`);
      });
      expect(plain(undefined, erf, 0.37)).toBeCloseTo(valueOf(e).toNumber(), 6);
      expect(big(real, undefined, X).toNumber()).toBeCloseTo(valueOf(e).toNumber(), 11);
    }),
    seeded,
  );
});
