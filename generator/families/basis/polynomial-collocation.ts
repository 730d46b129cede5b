import { BASIS_NAMES, LISTED_SIZE, polynomialBasis } from "../../derive/polynomial-bases.js";
import { range } from "../../lists.js";
import { clampedClass } from "../../problem/generic.js";
import { conditionsAt } from "../../problem/structure.js";
import type { Grid, WeightingSpec } from "../../scheme/basis.js";
import { defineFamily } from "../family.js";
import { choiceOption, wholeOption, withDefault } from "../../options.js";
import { requireAgreement, requireSingle, requireTwoPoint } from "../../problem/requirements.js";
import { basisScheme, polynomialExhibits } from "./parts.js";

const NODES = [
  "chebyshev",
  "legendre",
  "uniform-middle",
  "uniform-first",
  "chebyshev-lobatto-middle",
  "chebyshev-lobatto-first",
] as const;
const MOST_FUNCTIONS = 400;

export const polynomialCollocation = defineFamily({
  name: "polynomial-collocation",
  summary:
    "One polynomial of degree n on the whole interval (n - 1 for Genocchi's basis), collocated at points: spectral convergence",
  fits: "one equation of any order, with any conditions that each stand at one end",
  source: "El-Gamel and Adel 2017; El-Gamel, Mohamed and Adel 2022; El-Baghdady et al. 2024",
  options: {
    basis: withDefault(
      "chebyshev",
      choiceOption(
        BASIS_NAMES,
        "all span the same polynomials but the last, which is in tanh(x/2)",
      ),
    ),
    nodes: withDefault(
      "chebyshev",
      choiceOption(
        NODES,
        "Gauss points, or a grid less its last m points (first) or less one at an end for each condition there (middle)",
      ),
    ),
    m: wholeOption(1, 24, "the order of the equation; by default the problem's, or 2"),
  },
  typical: ({ m = 2 }) => clampedClass(m, range(0, m - 1)),
  derive({ basis, nodes, ...options }, problem) {
    requireSingle(problem);
    const m = problem.unknowns[0].order;
    requireAgreement(problem, "m", options.m, m);
    requireTwoPoint(problem);
    const extra = basis === "genocchi" ? 0 : 1;
    const space = polynomialBasis(basis, problem, extra);
    const [, grid, kept] = /^(.*?)(?:-(first|middle))?$/.exec(nodes) ?? [];
    const left = kept === "first" ? 0 : conditionsAt(problem, "left").length;
    const weighting: WeightingSpec = kept
      ? { kind: "points", grid: grid as Grid, extra, dropped: [left, m - left] }
      : { kind: "points", grid: grid as Grid, extra: extra - m + 2, dropped: [1, 1] };
    return basisScheme(problem, {
      title: `Collocation in the ${basis} basis at ${nodes} points`,
      space,
      weighting,
      sizes: [m, (space.kind === "listed" ? LISTED_SIZE : MOST_FUNCTIONS) - extra],
      exhibits: polynomialExhibits(space),
    });
  },
});
