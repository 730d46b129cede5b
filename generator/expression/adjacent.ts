// Factors that stand side by side with no "*", and are likelier to mean something else than a product.
import type { Scope } from "./scope.js";
import type { TokenStream } from "./token-stream.js";
import type { Token } from "./tokens.js";
import { type Expr, contains } from "./tree.js";

/** Reads the next factor, unless it looks like an argument, as in |u|(x), or an index, as in u^2[0]. */
export function adjacentFactor(
  stream: TokenStream,
  scope: Scope,
  before: Expr,
  read: () => Expr,
): Expr {
  const open = stream.peek();
  const last = before.kind === "binary" && before.operator === "*" ? before.right : before;
  const isArgument = stream.atEnclosed(scope.variable)
    ? contains(last, (e) => e.kind === "unknown")
    : stream.atEnclosed("0") && last.kind !== "number";
  const factor = read();
  const isIndex = open.text === "[" && scope.formula && !contains(factor, (e) => "name" in e);
  if (!isArgument && !(isIndex && contains(last, (e) => e.kind === "symbol"))) return factor;
  const remedy = scope.formula
    ? "Write a value as u[0], a derivative as u^(2)[0], a power as a[0]^2"
    : "Put an argument straight after its unknown function";
  throw stream.error(`This is ambiguous. ${remedy}, or put "*" here for a product.`, open);
}

/** In the chain u(0) = 1 u(1) = 2, a comma is likelier to be missing than a product is meant. */
export function refuseRunTogether(
  stream: TokenStream,
  middle: readonly Token[],
  scope: Scope,
): void {
  let depth = 0;
  for (const [i, token] of middle.entries()) {
    const before = middle[i - 1];
    const endsFactor = before && (before.kind !== "mark" || ")]".includes(before.text));
    const spaced = /\s/.test(stream.snippet.text[token.offset - 1]);
    if (depth === 0 && endsFactor && spaced && scope.unknowns?.includes(token.text))
      throw stream.error(
        'This is ambiguous. Put a comma here if a new equation starts, or "*" for a product.',
        token,
      );
    if (token.kind === "mark")
      depth += Number("([".includes(token.text)) - Number(")]".includes(token.text));
  }
}
