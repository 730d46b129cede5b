// The conditions on a formula's weights as polynomials, and their solution as expressions.
import { Fraction, solveFractionFree } from "../algebra/fraction.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational, content, factorial } from "../algebra/rational.js";
import type { Form, Relation } from "../derive/relation.js";
import { modesOf, rateOf } from "../derive/spline-modes.js";
import { wavenumberOf, withUnitRate } from "../derive/spline-space.js";
import { THETA } from "../derive/taylor.js";
import { ThetaAlgebra } from "../derive/theta-algebra.js";
import { mul, substituteSymbols, symbol } from "../expression/build.js";
import { factored } from "../expression/fractions.js";
import { type Expr, findAll } from "../expression/tree.js";
import { range, uniqueBy } from "../lists.js";
import { derivativeInX } from "./context.js";
import { isTheta, unlessTooLong } from "./formula-rule.js";
import { positionOf, ratioDistance } from "./frame.js";
import { Probe, TYPICAL_HALVINGS, linearParts, placeFor } from "./probe.js";
import type { Context, Frame, Tests, WeightRule } from "./rule.js";
import { isShiftInvariant } from "./spaces.js";
import { WideSystem } from "./wide-system.js";

type Fit = Extract<WeightRule, { kind: "fit" }>;

/** A row is short, and has closed forms, up to so many weights: by its number of step ratios, from 0. */
const MOST_WEIGHTS = [Infinity, 10, 5];
/** The same by its number of functions other than powers of x. */
const MOST_FITTED_WEIGHTS = [0, 10, 10, 5, 5];

/** In the order of the rule's names; undefined if there are none that could be read. */
export function closedFormsOf(
  fit: Fit,
  { frame, rules }: Relation,
  context: Context,
): Expr[] | undefined {
  if (context.operator) return undefined;
  const { form, names, tests, binding } = fit;
  if (tests.functions) return frame ? undefined : unlessTooLong(() => inTheta(fit, rules, context));
  const ratios = Polynomial.sum(form.map(({ at }) => positionOf(at, frame, context).mul(at.sign)));
  if (names.length > (MOST_WEIGHTS[ratios.symbols.length] ?? 0)) return undefined;
  return solvedConditions(
    binding.map((test) => onPower(form, tests, test, frame, context)),
    names,
    context,
  );
}

/** As many conditions as names, each linear in them. */
export function solvedConditions(
  conditions: readonly Polynomial[],
  names: readonly string[],
  context: Context,
): Expr[] | undefined {
  const ratios = new Set(
    conditions.flatMap(({ symbols }) => symbols.filter((name) => ratioDistance(name, context))),
  );
  if (ratios.size >= MOST_WEIGHTS.length) return undefined;
  return unlessTooLong(() => {
    const rows = conditions.map((condition) => linearParts(condition, names));
    const { numerators, determinant } = solveFractionFree(rows);
    return numerators.map((numerator) => factored(new Fraction(numerator, determinant)));
  });
}

/** The form's value on a power of x over its factorial, or on a spline's truncated power. */
export function onPower(
  form: Form,
  { count, knots = [] }: Tests,
  test: number,
  frame: Frame | undefined,
  context: Context,
): Polynomial {
  const knot = knots[test - count];
  const start = knot ? positionOf(knot, frame, context) : Polynomial.ZERO;
  return Polynomial.sum(
    form.flatMap(({ weight, derivative, at }) => {
      const degree = Math.min(test, count - 1) - derivative;
      if (degree < 0 || (knot && at.compare(knot) <= 0)) return [];
      const power = positionOf(at, frame, context).sub(start).pow(degree);
      return [weight.mul(power).mul(Rational.of(1, factorial(degree)))];
    }),
  );
}

/** For powers of x times exponentials and waves of one wavenumber. */
function inTheta(
  { form, names, tests }: Fit,
  rules: Relation["rules"],
  context: Context,
): Expr[] | undefined {
  const { count, functions = [], knots = [], green } = tests;
  const rates = findAll("call", ...functions).map(({ argument }) => rateOf(argument).unit);
  const [unit, another] = uniqueBy(rates, (rate) => rate.monomials[0].powers.join());
  const modes = functions.map(modesOf);
  const fitted = modes.filter(([{ growth, frequency }]) => !growth.isZero || !frequency.isZero);
  const isHomogeneous = modes.every((own) => own.every(({ power }) => power === own[0].power));
  if (
    !unit ||
    another ||
    !isHomogeneous ||
    names.length > (MOST_FITTED_WEIGHTS[fitted.length] ?? 0)
  )
    return undefined;
  if (!isShiftInvariant(functions, context)) return undefined;

  const algebra = new ThetaAlgebra(modes.flat(), content([...form.map(({ at }) => at), ...knots]));
  // About 0, where closed forms are simplest, symmetry may imply other conditions than elsewhere.
  const place = placeFor(context, form.length, TYPICAL_HALVINGS, "smooth");
  const probe = new Probe(context, { rules }, { ...place, isAtOrigin: true });
  const system = new WideSystem(probe.real, probe.noise);
  const binding = range(0, count + knots.length - 1).filter(
    (test) => system.add(probe.condition(form, names, tests, test)) === "added",
  );
  if (binding.length !== names.length) return undefined;
  const conditions = binding.map((test) => {
    const knot = knots[test - count];
    const shape = withUnitRate(knot && green ? green : functions[test]);
    const values = form
      .filter(({ at }) => !knot || at.compare(knot) > 0)
      .map(({ weight, derivative, at }) =>
        algebra
          .valueAt(derivativeInX(shape, derivative), at.sub(knot ?? 0))
          .mul(Polynomial.symbol(THETA, derivative))
          .mul(weight),
      );
    const total = Polynomial.sum(values);
    return [THETA, "exp"].reduce(
      (rest, name) => rest.mul(Polynomial.symbol(name, -(rest.powersOf(name)[0] ?? 0))),
      total,
    );
  });
  const { numerators, determinant } = solveFractionFree(
    conditions.map((condition) => linearParts(condition, names)),
  );
  const rate = wavenumberOf(unit);
  const theta = isTheta(rate, context) ? symbol(THETA) : mul(rate, symbol("h"));
  return numerators.map((numerator) =>
    substituteSymbols(
      algebra.quotient(algebra.reduced(numerator), algebra.reduced(determinant)),
      new Map([[THETA, theta]]),
    ),
  );
}
