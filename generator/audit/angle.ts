// The angle in a formula's weights is θ = k h, whether it is written theta, phi, k*h or omega*h.
import type { WrittenTerm } from "../derive/formula.js";
import { THETA } from "../derive/taylor.js";
import { div, substituteSymbols, symbol } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";

const WAVENUMBER = "k";

export function namesIn(...weights: readonly Expr[]): Set<string> {
  return new Set(findAll("symbol", ...weights).map(({ name }) => name));
}

/** The names that stand in the arguments of functions. */
export function angleNames(terms: readonly WrittenTerm[]): Set<string> {
  const calls = findAll("call", ...terms.map(({ coefficient }) => coefficient));
  return namesIn(...calls.filter(({ name }) => name !== "sqrt"));
}

/** The terms with θ for the angle, and θ/h for its wavenumber. */
export function withTheta<Term extends WrittenTerm>(
  terms: readonly Term[],
  snippet: Snippet,
): readonly Term[] {
  const [all, inside] = [
    namesIn(...terms.map(({ coefficient }) => coefficient)),
    angleNames(terms),
  ];
  const [angle, another] = [...inside].filter((name) => name !== "h" && name !== THETA);
  const wavenumber = div(symbol(THETA), symbol("h"));
  const meaning = new Map<string, Expr>();
  if (angle && !another && (!inside.has(THETA) || angle === WAVENUMBER)) {
    const isWavenumber = inside.has("h");
    if (!isWavenumber && ["pi", "e"].includes(angle))
      throw new InputError(`A function of ${angle} cannot be expanded. Write its value.`, snippet);
    // The expansion is written in θ and k, so these must not mean anything else.
    const clash = isWavenumber ? angle !== WAVENUMBER && WAVENUMBER : THETA;
    if (clash && all.has(clash))
      throw new InputError(
        `Beside ${angle}, ${clash} needs another name: ${THETA} is kept for the angle k*h.`,
        snippet,
      );
    meaning.set(angle, isWavenumber ? wavenumber : symbol(THETA));
  }
  if ((meaning.size > 0 || all.has(THETA)) && all.has(WAVENUMBER) && !meaning.has(WAVENUMBER))
    meaning.set(WAVENUMBER, wavenumber);
  if (meaning.size === 0) return terms;
  return terms.map((item) => ({
    ...item,
    coefficient: withPlace(
      snippet,
      () => substituteSymbols(item.coefficient, meaning),
      item.offset,
    ),
  }));
}
