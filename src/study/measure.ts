// A number that stands for a solution, written as one side of a condition is: u(0), or sqrt(integral(u^2)).
import { quadratureWeights, widerThan } from "../../generator/derive/quadrature.js";
import { sub, substitute, symbol } from "../../generator/expression/build.js";
import { evaluate } from "../../generator/expression/evaluate.js";
import { INFINITY, parseExpression, parseSides } from "../../generator/expression/parse.js";
import { toText } from "../../generator/expression/print.js";
import type { Scope } from "../../generator/expression/scope.js";
import { type Expr, contains, findAll } from "../../generator/expression/tree.js";
import { InputError, type Snippet } from "../../generator/input-error.js";
import { checkConditionSide } from "../../generator/problem-file/equations.js";
import { approximate, atStartValues } from "../../generator/problem/constants.js";
import type { Problem } from "../../generator/problem/problem.js";
import { isInfinite, reportedNames, writtenOf } from "../../generator/problem/structure.js";
import { gaussPoints } from "../../numerics/gauss.js";
import type { Measure, Solution } from "../../numerics/index.js";
import type { Real, Solver } from "../compile/solver.js";

/** An integral takes so many Gauss points in each interval, or one for each two digits. */
const LEAST_POINTS = 10;

/** A part of a complex unknown, re(u), is one name to a measure. */
const asOneName = (text: string): string => text.replace(/\b(re|im)\((\w+)\)/g, "$1_$2_");

export function readMeasure(text: string, problem: Problem): Expr {
  const snippet = { text: asOneName(text), origin: "--measure" };
  const measure = checkedSide(parseExpression(snippet, scopeOf(problem)), snippet, problem);
  const varies = (e: Expr): boolean =>
    e.kind === "sample" ||
    e.kind === "integral" ||
    (e.kind === "symbol" && isSolvedFor(problem, e.name));
  if (!contains(measure, varies))
    throw new InputError(
      "A measure must read the solution, as u(0) or integral(u^2) does.",
      snippet,
    );
  return measure;
}

/** The left side less the right. */
export function readEnding(text: string, problem: Problem): Expr {
  const snippet = { text: asOneName(text), origin: "--until" };
  const sides = parseSides(snippet, scopeOf(problem));
  if (sides.length !== 2)
    throw new InputError('This must be one equation, as in "u(0) = 20".', snippet);
  const [left, right] = sides.map((side) => checkedSide(side, snippet, problem));
  return sub(left, right);
}

/** The root of the first unknown's mean square, on an interval that is finite. */
export function usualMeasure(problem: Problem): string {
  const { interval, unknowns } = writtenOf(problem);
  const { name } = unknowns[0];
  if (!interval.some(isInfinite)) return `sqrt(integral(${name}^2))`;
  throw new InputError(
    `On an infinite interval, a branch needs a measure, as in --measure "${name}'(0)".`,
  );
}

function isSolvedFor({ unknownParameters }: Problem, name: string): boolean {
  return unknownParameters.some((parameter) => asOneName(parameter.name) === name);
}

function scopeOf(problem: Problem): Scope {
  const { variable } = writtenOf(problem);
  const constants = [...problem.parameters, ...problem.unknownParameters].map(({ name }) => name);
  const [values, unknowns] = [[variable, INFINITY, ...constants], reportedNames(problem)].map(
    (names) => names.map(asOneName),
  );
  return { variable, values, unknowns, condition: true };
}

function checkedSide(side: Expr, snippet: Snippet, problem: Problem): Expr {
  checkConditionSide(side, snippet, scopeOf(problem));
  const { interval } = writtenOf(problem);
  for (const { at, offset } of findAll("sample", side)) {
    const [a, b, x] = [...interval, at].map((point) =>
      approximate(problem.parameters, atStartValues(problem, point)),
    );
    // A free end is known only once the problem is solved, and the module checks the point then.
    const isFree = findAll("symbol", ...interval).some(({ name }) => isSolvedFor(problem, name));
    if (isFree || (x >= a && x <= b)) continue;
    const ends = interval.map((end) => toText(end)).join(", ");
    throw new InputError(
      `The point ${toText(at)} lies outside the interval [${ends}].`,
      snippet,
      offset,
    );
  }
  return side;
}

/** As a function of a solution. That gives the parameters which vary, and the others follow from those. */
export function measureOf(
  root: Expr,
  problem: Problem,
  { real, digits }: Pick<Solver, "real" | "digits">,
): Measure<Real> {
  const { variable } = writtenOf(problem);
  const names = new Map(
    [
      ...reportedNames(problem),
      ...[...problem.parameters, ...problem.unknownParameters].map(({ name }) => name),
    ].map((name) => [asOneName(name), name]),
  );
  const fullName = (name: string): string => names.get(name) ?? name;
  const rule = contains(root, ({ kind }) => kind === "integral") ? gaussRule({ real, digits }) : [];
  const valueOf = compiled(root);

  /** What reads the solution becomes a symbol, once, and is then looked up by its number. */
  function compiled(term: Expr): (solution: Solution<Real>, x?: Real) => Real {
    const readers: ((solution: Solution<Real>, x: Real) => Real)[] = [];
    const plain = substitute(term, (e) => {
      const reader = readerOf(e);
      return reader && symbol(`${readers.push(reader) - 1}`);
    });
    return (solution, x = real.zero) => {
      const named = (name: string): Real => {
        if (/^\d/.test(name)) return readers[Number(name)](solution, x);
        if (Object.hasOwn(solution.parameters, fullName(name)))
          return solution.parameters[fullName(name)];
        const parameter = problem.parameters.find((own) => own.name === fullName(name));
        return parameter
          ? evaluate(parameter.value, real, named)
          : name === variable
            ? x
            : real.from(Infinity);
      };
      return evaluate(plain, real, named);
    };
  }

  function readerOf(e: Expr): ((solution: Solution<Real>, x: Real) => Real) | undefined {
    if (e.kind === "unknown")
      return (solution, x) => solution.evaluate(fullName(e.name), x, e.order);
    if (e.kind === "sample") {
      const end = isInfinite(e.at) && (e.at.kind === "negate" ? 0 : -1);
      const pointOf =
        end === false
          ? compiled(e.at)
          : (solution: Solution<Real>) => solution.nodes().at(end) as Real;
      return (solution) => solution.evaluate(fullName(e.name), pointOf(solution), e.order);
    }
    if (e.kind !== "integral") return undefined;
    const integrand = compiled(e.operand);
    return (solution) => {
      const nodes = solution.nodes();
      let sum = real.zero;
      for (let i = 1; i < nodes.length; i++) {
        const h = real.sub(nodes[i], nodes[i - 1]);
        for (const [point, weight] of rule) {
          const value = integrand(solution, real.add(nodes[i - 1], real.mul(h, point)));
          sum = real.add(sum, real.mul(real.mul(h, weight), value));
        }
      }
      return sum;
    };
  }

  return (solution) => valueOf(solution);
}

function gaussRule({
  real,
  digits,
}: Pick<Solver, "real" | "digits">): [point: Real, weight: Real][] {
  const count = Math.max(LEAST_POINTS, Math.ceil((digits ?? 0) / 2));
  const wide = widerThan(digits, count);
  const points = gaussPoints(wide, count);
  const weights = quadratureWeights(wide, points);
  return points.map((point, j) => [
    real.from(wide.format(point)),
    real.from(wide.format(weights[j])),
  ]);
}
