// Signs that a formula may mean something other than what was read. A formula that holds as it was
// read has settled them. One that does not is refused for them, and is not called wrong.
import type { SampleNames, WrittenTerm } from "../derive/formula.js";
import { THETA } from "../derive/taylor.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { angleNames, namesIn } from "./angle.js";

export interface Reading {
  readonly snippet: Snippet;
  /** As parsed, with the running index. */
  readonly sides: readonly Expr[];
  readonly index?: string;
  readonly names: SampleNames;
  /** As written, with the user's name for the angle. */
  readonly terms: readonly WrittenTerm[];
}

/** "(2) …" or "2. …" at the start, or "… (2)" at the end. */
const EQUATION_NUMBER =
  /^\s*(?:\(\d+(?:\.\d+)?\)|\d+\.)\s|(?<=[^-+*/^=\s]\s{1,200})\(\d+(?:\.\d+)?\)[\s$.,]*$/;

export function doubtAbout({
  snippet,
  sides,
  index,
  names,
  terms,
}: Reading): InputError | undefined {
  const doubt = (reason: string, offset?: number): InputError =>
    new InputError(reason, snippet, offset);
  const symbols = namesIn(...terms.map(({ coefficient }) => coefficient));
  const numbered = EQUATION_NUMBER.exec(snippet.text);
  if (numbered)
    return doubt(
      'If this is the number of the equation, remove it. If it is a factor, join it with "*".',
      numbered.index,
    );

  const varying = findAll("sample", ...sides).find(
    ({ name, at }) => names(name) === undefined && at.kind !== "symbol" && namesIn(at).size > 0,
  );
  if (varying || (index !== undefined && symbols.has(index)))
    return doubt(
      `The weights seem to change with ${index}, but only constant weights can be judged. Give each a name of its own.`,
      varying?.offset,
    );
  return undefined;
}

export function doubtAboutWeights(
  terms: readonly WrittenTerm[],
  snippet: Snippet,
): InputError | undefined {
  const doubt = (reason: string): InputError => new InputError(reason, snippet);
  const symbols = namesIn(...terms.map(({ coefficient }) => coefficient));
  const angles = angleNames(terms);
  const parameters = [...symbols].filter((name) => name !== "h" && !angles.has(name));
  const orders = new Set(terms.map(({ derivative }) => derivative));
  if (!symbols.has("h") && orders.size > 1 && parameters.length > 0)
    return doubt(`This formula has no h. If ${parameters.join(" or ")} is the step, call it h.`);

  // With u'' + w^2 u, the wavenumber shows as a parameter beside h in the weight of the lowest derivative.
  const lowest = Math.min(...orders);
  const wavenumber = terms
    .filter(({ derivative }) => derivative === lowest)
    .map(({ coefficient }) => namesIn(coefficient))
    .flatMap((inside) => parameters.filter((name) => inside.has(name) && inside.has("h")))
    .find((name) => name !== "k" && name !== THETA);
  if (wavenumber && angles.size > 0 && !angles.has("h"))
    return doubt(`If ${[...angles][0]} stands for ${wavenumber}*h, write that in its place.`);
  return undefined;
}
