import { Polynomial } from "../../algebra/polynomial.js";
import {
  type Form,
  type Relation,
  collected,
  convolved,
  difference,
  mirrorImage,
  scaled,
  stencil,
  term,
} from "../../derive/relation.js";
import { typesetPolynomial } from "../../derive/typeset.js";
import {
  type Determined,
  complete,
  determine,
  symmetricAnsatz,
} from "../../derive/undetermined.js";
import { ZERO, fromPolynomial, num, symbol } from "../../expression/build.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { clampedClass, evenClass } from "../../problem/generic.js";
import { assemble } from "../../scheme/assemble.js";
import type { Exhibit } from "../../scheme/scheme.js";
import { plainContext } from "../../weights/context.js";
import { defineFamily } from "../family.js";
import { choiceOption, wholeOption } from "../../options.js";
import {
  hasEndData,
  outside,
  requireAgreement,
  requireEndData,
  requireOrder,
  requireTwoPoint,
  requireValuesOnly,
} from "../../problem/requirements.js";

export const parametricSpline = defineFamily({
  name: "parametric-spline",
  summary: "Parametric splines of degree 2k + 1: order 4k for u'', and 4k - 2m + 2 for u^(2m)",
  fits: "u^(2m) = F(x, u), or a system, with u, u', … (clamped) or u, u'', … (even) given at both ends",
  source: "Sarvari 2023",
  options: {
    k: wholeOption(1, 24, "the degree is 2k + 1; by default 2, or m if that is more"),
    m: wholeOption(1, 12, "half the order of the equation; by default the problem's, or 1"),
    ends: choiceOption(
      ["clamped", "even"],
      "the data at the ends; by default the problem's, or clamped",
    ),
  },
  typical: ({ m = 1, ends }) => (ends === "even" ? evenClass(2 * m) : clampedClass(2 * m)),
  derive(options, problem) {
    const first = problem.unknowns[0].order;
    const m =
      requireOrder(
        problem,
        "even order, the same for all unknowns",
        (order) => order % 2 === 0 && order === first,
      ) / 2;
    const { k = Math.max(2, m) } = options;
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    requireValuesOnly(problem);
    const ends = options.ends ?? (hasEndData(problem, evenClass) ? "even" : "clamped");
    requireEndData(
      problem,
      ends === "even" ? evenClass : clampedClass,
      m > 1 && !options.ends ? " (or the even derivatives at both)" : "",
    );
    if (k < m) throw outside(problem, `An equation of order ${2 * m} needs k to be ${m} or more.`);

    const interior = consistencyRelation(k, m);
    const alpha = (j: number): Polynomial =>
      interior.derivation.solution.get(`alpha${Math.abs(j)}`) ?? Polynomial.ZERO;
    const p = 4 * k - 2 * m + 2;
    // The interior left side, with the differences that would reach past the end replaced or left out.
    const endCondition = (i: number): Relation => {
      const left = collected(
        range(1, i + k - m).flatMap((l) => scaled(endDifference(l, m, ends), alpha(i - l))),
      );
      return complete(
        { left, right: [] },
        { side: "right", derivative: 2 * m, at: range(0, p - 1), name: "b" },
      );
    };
    const left = range(1, k - 1).map(endCondition);
    const rows = {
      context: plainContext(2 * m),
      unknowns: [0],
      interior: [interior],
      left,
      right: left.map(mirrorImage),
    };
    return assemble(
      problem,
      problem.unknowns.map(() => rows),
      {
        title: `Parametric spline of degree ${2 * k + 1} (k = ${k})`,
        leastIntervals: p - 1,
        exhibits: bandMatrices(interior, k, m),
      },
    );
  },
});

/** Σ α_j δ^(2m) u[j] = h^(2m) Σ β_j u^(2m)[j], with Σ α_j = 1. */
function consistencyRelation(k: number, m: number): Determined {
  const alphas = symmetricAnsatz("alpha", 0, k - m);
  const ansatz = {
    left: convolved(alphas, difference(2 * m, -m)),
    right: symmetricAnsatz("beta", 2 * m, k),
  };
  return determine(ansatz, Infinity, [Polynomial.sum(alphas.map(({ weight }) => weight)).sub(1)]);
}

/** δ^(2m) u[l], or near the end a combination with the boundary data that also vanishes below degree 2m. */
function endDifference(l: number, m: number, ends: "clamped" | "even"): Form {
  const pascal = difference(2 * m, l - m);
  if (l >= m) return pascal;
  const free = (name: string, count: number): Polynomial[] =>
    range(1, count).map((j) => Polynomial.symbol(name + j));
  const ansatz =
    ends === "clamped"
      ? [
          ...stencil([...free("a", l + m), 1], 0, 0),
          ...free("g", m - l).map((weight, j) => term(weight, j + 1, 0)),
        ]
      : // Odd reflection of the points past the end gives row l of (−C)^m.
        [
          ...pascal.map(({ weight, at }) => term(weight.mul(at.sign), 0, at.abs())),
          ...free("g", m).map((weight, r) => term(weight, 2 * r, 0)),
        ];
  return determine({ left: ansatz, right: [] }, 2 * m - 1).left;
}

/** Up to this k, the numbers themselves fit on a line. */
const NUMERIC_MATRICES = 3;

function bandMatrices({ derivation: { solution } }: Determined, k: number, m: number): Exhibit[] {
  const entry = (name: string): Expr => {
    const value = solution.get(name);
    return !value ? ZERO : k <= NUMERIC_MATRICES ? fromPolynomial(value) : symbol(name);
  };
  const toeplitz = (name: string, caption: string, diagonal: (j: number) => Expr): Exhibit => {
    const corner = range(0, k + 1);
    return {
      kind: "matrix",
      name,
      caption,
      continues: true,
      rows: corner.map((i) => corner.map((j) => diagonal(Math.abs(i - j)))),
    };
  };
  const names = [...solution.keys()].sort((p, q) => p.localeCompare(q, "en", { numeric: true }));
  return [
    {
      kind: "definitions",
      name: "weights",
      caption: `The interior rows read A (-C)${m > 1 ? `^${m}` : ""} u = h^${2 * m} B F, with these weights on the diagonals`,
      entries: names.map((name) => [
        typesetPolynomial(Polynomial.symbol(name)),
        typesetPolynomial(solution.get(name) ?? Polynomial.ZERO),
      ]),
    },
    toeplitz("A", "Weights on the differences", (j) => entry(`alpha${j}`)),
    toeplitz(
      "B",
      "Weights on the equation; the end conditions replace its first and last k - 1 rows",
      (j) => entry(`beta${j}`),
    ),
    toeplitz("C", "Minus the second difference", (j) => num([2, -1][j] ?? 0)),
  ];
}
