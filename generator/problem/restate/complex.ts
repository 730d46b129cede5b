// A complex problem as a real one of twice the size, in re(u) and im(u).
import {
  ZERO,
  isZero,
  neg,
  num,
  pow,
  rebuild,
  symbol,
  valueOf,
  ONE,
  div,
} from "../../expression/build.js";
import {
  type Complex,
  ComplexFunctions,
  minus,
  over,
  plus,
  squaredSize,
  times,
} from "../../expression/complex.js";
import { multipliedOut } from "../../expression/derivative.js";
import { withPlace } from "../../expression/parse.js";
import { knownSigns } from "../../expression/signs.js";
import { type Expr, children, contains, memoised, nodesOf, walk } from "../../expression/tree.js";
import { InputError, type Snippet } from "../../input-error.js";
import { approximate } from "../constants.js";
import { CANCELLED, PROBE, inGeneralPosition } from "../general-position.js";
import type { Definition, Equation, Problem } from "../problem.js";
import { expressionsOf, interfaceOf, isVariable, isVarying, unknownsOf } from "../structure.js";

const PARTS = ["re", "im"] as const;
const OPERATIONS = { "+": plus, "-": minus, "*": times, "/": over };

function partNames(name: string): string[] {
  return PARTS.map((part) => `${part}(${name})`);
}

export function inRealParts(problem: Problem, place: Snippet): Problem {
  const { variable } = problem;
  const splitter = new Splitter(problem);
  const inFile = <Result>(step: () => Result): Result =>
    withPlace({ text: "", origin: place.origin }, step);
  const parameters = inFile(() =>
    problem.parameters.flatMap((each) => splitter.constant(each, false)),
  );
  const unknownParameters = inFile(() =>
    problem.unknownParameters.flatMap((each) => splitter.constant(each, true)),
  );
  const known = { ...problem, parameters, unknownParameters };
  /** A real equation has no second part. */
  const parted = (equation: Equation): Equation[] => {
    const tied = interfaceOf(equation);
    const parts = withPlace(equation.place, () => splitter.parts(equation.residual)).map(
      (residual, i) => ({
        ...equation,
        residual,
        replaces: tied && { name: partNames(tied.name)[i], order: tied.order },
      }),
    );
    const saysSomething = ({ residual }: Equation): boolean =>
      contains(residual, (e) => isVarying(known, e)) || approximate(parameters, residual) !== 0;
    return parts.some(saysSomething) ? parts.filter(saysSomething) : parts;
  };
  const equations = problem.equations.flatMap(parted);
  const names = problem.unknowns.flatMap(({ name }) => partNames(name));
  if (equations.length !== names.length)
    throw new InputError(
      `Each unknown function is complex, so there must be ${names.length} real equations, but these make ${equations.length}.`,
      place,
    );
  const definitions = inFile(() => problem.definitions?.flatMap((each) => splitter.named(each)));
  const isReal = (name: string): boolean =>
    definitions?.some((each) => each.name === name) ?? false;
  const functions = (given: Problem["guess"]): Map<string, Expr> =>
    new Map(
      [...given].flatMap(([name, value]) => {
        const parts = inFile(() => splitter.split(value));
        return (isReal(name) ? [name] : partNames(name)).map((key, i) => [key, parts[i]] as const);
      }),
    );
  const [a, b] = problem.interval.map((end) =>
    inFile(() => splitter.real(end, "An end of the interval")),
  );
  return {
    ...known,
    interval: [a, b],
    unknowns: unknownsOf(
      names,
      equations.map(({ residual }) => multipliedOut(residual, variable)),
    ),
    equations,
    definitions,
    conditions: problem.conditions.flatMap(parted),
    guess: functions(problem.guess),
    exact: functions(problem.exact),
  };
}

class Splitter {
  /** The constants that are in two parts. */
  private readonly complex = new Set<string>();
  /** Those that the interval, a point or a test needs, and that so are real. */
  private readonly ordered: ReadonlySet<string>;
  private readonly functions: ComplexFunctions;
  private readonly variable: string;

  constructor(problem: Problem) {
    const startsPositive = (valueOf(problem.interval[0])?.sign ?? -1) >= 0;
    this.variable = problem.variable;
    this.ordered = orderedNames(problem);
    this.functions = new ComplexFunctions(
      knownSigns((e) => startsPositive && isVariable(problem, e)),
    );
  }

  /** In the order of their use. One that is to be found may turn out complex, whatever its start. */
  constant({ name, value }: Definition, isUnknown: boolean): Definition[] {
    if (this.ordered.has(name) && this.isPlain(value)) return [{ name, value }];
    const parts = this.named({ name, value }, isUnknown);
    if (parts.length > 1) this.complex.add(name);
    return parts;
  }

  /** What is plainly real keeps its name. */
  named({ name, value }: Definition, always = false): Definition[] {
    const parts = this.parts(value);
    if (isZero(parts[1]) && !always) return [{ name, value: parts[0] }];
    return partNames(name).map((part, i) => ({ name: part, value: parts[i] }));
  }

  real(e: Expr, what: string): Expr {
    if (this.isPlain(e)) return e;
    const [re, im] = this.parts(e);
    if (isZero(im)) return re;
    throw new InputError(`${what} must be real, and this may be complex. Use re(…) or abs(…).`);
  }

  /** Like `split`, but it also sees the imaginary part cancel, as in conj(u)*k*u. */
  parts(root: Expr): Complex {
    const [re, im] = this.split(root);
    const isConjugated = contains(root, (e) => e.kind === "pending" && e.name === "im");
    // At one point, a branch may be 0 and a pulse may underflow.
    const isRational = !contains(im, ({ kind }) =>
      ["choice", "call", "table", "root"].includes(kind),
    );
    if (!isConjugated || !isRational) return [re, im];
    const [size, rest] = [re, im]
      .map((part) => multipliedOut(part, this.variable))
      .map(inGeneralPosition([]));
    return [re, Math.abs(PROBE.div(rest, size).toNumber()) < CANCELLED ? ZERO : im];
  }

  /** Whether it is written in real terms alone. */
  private isPlain(root: Expr): boolean {
    return !contains(root, (e) => {
      if (e.kind === "symbol") return this.complex.has(e.name);
      if (e.kind === "constant") return e.name === "i";
      return e.kind === "unknown" || e.kind === "sample" || e.kind === "pending";
    });
  }

  readonly split: (e: Expr) => Complex = memoised<Complex>((e, split) => {
    const both = (make: (part: 0 | 1) => Expr): Complex => [make(0), make(1)];
    switch (e.kind) {
      case "constant":
        return e.name === "i" ? [ZERO, ONE] : [e, ZERO];
      case "symbol":
        return this.complex.has(e.name) ? both((i) => symbol(partNames(e.name)[i])) : [e, ZERO];
      case "unknown":
        return both((i) => ({ ...e, name: partNames(e.name)[i] }));
      case "sample":
        return both((i) => ({ ...e, name: partNames(e.name)[i], at: this.real(e.at, "A point") }));
      case "negate":
        return both((i) => neg(split(e.operand)[i]));
      case "pending":
        if (e.name !== "derivative") return [split(e.operand)[PARTS.indexOf(e.name)], ZERO];
        return both((i) => rebuild(e, [split(e.operand)[i]]));
      case "integral":
        return both((i) => rebuild(e, [split(e.operand)[i]]));
      case "binary":
        return e.operator === "^"
          ? this.power(e.left, e.right)
          : OPERATIONS[e.operator](split(e.left), split(e.right));
      case "call":
        return this.functions.apply(e.name, split(e.argument));
      case "choice": {
        const test = [e.left, e.right].map((side) => this.real(side, "What a test compares"));
        return both((i) => rebuild(e, [...test, split(e.then)[i], split(e.otherwise)[i]]));
      }
      default:
        return [
          rebuild(
            e,
            children(e).map((part) => this.real(part, "The argument of a table or a root")),
          ),
          ZERO,
        ];
    }
  });

  /** |z|² is smooth at 0, which the square of a root is not. */
  private power(base: Expr, exponent: Expr): Complex {
    const power = this.split(exponent);
    if (base.kind === "call" && base.name === "abs" && isZero(power[1]))
      return [pow(squaredSize(this.split(base.argument)), div(power[0], num(2))), ZERO];
    return this.functions.power(this.split(base), power);
  }
}

function orderedNames(problem: Problem): Set<string> {
  const constants = [...problem.parameters, ...problem.unknownParameters];
  const values = [...constants, ...(problem.definitions ?? [])].map(({ value }) => value);
  const names = new Set<string>();
  const visit = (root: Expr): void =>
    walk(root, (e) => {
      if (e.kind === "symbol" && !names.has(e.name)) {
        names.add(e.name);
        for (const { name, value } of constants) if (name === e.name) visit(value);
      }
      // These are real whatever they hold.
      return e.kind !== "pending" && !(e.kind === "call" && e.name === "abs");
    });
  problem.interval.forEach(visit);
  for (const e of nodesOf(...expressionsOf(problem), ...values)) {
    if (e.kind === "choice") [e.left, e.right].forEach(visit);
    if (e.kind === "sample" || e.kind === "table" || e.kind === "root") children(e).forEach(visit);
  }
  return names;
}
