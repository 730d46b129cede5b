// The text of a row or a "where" line, as the values that it refers to and their factors.
import type { Rational } from "../algebra/rational.js";
import { parseFormula, writtenTerms } from "../derive/formula.js";
import { ZERO, sample, simplify, substituteSymbols } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { tokenize } from "../expression/tokens.js";
import { type Expr, type ExprOf, children, withChildren } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import type { Solves } from "./solves.js";

interface Weighted {
  readonly factor: Expr;
  readonly offset?: number;
}

/** u'[1/2], or f[1] as the derivative m. */
export interface Sample extends Weighted {
  readonly kind: "sample";
  readonly derivative: number;
  readonly at: Rational;
  readonly isOfEquation: boolean;
}

export type Reference =
  | Sample
  | (Weighted & { readonly kind: "name"; readonly name: string })
  /** f(x[at], …) */
  | (Weighted & {
      readonly kind: "call";
      readonly at: Rational;
      readonly args: readonly (readonly Reference[])[];
    });

export interface Line {
  readonly snippet: Snippet;
  /** An estimate, or the name of a value. */
  readonly left: Sample | string;
  readonly right: readonly Reference[];
}

/** The name that a line defines, if its left side is a bare one. */
function nameDefinedBy(line: Snippet): string | undefined {
  const [first, second] = tokenize(line);
  return first.kind === "name" && second.text === "=" ? first.text : undefined;
}

export function readLine(snippet: Snippet, where: readonly Snippet[], solves: Solves): Line {
  const name = nameDefinedBy(snippet);
  if (name && [solves.unknown, solves.rightSide, "h", "x"].includes(name))
    throw new InputError(`"${name}" has a meaning already. Name this value otherwise.`, snippet);
  const [[left, another], right] = readSides(snippet, where, solves);
  if (right.length === 0) throw new InputError("The right side of this line is zero.", snippet);
  if (name) return { snippet, left: name, right };
  if (left?.kind === "sample" && !another) return { snippet, left, right };
  throw new InputError(
    `A line under "where" has one value on its left: a name, a derivative such as h*${solves.unknown}'[1], or an off-step value such as ${solves.unknown}[1/2].`,
    snippet,
  );
}

export function readSides(
  snippet: Snippet,
  where: readonly Snippet[],
  solves: Solves,
): Reference[][] {
  const { m, unknown, rightSide } = solves;
  const defined = where.map(nameDefinedBy);
  const remedies = {
    forSample: () => ` "solves" names the unknown ${unknown} and the right side ${rightSide}.`,
    forName: ' A named value needs its line under "where".',
  };
  const calls: ExprOf<"callback">[] = [];
  // Names and calls go in as samples that no text can spell. Right rows count from n, their point 0.
  const asSamples = (e: Expr): Expr => {
    const { offset } = e;
    if (e.kind === "symbol" && defined.includes(e.name))
      return { ...sample(`=${e.name}`, 0, ZERO), offset };
    if (e.kind === "callback") {
      const [point] = e.args;
      if (point.kind !== "sample" || point.order > 0)
        throw new InputError(
          `The first argument of ${rightSide} is a point, such as x[0] or x[1/2].`,
          snippet,
          offset,
        );
      return asSamples({ ...point, name: `(${calls.push(e) - 1}`, offset });
    }
    if (e.kind === "sample" && (derivativeOf(e.name) !== undefined || ["x", "h"].includes(e.name)))
      return { ...e, at: substituteSymbols(e.at, new Map([["n", ZERO]])) };
    return withChildren(e, children(e).map(asSamples));
  };
  const derivativeOf = (name: string): number | undefined =>
    name === rightSide ? m : name === unknown || /^[=(]/.test(name) ? 0 : undefined;
  const references = (side: Expr): Reference[] =>
    writtenTerms(
      [ZERO, withPlace(snippet, () => asSamples(side))],
      snippet,
      derivativeOf,
      remedies,
    ).map(({ name, derivative, at, coefficient, offset }): Reference => {
      const factor = withPlace(snippet, () => simplify(coefficient), offset);
      if (name.startsWith("=")) return { kind: "name", name: name.slice(1), factor, offset };
      if (!name.startsWith("("))
        return {
          kind: "sample",
          derivative,
          at,
          isOfEquation: name === rightSide,
          factor,
          offset,
        };
      const args = calls[Number(name.slice(1))].args.slice(1).map(references);
      return { kind: "call", at, args, factor, offset };
    });
  return parseFormula(snippet, undefined, rightSide).map(references);
}
