// The running index of a formula: the i of u[i − 1], which becomes the point 0.
import type { Polynomial } from "../algebra/polynomial.js";
import type { SampleNames } from "../derive/formula.js";
import { ZERO, simplify, substituteSymbols } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { toText } from "../expression/print.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { type Expr, type ExprOf, children, findAll, withChildren } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";

/** The letter that the indices count from, if they have one. */
export function runningIndex(sides: readonly Expr[], snippet: Snippet): string | undefined {
  const letters = findAll("symbol", ...findAll("sample", ...sides).map(({ at }) => at));
  const step = letters.find(({ name }) => name === "h");
  if (step)
    throw new InputError("An index counts steps: write u[1] for u at x + h.", snippet, step.offset);
  const other = letters.find(({ name }) => name !== letters[0].name);
  if (other)
    throw new InputError(
      `The indices mix ${letters[0].name} and ${other.name}. Count them all from one letter.`,
      snippet,
      other.offset,
    );
  return letters[0]?.name;
}

/** The values of the unknown must stand a fixed number of steps apart, as u[2i] and u[2i + 1] do. */
export function aboutZero(
  sides: readonly Expr[],
  index: string | undefined,
  snippet: Snippet,
  names: SampleNames,
): readonly Expr[] {
  if (index === undefined) return sides;
  const movingPart = ({ at, offset }: ExprOf<"sample">): Polynomial => {
    const whole = withPlace(snippet, () => toPolynomial(simplify(at)), offset);
    return whole.sub(whole.coefficient(index, 0));
  };
  const values = findAll("sample", ...sides).filter(({ name }) => names(name) !== undefined);
  const fixed = values.find((value) => movingPart(value).isZero);
  if (fixed)
    throw new InputError(
      `This index is a number, but others count from ${index}. Count them all in one way.`,
      snippet,
      fixed.offset,
    );
  const adrift = values.find((value) => !movingPart(value).equals(movingPart(values[0])));
  if (adrift)
    throw new InputError(
      `The indices ${toText(values[0].at)} and ${toText(adrift.at)} are not a fixed number of steps apart.`,
      snippet,
      adrift.offset,
    );
  const visit = (e: Expr): Expr =>
    e.kind === "sample"
      ? {
          ...e,
          at: withPlace(snippet, () => substituteSymbols(e.at, new Map([[index, ZERO]])), e.offset),
        }
      : withChildren(e, children(e).map(visit));
  return sides.map(visit);
}
