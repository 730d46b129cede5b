// Decimals that cannot be solved for: in an index, a divisor or a product, or beside symbols.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { num } from "../expression/build.js";
import { type Expr, children, findAll, withChildren } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { uniqueBy } from "../lists.js";
import { type Decimal, printedDecimal } from "./decimals.js";
import { type Formula, expansion } from "./formula.js";

/** More than any printed formula cancels, and it bounds the work for a wild claim. */
const TERMS_COMPARED = 32;

interface Reading {
  readonly snippet: Snippet;
  readonly sides: readonly Expr[];
  readonly solvedFor?: ReadonlyMap<string, Decimal>;
  reread(sides: readonly Expr[]): Formula;
}

/** A doubt, if the rounding of the decimals could make every term below this power of h. */
export function roundingDoubt(
  { snippet, sides, solvedFor, reread }: Reading,
  power: number,
): InputError | undefined {
  const decimals = uniqueBy(
    findAll("number", ...sides).flatMap((e) => printedDecimal(e) ?? []),
    ({ written }) => written,
  ).filter(({ looksExact }) => !looksExact);
  const unsolved = decimals.filter(({ written }) => !solvedFor?.has(written));
  if (unsolved.length === 0) return undefined;
  const printed = lowTerms(reread(sides), power);
  if (printed.isZero) return undefined;
  const shifts = decimals.map(({ written, value, radius }) => {
    const moved = (e: Expr): Expr =>
      e.kind === "number" && e.written === written
        ? num(value.add(radius))
        : withChildren(e, children(e).map(moved));
    return lowTerms(reread(sides.map(moved)), power).sub(printed);
  });
  const explained = printed.monomials.every(({ coefficient, powers }) => {
    const like = shifts.flatMap(({ monomials }) =>
      monomials.filter((other) => other.powers.join() === powers.join()),
    );
    return (
      coefficient.abs().compare(Rational.sum(like.map((shift) => shift.coefficient.abs()))) <= 0
    );
  });
  if (!explained) return undefined;
  return new InputError(
    `What does not cancel is as small as the rounding of ${unsolved.map(({ written }) => written).join(", ")}. Write exact values there.`,
    snippet,
  );
}

/** The terms below a power of h, as one polynomial with a symbol for each power and derivative. */
function lowTerms({ entries }: Formula, below: number): Polynomial {
  const count = below - (expansion(entries)[0]?.power ?? below);
  const terms = count > 0 ? expansion(entries, Math.min(count, TERMS_COMPARED)) : [];
  return Polynomial.sum(
    terms
      .filter(({ power }) => power < below)
      .flatMap(({ power, parts }) =>
        parts.map(({ derivative, coefficient }) =>
          coefficient.mul(Polynomial.symbol(`h^${power} u^(${derivative})`)),
        ),
      ),
  );
}
