// The text of a formula, as samples with their coefficients.
import type { Rational } from "../algebra/rational.js";
import { ONE, isZero, simplify, valueOf } from "../expression/build.js";
import { parseSides, withPlace } from "../expression/parse.js";
import { derivativeName } from "../expression/print.js";
import {
  type Expr,
  type ExprOf,
  children,
  contains,
  findAll,
  withChildren,
} from "../expression/tree.js";
import type { Token } from "../expression/tokens.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";

/** A sample as written, and the product of everything that multiplies it. */
export interface WrittenTerm {
  readonly side: "left" | "right";
  readonly name: string;
  readonly derivative: number;
  readonly at: Rational;
  /** Not folded, so that decimals keep their digits. */
  readonly coefficient: Expr;
  readonly offset?: number;
}

/** Which derivative of the unknown a name such as u, f or M stands for; undefined for a coefficient. */
export type SampleNames = (name: string) => number | undefined;

/** What to do about a term that holds no known value. */
export interface Remedies {
  forSample(name: string): string;
  readonly forName: string;
}

const IN_AUDIT: Remedies = {
  forSample: (name) => ` If it stands for a derivative, say so, as in --let "${name} = u''".`,
  forName: "",
};

export function parseFormula(
  snippet: Snippet,
  tokens?: Token[],
  applied?: string,
): [left: Expr, right: Expr] {
  const sides = parseSides(snippet, { formula: true, applied }, tokens);
  if (sides.length > 2) throw new InputError('A formula has one "=".', snippet, sides[2].offset);
  if (sides.length < 2)
    throw new InputError('This formula has no "=".', snippet, snippet.text.length);
  return [sides[0], sides[1]];
}

export function writtenTerms(
  [left, right]: readonly [Expr, Expr],
  snippet: Snippet,
  names: SampleNames,
  remedies = IN_AUDIT,
): WrittenTerm[] {
  const isSample = (e: Expr): boolean => e.kind === "sample" && names(e.name) !== undefined;
  const indexOf = (e: ExprOf<"sample">): Rational => {
    const at = valueOf(withPlace(snippet, () => simplify(e.at), e.at.offset));
    if (at && Math.abs(at.toNumber()) <= LIMITS.stencilReach && at.digits < 12) return at;
    throw new InputError(
      `An index must be a rational number within ±${LIMITS.stencilReach}, such as 2 or -1/2.`,
      snippet,
      e.at.offset,
    );
  };
  // An indexed name that is no sample, such as d[3], is a symbol.
  const plain = (e: Expr): Expr => {
    if (e.kind !== "sample") return withChildren(e, children(e).map(plain));
    if (e.order === 0)
      return { kind: "symbol", name: `${e.name}[${indexOf(e)}]`, offset: e.offset };
    throw new InputError(
      `Unknown symbol ${derivativeName(e.name, e.order)}: only the unknown function has derivatives.`,
      snippet,
      e.offset,
    );
  };

  const collect = (
    e: Expr,
    side: WrittenTerm["side"],
    times: (inner: Expr) => Expr,
  ): WrittenTerm[] => {
    if (!contains(e, isSample)) {
      if (isZero(withPlace(snippet, () => simplify(plain(e)), e.offset))) return [];
      const [stranger] = findAll("sample", e);
      if (stranger) {
        throw new InputError(
          `Unknown symbol ${stranger.name}.${remedies.forSample(stranger.name)}`,
          snippet,
          stranger.offset,
        );
      }
      throw new InputError(
        `Unknown symbol or stray constant: this term has no value of the unknown function, such as u[0].${remedies.forName}`,
        snippet,
        e.offset,
      );
    }
    const negated = (inner: Expr): Expr => times({ kind: "negate", operand: inner });
    if (e.kind === "sample") {
      return [
        {
          side,
          name: e.name,
          derivative: e.order + (names(e.name) ?? 0),
          at: indexOf(e),
          coefficient: times(ONE),
          offset: e.offset,
        },
      ];
    }
    if (e.kind === "negate") return collect(e.operand, side, negated);
    if (e.kind === "binary" && (e.operator === "+" || e.operator === "-")) {
      return [
        ...collect(e.left, side, times),
        ...collect(e.right, side, e.operator === "+" ? times : negated),
      ];
    }
    if (e.kind === "binary" && e.operator !== "^" && !contains(e.right, isSample)) {
      return collect(e.left, side, (inner) => times({ ...e, left: inner, right: plain(e.right) }));
    }
    if (e.kind === "binary" && e.operator === "*" && !contains(e.left, isSample)) {
      return collect(e.right, side, (inner) => times({ ...e, left: plain(e.left), right: inner }));
    }
    const culprit = e.kind === "binary" && e.operator !== "^" ? e.right : e;
    throw new InputError(
      "The formula is nonlinear here. Values of the unknown can only be weighted and added.",
      snippet,
      culprit.offset,
    );
  };
  return [...collect(left, "left", (e) => e), ...collect(right, "right", (e) => e)];
}
