// The files of a manuscript as tokens. unified-latex tells what is live from comments and verbatim text.
import { host } from "#host";
import { InputError, type Snippet } from "../../../generator/input-error.js";
import type { Include } from "../../../generator/latex/macros.js";
import { type Range, type Token, errorAt, lexAround } from "../../../generator/latex/tokens.js";
import type { TexNode } from "../../host/host.js";
import { readSource } from "../../input/text-file.js";

const LISTING = "(?:[BL]?[vV]erbatim|lstlisting|minted|comment|filecontents)\\*?";
const LISTINGS = new RegExp(`^${LISTING}$`);
/**
 * The parser takes seconds for a megabyte, so it gets only the stretches that may be inert: from the
 * first sign of that to the end of the line, or of the listing.
 */
const SUSPECT = new RegExp(
  String.raw`\\[\\%]|(%|\\verb|\\lstinline|\\begin\{(${LISTING})\}[^]*?(?:\\end\{\2\}|$)).*`,
  "g",
);
/** A stretch longer than this is a listing or a comment, and nothing else. */
const LONGEST_PARSED = 2_000;

export function texTokens(source: Snippet): Token[] {
  const inert = [...source.text.matchAll(SUSPECT)].flatMap(
    ({ 0: stretch, 1: sign, index }): Range[] => {
      if (!sign) return [];
      return stretch.length > LONGEST_PARSED
        ? [[index, index + stretch.length]]
        : inertRanges(stretch, source, index);
    },
  );
  return lexAround(source, inert);
}

function inertRanges(lines: string, source: Snippet, start: number): Range[] {
  const { parseMinimal } = host.libraries.unifiedLatex();
  const within = (node: TexNode, before?: TexNode): Range[] => {
    const { type, env, content, position } = node;
    const name = (env as TexNode | undefined)?.content ?? env;
    const isInert =
      ["comment", "verb", "verbatim"].includes(type) ||
      LISTINGS.test(String(name)) ||
      before?.content === "lstinline";
    if (isInert && position) return [[start + position.start.offset, start + position.end.offset]];
    return Array.isArray(content)
      ? content.flatMap((child, i) => within(child, content[i - 1]))
      : [];
  };
  try {
    return within(parseMinimal(lines));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw errorAt(
      { source, from: start },
      "The braces on this line are nested too deep to be read.",
    );
  }
}

/** Reads what \input names, as TeX does from the folder of the main file, and nothing outside that. */
export function includeBeside(main: string): Include {
  const { beside, kindOf, sharesFolder } = host.files;
  const known = new Map<string, readonly Token[]>();
  return (name, from) => {
    const path = [main, from.origin ?? main]
      .flatMap((includer) => [`${name}.tex`, name].map((file) => beside(includer, file)))
      .find((candidate) => kindOf(candidate) === "file");
    if (!path) throw new InputError(`${name} is not read: there is no such file.`);
    if (!sharesFolder(main, path))
      throw new InputError(`${name} is not read: it lies outside the folder of ${main}.`);
    const tokens =
      known.get(path) ?? texTokens({ ...readSource(path, "manuscript"), line: 1, column: 1 });
    known.set(path, tokens);
    return tokens;
  };
}
