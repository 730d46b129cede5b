// A formula that ends in "+ t_1", and the later one that says what t_1 is, are one claim.
import { InputError, attempt } from "../input-error.js";
import { isErrorLetter } from "../latex/letters.js";
import { ERROR_VALUE, type Name, type Span, namesIn, nodesIn, soleName } from "../latex/syntax.js";
import { type Token, lineOf, textOf } from "../latex/tokens.js";
import type { Link } from "./links.js";
import { coordinatesOf } from "./places.js";
import { errorName } from "./roles.js";
import type { Finding } from "./ruling.js";
import { Skip } from "./skip.js";
import type { Edit } from "./edits.js";

export interface Tie {
  readonly host: Link;
  readonly statement: Link;
  /** The host, with the value in place of the name. */
  readonly tokens: readonly Token[];
  /** Of the value in those. */
  readonly value: Span;
  /** No earlier statement gave this error. A later one may be for special values of the parameters. */
  readonly isFirst: boolean;
}

/** In displays. Beyond this, the same name may be the error of another formula. */
const FARTHEST = 12;
/** As in "where $i = 1$, $h = 1/n$ and $t_i = …$". */
const NEXT_PASSAGES = 3;

const keyOf = ({ letter, subscript }: Pick<Name, "letter" | "subscript">): string =>
  `${letter} ${subscript}`;

/** Each statement is tied to the last formula before it that has its name. One in a sentence must follow it at once. */
export function tiesAmong(links: readonly Link[]): Map<Link, Tie> {
  const ties = new Map<Link, Tie>();
  const hosts = new Map<string, { link: Link; name: Name; display: number; isStated: boolean }>();
  let display = 0;
  for (const [i, link] of links.entries()) {
    display += Number(link.isDisplayed && link.passage !== links[i - 1]?.passage);
    const { sides } = link;
    if (sides instanceof InputError) {
      // A formula that cannot be read may be the host, and then no earlier one is.
      if (link.isDisplayed && link.tokens.some(({ text }) => text === "="))
        for (const [key, { name }] of hosts)
          if (link.tokens.some(({ text }) => text === name.letter)) hosts.delete(key);
      continue;
    }
    const stated = statedError(link);
    const host =
      stated &&
      [caseOf(stated, link, links.slice(i + 1, i + 8)), stated]
        .map((name) => hosts.get(keyOf(name)))
        .find(Boolean);
    if (
      stated &&
      host &&
      (link.isDisplayed ? display - host.display : link.passage - host.link.passage) <=
        (link.isDisplayed ? FARTHEST : NEXT_PASSAGES)
    ) {
      const [before, after] = [
        host.link.tokens.slice(0, host.name.start),
        host.link.tokens.slice(host.name.end),
      ];
      const value = link.tokens.slice(sides[1].start);
      const mark = (text: string): Token => ({ ...value[0], text });
      const start = before.length + 2;
      ties.set(link, {
        ...{ host: host.link, statement: link, isFirst: !host.isStated },
        tokens: [...before, mark(ERROR_VALUE), mark("{"), ...value, mark("}"), ...after],
        value: { start, end: start + value.length },
      });
      host.isStated = true;
    }
    const name = stated || !link.isDisplayed ? undefined : errorName(sides);
    if (name) hosts.set(keyOf(name), { link, name, display, isStated: false });
  }
  return ties;
}

/** Edits of the joint tokens, as edits of the host or of the statement. Undefined if they are in the other. */
function editsIn(
  link: Link,
  { statement, tokens, value }: Tie,
  edits: readonly Edit[],
): Edit[] | undefined {
  const isStated = link === statement;
  const isInValue = ({ start }: Span): boolean => value.start <= start && start <= value.end;
  if (edits.some((edit) => isInValue(edit) !== isStated)) return undefined;
  const moved = (index: number): number =>
    isStated
      ? Math.max(value.start, Math.min(index, value.end)) + link.tokens.length - value.end
      : index < value.start
        ? index
        : index + link.tokens.length - tokens.length;
  const span = ({ start, end }: Span): Span => ({ start: moved(start), end: moved(end) });
  return edits.map((edit) => ({ ...span(edit), latex: edit.latex, within: span(edit.within) }));
}

/** The t_1 of "t_1 = C h^6 u^(6)(ξ) + O(h^7)": the right side has derivatives and orders alone. */
function statedError({ sides }: Link): Name | undefined {
  if (sides instanceof InputError) return undefined;
  const name = soleName(sides[0]);
  const derivatives = namesIn(sides[1]).filter(({ order }) => order > 0);
  const letters = derivatives.map(({ letter }) => letter);
  const hasValues = namesIn(sides[1]).some(
    (other) => other.order === 0 && (letters.includes(other.letter) || isShifted(other)),
  );
  const isError = derivatives.length > 0 || nodesIn(sides[1]).some(({ kind }) => kind === "order");
  return name && isErrorLetter(name.letter) && name.order === 0 && isError && !hasValues
    ? name
    : undefined;
}

function isShifted(name: Name): boolean {
  const places = /^[uyUY]$/.test(name.letter) && attempt(() => coordinatesOf(name));
  return Array.isArray(places) && places.length > 0;
}

/** In "t_i = …, i = 1", it is t_1 that is stated. */
function caseOf(
  name: Name,
  link: Link,
  following: readonly Link[],
): Pick<Name, "letter" | "subscript"> {
  const beside = following.filter(
    ({ passage, row }) => passage === link.passage && row === link.row,
  );
  const texts = beside.map(({ tokens }) => textOf(tokens));
  const value =
    texts[0]?.startsWith(`${name.subscript}=`) &&
    !/\\dots|\(/.test(texts.join()) &&
    texts[0].slice(name.subscript.length + 1);
  return value ? { ...name, subscript: value } : name;
}

/** Of a formula and the statement of its error, the one that holds the slip is wrong. */
export function settle(
  tie: Tie,
  together: readonly Finding[],
  findings: Map<Link, Finding[]>,
): void {
  const { host, statement, isFirst } = tie;
  const skipped = (reason: string): Finding[] => [{ link: statement, outcome: new Skip(reason) }];
  const isWrong = ({ outcome }: Finding): boolean =>
    !(outcome instanceof InputError) && !outcome.standing.holds;
  const blamesHost = ({ outcome }: Finding): boolean =>
    !(outcome instanceof InputError) &&
    outcome.mends.length > 0 &&
    !editsIn(statement, tie, outcome.mends[0].edits);
  const chargedTo =
    (link: Link) =>
    ({ signs, outcome }: Finding): Finding => {
      if (outcome instanceof InputError) return { link, signs, outcome };
      const mends = outcome.mends.flatMap((mend) => {
        const edits = editsIn(link, tie, mend.edits);
        return edits ? [{ ...mend, edits }] : [];
      });
      return { link, signs, outcome: { ...outcome, mends } };
    };
  const isHostWrong = findings.get(host)?.some(isWrong) || together.some(blamesHost);
  if (together.some(isWrong) && !isFirst)
    findings.set(statement, skipped("It may state the error for special values."));
  else if (!isHostWrong) findings.set(statement, together.map(chargedTo(statement)));
  else {
    findings.set(
      statement,
      skipped(`It states the error of line ${lineOf(host.first).line.line}, which is wrong.`),
    );
    if (together.some(blamesHost)) findings.set(host, together.map(chargedTo(host)));
  }
}
