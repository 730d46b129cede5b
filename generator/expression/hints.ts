// What to say about an unknown name. A hint may mend a slip, but must never lead to another problem.
import { suggestion } from "../input-error.js";

/** Other programs' functions, each a letter or two from one of ours that means something else. */
const SPELT_OUT: Readonly<Record<string, string>> = {
  sinc: "sin(x)/x, or sin(pi*x)/(pi*x)",
  sind: "sin(pi*x/180)",
  cosd: "cos(pi*x/180)",
  tand: "tan(pi*x/180)",
  sinpi: "sin(pi*x)",
  cospi: "cos(pi*x)",
  exp2: "2^x",
  exp10: "10^x",
  erfcx: "exp(x^2)*erfc(x)",
  abs2: "abs(x)^2",
  sqr: "x^2 or sqrt(x)",
  pow: "x^y",
  hypot: "sqrt(x^2 + y^2)",
  cosec: "csc(x)",
  acot: "atan(1/x)",
  asec: "acos(1/x)",
  acsc: "asin(1/x)",
  acoth: "atanh(1/x)",
  asech: "acosh(1/x)",
  acsch: "asinh(1/x)",
  step: "heaviside(x)",
};

/** From this length on, a name that is a letter or two off is a slip, and no other function. */
const UNMISTAKABLE_LENGTH = 7;

/** The sentence that follows "Unknown name", with a space before it. */
export function nameHint(
  name: string,
  known: readonly string[],
  functions: readonly string[],
  isApplied: boolean,
): string {
  if (isApplied && Object.hasOwn(SPELT_OUT, name))
    return ` For ${name}(x), write ${SPELT_OUT[name]}.`;
  const splits = (heads: readonly string[], tails: readonly string[]): string[][] =>
    heads.flatMap((head) =>
      name.startsWith(head) && tails.includes(name.slice(head.length))
        ? [[head, name.slice(head.length)]]
        : [],
    );
  const [product] = splits(known, isApplied ? [...known, ...functions] : known);
  const [applied] = isApplied ? [] : splits(functions, known);
  if (product) return ` Did you mean "${product.join("*")}"?`;
  if (applied) return ` Did you mean "${applied[0]}(${applied[1]})"?`;
  if (!isApplied)
    return suggestion(name, known) || ` The names known here are ${known.join(", ")}.`;
  const slips = functions.filter((other) => isSlipFor(name, other));
  return (
    suggestion(name, [...slips, ...known]) ||
    " No such function is built in. A problem may define it among its equations, or give it as a table."
  );
}

/** Another case, a doubled letter or two letters swapped. Any other change may make a real function. */
function isSlipFor(name: string, other: string): boolean {
  const letters = (word: string): string => [...new Set(word.toLowerCase())].sort().join("");
  return other.length >= UNMISTAKABLE_LENGTH || letters(name) === letters(other);
}
