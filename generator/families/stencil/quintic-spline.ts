import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import {
  type Form,
  type Relation,
  collected,
  convolved,
  difference,
  leftMinusRight,
  mirrored,
  scaled,
  shifted,
  stencil,
  term,
} from "../../derive/relation.js";
import { polynomialSplineRelation } from "../../derive/spline-relation.js";
import { complete, determine, rationalOf, symmetricAnsatz } from "../../derive/undetermined.js";
import { clampedClass } from "../../problem/generic.js";
import { applyRelations } from "../../scheme/assemble.js";
import type { Recovery } from "../../scheme/stencil.js";
import { defineFamily } from "../family.js";
import { choiceOption, withDefault } from "../options.js";
import { requireClass, requireSingle } from "../requirements.js";

const DIRICHLET = clampedClass(2);

export const quinticSpline = defineFamily({
  name: "quintic-spline",
  summary: "A five-point scheme on the midpoints, with derivatives up to the fifth",
  fits: "u'' = F(x, u) with u given at both ends",
  source: "Al-Said and Almualim",
  options: {
    relation: withDefault(
      "paper",
      choiceOption(
        ["paper", "spline", "best"],
        "the interior row: the paper's, the true quintic spline's, or the paper's left side with the right side of order 6",
      ),
    ),
  },
  typical: () => DIRICHLET,
  derive({ relation }, problem) {
    requireSingle(problem);
    requireClass(problem, DIRICHLET);
    // The paper's free choices: the weight 24 here, and the left sides of the end rows.
    const fourth = determine({
      left: [term(1, 4, 0)],
      right: [...scaled(difference(2, -1), 24), ...symmetricAnsatz("b", 2, 1)],
    });
    const endRow = (left: Form): Relation =>
      complete(
        { left, right: [] },
        { side: "right", derivative: 2, at: left.map(({ at }) => at), name: "b" },
      );
    const left = [
      endRow([term(8, 0, 0), ...stencil([-11, 2, 1], 0, 0.5)]),
      endRow(stencil([4, -7, 2, 1], 0, 0.5)),
    ];
    const paper = withoutFourthDerivatives(fourth.right);
    const interior =
      relation === "spline"
        ? polynomialSplineRelation(5, 2, "midpoints")
        : relation === "best"
          ? determine({ left: paper.left, right: symmetricAnsatz("b", 2, 2) })
          : paper;
    const recoveries = derivativeRecoveries(fourth.right).filter(
      ({ derivative }) => derivative < 5 || !problem.generic,
    );
    const formulas = recoveries.flatMap(({ role, derivative, at, form }) => {
      const centre = role === "interior" ? 0 : at;
      return form
        ? [
            {
              label: `Derivatives afterwards, ${role}`,
              relation: { left: [term(1, derivative, centre)], right: shifted(form, centre) },
            },
          ]
        : [];
    });
    return applyRelations(
      problem,
      { interior, left },
      {
        title: "Quintic scheme on the midpoints",
        grid: "midpoints",
        leastIntervals: 4,
        recoveries,
        formulas,
      },
    );
  },
});

/** The relation of u'' as a cubic spline, between u'' and u^(4). */
function momentRelation(grid: "knots" | "midpoints"): Form {
  return leftMinusRight(polynomialSplineRelation(3, 2, grid)).map((item) => ({
    ...item,
    derivative: item.derivative + 2,
  }));
}

/** Puts the formula for u^(4) into the relation between u'' and u^(4). */
function withoutFourthDerivatives(fourth: Form): Relation {
  const moments = momentRelation("knots");
  const form = collected([
    ...moments.filter(({ derivative }) => derivative === 2),
    ...convolved(
      moments.filter(({ derivative }) => derivative === 4),
      fourth,
    ),
  ]);
  const unit = scaled(form, Rational.ONE.div(rationalOf(form[0].weight)));
  return {
    left: unit.filter(({ derivative }) => derivative === 0),
    right: scaled(
      unit.filter(({ derivative }) => derivative === 2),
      -1,
    ),
  };
}

function derivativeRecoveries(fourth: Form): Recovery[] {
  const central = (derivative: number): Form =>
    scaled(difference(1, -0.5, derivative), Polynomial.symbol(`c${derivative}`));
  const atMidpoint = (derivative: number): Form => [
    term(Polynomial.symbol(`c${derivative}`), derivative, 0.5),
  ];
  const fitted = (derivative: number, ansatz: Form): Form =>
    determine({ left: [term(1, derivative, 0)], right: ansatz }).right;
  const atBothEnds = (derivative: number, at: number, form: Form): Recovery[] => [
    { role: "left", derivative, at, form },
    {
      role: "right",
      derivative,
      at: -at,
      form: scaled(mirrored(form), derivative % 2 === 0 ? 1 : -1),
    },
  ];
  const moments = shifted(momentRelation("midpoints"), 1);
  const outer = moments.filter(({ derivative, at }) => derivative === 4 && at.isZero)[0];
  const outerFourth = scaled(
    moments.filter((item) => item !== outer),
    Rational.of(-1).div(rationalOf(outer.weight)),
  );
  return [
    { role: "interior", derivative: 4, at: 1.5, form: fourth },
    ...atBothEnds(4, 0.5, outerFourth),
    { role: "interior", derivative: 1, at: 1, form: fitted(1, [0, 2, 4].flatMap(central)) },
    { role: "interior", derivative: 3, at: 1, form: fitted(3, [2, 4].flatMap(central)) },
    ...atBothEnds(1, 0, fitted(1, [term(1, 1, 1), ...[2, 4].flatMap(atMidpoint)])),
    ...atBothEnds(3, 0, fitted(3, [term(1, 3, 1), ...atMidpoint(4)])),
    { role: "left", derivative: 5, at: 0 },
    { role: "interior", derivative: 5, at: 1, form: fitted(5, [term(-1, 5, -1), ...central(4)]) },
  ];
}
