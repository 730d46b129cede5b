// Leibniz's notation, as primes.
import { InputError, type Snippet } from "../input-error.js";
import { type Token, tokenize } from "./tokens.js";

/** A derivative's operand, its order, and the number of the first token after it. */
type Found = readonly [operand: readonly Token[], order: number, end: number];

/** The tokens of a text, with primes for du/dx, d^2u/dx^2 and d/dx(…), unless du and dx are both `values`. */
export function withoutLeibniz(
  snippet: Snippet,
  variable: string,
  values: readonly string[] = [],
): Token[] {
  const below = `d${variable}`;
  const tokens = tokenize(snippet);
  const textAt = (i: number): string | undefined => tokens[i]?.text;

  /** Where "/dx", or "/dx^2" for the order 2, ends if it stands at i. */
  const afterDivisor = (i: number, order: number | undefined): number | undefined => {
    const wanted = order === undefined ? ["/", below] : ["/", below, "^", `${order}`];
    return wanted.every((text, j) => textAt(i + j) === text) ? i + wanted.length : undefined;
  };
  /** A name, a bracket, or a name with its bracket. */
  const operandAt = (i: number): Token[] => {
    let end = i + Number(tokens[i].kind === "name");
    for (let depth = 0; end < tokens.length - 1; end++) {
      if (depth === 0 && !["(", "["].includes(tokens[end].text)) break;
      depth += Number("([".includes(tokens[end].text)) - Number(")]".includes(tokens[end].text));
      if (depth === 0) return tokens.slice(i, end + 1);
    }
    return tokens.slice(i, end);
  };
  const derivativeAt = (i: number): Found | undefined => {
    const { text, offset } = tokens[i];
    const isQuotient = values.includes(text) && values.includes(below);
    // In d^2delta/dx^2, the d of delta is its own.
    const isOperand = textAt(i - 3) === "d" && textAt(i - 2) === "^";
    if (/^d[A-Za-z]/.test(text) && afterDivisor(i + 1, undefined) && !isQuotient && !isOperand) {
      const name = text.slice(1);
      if (textAt(i + 3) !== "^") return [[{ kind: "name", text: name, offset }], 1, i + 3];
      throw new InputError(
        `This is ambiguous. Write (${text}/${below})^2 for a power, or d^2${name}/${below}^2 for a derivative.`,
        snippet,
        offset,
      );
    }
    if (text !== "d") return undefined;
    const isRaised = textAt(i + 1) === "^" && /^\d\d?$/.test(textAt(i + 2) ?? "");
    const [order, next] = isRaised ? [Number(textAt(i + 2)), i + 3] : [undefined, i + 1];
    const above = operandAt(next);
    const end = afterDivisor(next + above.length, order);
    if (end === undefined || (values.includes(below) && !(isRaised && above.length === 1)))
      return undefined;
    if (above.length > 0) return [[{ ...above[0], offset }, ...above.slice(1)], order ?? 1, end];
    const after = operandAt(end);
    const isBracketed = tokens[end].kind !== "name";
    if (after.length > 0 && (isBracketed || /^[-+=),]?$/.test(tokens[end + after.length].text)))
      return [after, order ?? 1, end + after.length];
    throw new InputError(
      `Put brackets around all that is differentiated, as in d/${below}(k*u).`,
      snippet,
      tokens[end].offset,
    );
  };

  // From the right, so that an operand's own derivatives are primes already.
  for (let i = tokens.length - 2; i >= 0; i--) {
    const [operand, order, end] = derivativeAt(i) ?? [];
    if (!operand || end === undefined) continue;
    const { offset } = operand[operand.length - 1];
    tokens.splice(i, end - i, ...operand, { kind: "primes", text: "'".repeat(order ?? 1), offset });
  }
  return tokens;
}
