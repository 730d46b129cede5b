import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, audit, derive, list, solve } from "../../src/index.js";
import { quickOrLong } from "../support/size.js";

describe("any text gives a result or a clear error", () => {
  const mutations = (samples, pieces) =>
    fc
      .tuple(
        fc.constantFrom(...samples),
        fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", ...pieces)), {
          minLength: 1,
          maxLength: 3,
        }),
      )
      .map(([sample, edits]) =>
        edits.reduce(
          (text, [at, length, piece]) =>
            text.slice(0, at % text.length) + piece + text.slice((at % text.length) + length),
          sample,
        ),
      );
  const PIECES = [
    ..."()[]{}'^*/+-=,.:_\\|0129uxhf \n²θ∞",
    "u[0]",
    "u(0)",
    "''",
    "/0",
    "^0",
    "^-1",
    "0*",
    "inf",
    "sin",
    "sqrt(2)",
    "theta",
    "integral(u)",
    "\\frac",
    "constructor",
  ];
  const files = (...paths) =>
    paths.map((path) =>
      readFileSync(`examples/${path}.yaml`, "utf8").replace(/^(name|source|note):.*\n/gm, ""),
    );
  const survives = (texts, use, numRuns) =>
    fc.assert(
      fc.property(texts, (text) => {
        try {
          expect(use(text)).toBeDefined();
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      {
        seed: Number(process.env.FUZZ_SEED ?? 8),
        numRuns: numRuns * Number(process.env.FUZZ_FACTOR ?? 1),
      },
    );

  test("as a problem", () => {
    const problems = mutations(
      files(
        ...["bratu", "field/stagnation-flow", "field/switched-third-order", "field/heated-rod"],
        ...["fuel-rod", "saturated-control", "dead-core", "absorbing-slab", "furnace-wall"].map(
          (name) => `trades/${name}`,
        ),
      ),
      PIECES,
    );
    survives(
      problems,
      (text) => [list({ problem: { text } }), solve({ text }, { n: 4 })],
      quickOrLong(250, 600),
    );
  });

  test("as a scheme file", () => {
    survives(
      mutations(files("schemes/beam", "schemes/three-point", "schemes/trigonometric"), PIECES),
      (text) => derive({ text }),
      600,
    );
  });

  test("as a formula", () => {
    const formulas = [
      "u[-1] - 2*u[0] + u[1] = h^2*(0.083*u''[-1] + a*u''[0])",
      String.raw`y_{i+1}-y_{i-1}=\frac{2h\sin\theta}{\theta}y'_i`,
      "h*u'[0] = u[1/2] - u[-1/2]",
    ];
    survives(mutations(formulas, PIECES), (text) => audit({ text }), 600);
  });
});
