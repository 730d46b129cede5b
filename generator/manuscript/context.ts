// The notation of a text, and the part of it that is in force at each formula.
import { InputError, type Snippet } from "../input-error.js";
import { expandMacros } from "../latex/macros.js";
import type { Passage } from "../latex/passages.js";
import { lex, lineOf, spelled } from "../latex/tokens.js";
import { type Link, linksIn } from "./links.js";
import { type Context, Notation, type Said, isGiven } from "./notation.js";

/** Words after a formula that go on to define its letters, and those that join such definitions. */
const WHERE = /^[\s,.;]*(?:\\noindent\s*)?(?:where|with|here|in which)\b[^.]{0,50}$/i;
const AND = /^[\s,;]*(?:and\s*)?$/;
/** In passages. */
const LONGEST_CLAUSE = 20;

/** Throws for a --let that says nothing about notation. */
export function notationOf(lets: readonly Snippet[], links: readonly Link[] = []): Notation {
  const notation = new Notation();
  const said = ({ tokens, sides, passage }: Link, place: string): Said[] =>
    sides instanceof InputError ? [] : [{ sides, text: spelled(tokens), place, passage }];
  for (const snippet of lets) {
    // Outside LaTeX, an order is written u^(4).
    const { tokens } = expandMacros(
      lex({ ...snippet, text: snippet.text.replace(/\^(\(\d+\))/g, "^{$1}") }),
    );
    const own = linksIn({ tokens, displayed: true, lead: "" }, -1).flatMap((link) =>
      said(link, "--let"),
    );
    if (own.length === 0 || !own.every((each) => notation.learn(each)))
      throw new InputError(
        String.raw`Write it as "M = u''", "u'' + g u = 0", "h_i = x_{i+1} - x_i" or "\alpha = 1/12".`,
        snippet,
      );
  }
  for (const link of links) {
    const { origin, line } = lineOf(link.first).line;
    const place =
      line === undefined
        ? "beside it"
        : link.first.source === links[0].first.source
          ? `line ${line}`
          : `${origin}:${line}`;
    said(link, place).forEach((each) => notation.learn(each));
  }
  return notation;
}

export function contextAt(
  link: Link,
  passages: readonly Passage[],
  notation: Notation,
  isAsserted: boolean,
): Context {
  const { passage } = link;
  let end = passage;
  while (
    passages[end + 1] &&
    end < passage + LONGEST_CLAUSE &&
    (end === passage ? WHERE : AND).test(passages[end + 1].lead)
  )
    end++;
  const known = new Map<string, unknown>();
  const isBeside = (fact: Said): boolean =>
    isGiven(fact) || (fact.passage >= passage && fact.passage <= end);
  return {
    isAsserted,
    isBeside,
    isInForce: (fact) => fact.passage <= end,
    about(kind, letter) {
      const key = `${kind} ${letter}`;
      // A formula is not judged by its own definition.
      if (!known.has(key))
        known.set(
          key,
          notation.about(kind, letter, passage, end).filter(({ sides }) => sides !== link.sides),
        );
      return known.get(key) as ReturnType<typeof notation.about<typeof kind>>;
    },
  };
}
