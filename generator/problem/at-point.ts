import { Rational } from "../algebra/rational.js";
import {
  ONE,
  add,
  call,
  choice,
  mul,
  num,
  rebuild,
  sample,
  sub,
  substitute,
  substituteSymbols,
  symbol,
} from "../expression/build.js";
import { multipliedOut } from "../expression/derivative.js";
import { isExtreme } from "../expression/functions.js";
import { INFINITY } from "../expression/parse.js";
import type { Point } from "../expression/scope.js";
import { type Expr, children, findAll, memoised, sameExpr } from "../expression/tree.js";
import type { Problem } from "./problem.js";
import { isInfinite } from "./structure.js";

/** A test is read this far to one side of a point, relative to its size and the interval's: clear of their rounding. */
const TEST_INSET = Rational.of(2).pow(-46);
/** The same for a test on the unknowns, whose switch is known only as well as they are. */
const SWITCH_INSET = Rational.of(2).pow(-30);
/** Where a coefficient is read for its limit at infinity. */
const FAR = num(Rational.of(10).pow(30));

export function finitePoint(at: Expr): Expr {
  return substituteSymbols(at, new Map([[INFINITY, FAR]]));
}

type Line = Pick<Problem, "variable" | "interval">;

/** A term in the variable and the unknowns, at a point: its limit from inside at an end, and else from the right unless told. */
export function termAt(line: Line, term: Expr, point: Point): Expr {
  const end = line.interval.findIndex((e) => sameExpr(e, point.at));
  const isFromLeft = end < 0 ? point.side === "-" : end === 1;
  const x = finitePoint(point.at);
  const beside = (isFromLeft ? sub : add)(x, insetAt(line, x, TEST_INSET));
  const read =
    (place: Expr): Replace =>
    (e) => {
      if (e.kind === "unknown") return { kind: "sample", name: e.name, order: e.order, ...point };
      return e.kind === "symbol" && e.name === line.variable ? place : undefined;
    };
  return withTests(multipliedOut(term, line.variable), read(x), () => read(beside));
}

/** At a node a solution has its value from the right, so the tests of a term that reads it must be from there too. */
export function fromRight(line: Line, term: Expr): Expr {
  const reads = (e: Expr): boolean => findAll("unknown", e).length > 0;
  if (!reads(term)) return term;
  const [x, b] = [symbol(line.variable), line.interval[1]];
  const [fixed, moving] = [TEST_INSET, SWITCH_INSET].map((share) => {
    const [right, left] = [add, sub].map((move) => move(x, insetAt(line, x, share)));
    const beside = isInfinite(b) ? right : choice(right, "<", b, right, left);
    return (e: Expr): Expr | undefined => {
      if (e.kind === "unknown") return sample(e.name, e.order, beside);
      return e.kind === "symbol" && e.name === line.variable ? beside : undefined;
    };
  });
  return withTests(
    term,
    () => undefined,
    (test) => (reads(test) ? moving : fixed),
  );
}

function insetAt({ interval }: Line, x: Expr, share: Rational): Expr {
  if (interval.some(isInfinite)) return mul(num(share), add(call("abs", x), ONE));
  return add(mul(num(TEST_INSET), call("abs", x)), mul(num(share), sub(interval[1], interval[0])));
}

type Replace = (e: Expr) => Expr | undefined;

/** Substitutes in one way within each test, and in another elsewhere. Where min and max switch, their branches agree. */
function withTests(term: Expr, replace: Replace, inTest: (test: Expr) => Replace): Expr {
  return memoised<Expr>((e, recur) => {
    if (e.kind !== "choice" || isExtreme(e))
      return replace(e) ?? rebuild(e, children(e).map(recur));
    const within = inTest(sub(e.left, e.right));
    const test = [e.left, e.right].map((side) => substitute(side, within));
    return rebuild(e, [...test, recur(e.then), recur(e.otherwise)]);
  })(term);
}
