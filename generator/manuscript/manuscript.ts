// A manuscript → a verdict for each formula that it displays.
import { isOfOneOrder } from "../audit/formula.js";
import type { Claim } from "../audit/verdict.js";
import { InputError, type Snippet } from "../input-error.js";
import { type Include, expandMacros } from "../latex/macros.js";
import { type Passage, passagesOf } from "../latex/passages.js";
import { type Token, lex } from "../latex/tokens.js";
import { groupBy } from "../lists.js";
import { contextAt, notationOf } from "./context.js";
import { settle, tiesAmong } from "./error-terms.js";
import { type Link, type Signs, linksAmong, looksLikeFormula, signsOf } from "./links.js";
import { type Context, operatorIn } from "./notation.js";
import { type Shared, type Finding, type Trial, rulingOn, trialOf } from "./ruling.js";
import { Skip } from "./skip.js";

export interface Findings {
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
}

export interface Instructions {
  /** Equations that settle the notation, whatever the text says. */
  readonly lets: readonly Snippet[];
  readonly claim: Claim;
  readonly include?: Include;
}

/** Tokens read in the search for repairs: enough for about a hundred wrong formulas, in a few seconds. */
const REPAIR_BUDGET = 250_000;

export function auditManuscript(tokens: readonly Token[], instructions: Instructions): Findings {
  const expansion = expandMacros(tokens, instructions.include);
  const { findings, warnings } = auditPassages(passagesOf(expansion.tokens), instructions, false);
  return { findings, warnings: [...expansion.warnings, ...warnings] };
}

/** One display that the user gives by itself, with or without its delimiters. */
export function auditDisplay(snippet: Snippet, instructions: Instructions): Findings {
  const { tokens } = expandMacros(lex(snippet));
  return auditPassages([{ tokens, displayed: true, lead: "" }], instructions, true);
}

function auditPassages(
  passages: readonly Passage[],
  { lets, claim }: Instructions,
  isAsserted: boolean,
): Findings {
  const all = linksAmong(passages);
  const notation = notationOf(lets, all);
  const ties = tiesAmong(all);
  const links = all.filter((link) => link.isDisplayed || ties.has(link));
  const contextOf = (link: Link): Context => contextAt(link, passages, notation, isAsserted);
  const trialsOf = (link: Link, tokens = link.tokens): [Signs | undefined, Trial][] =>
    link.sides instanceof InputError
      ? [[undefined, link.sides]]
      : signsOf(tokens).map((signs) => [signs, trialOf(tokens, signs, contextOf(link), claim)]);

  const trials = new Map(links.map((link) => [link, ties.has(link) ? [] : trialsOf(link)]));
  const held = [...trials.values()]
    .flat()
    .flatMap(([, trial]) => ("holding" in trial ? trial.holding : []));
  let budget = REPAIR_BUDGET;
  const shared: Shared = {
    confirmed: new Set(
      held.flatMap(({ reading }) => reading.choices.cautions.flatMap(({ guess }) => guess ?? [])),
    ),
    spend: (tokens) => (budget -= tokens) > 0,
  };
  const ruled = (link: Link, some: readonly [Signs | undefined, Trial][]): Finding[] =>
    some.map(([signs, trial]) => ({
      link,
      signs,
      outcome: rulingOn(asDefinition(link, trial), shared),
    }));
  const findings = new Map(links.map((link) => [link, ruled(link, trials.get(link) ?? [])]));
  for (const tie of ties.values())
    settle(tie, ruled(tie.statement, trialsOf(tie.host, tie.tokens)), findings);

  const spent =
    "So many formulas fail that repairs were sought only for the first; later ones may be skipped for that.";
  const sorted = [...findings.values()]
    .flat()
    .map((finding) => (isAsserted ? finding : sortedOut(finding)));
  return { findings: withoutAsides(sorted), warnings: budget > 0 ? [] : [spent] };
}

/** Authors may define δ as they like. A definition holds only if it is the customary one. */
function asDefinition({ sides }: Link, trial: Trial): Trial {
  if (sides instanceof InputError || !(operatorIn(sides) ?? operatorIn(sides.toReversed())))
    return trial;
  const standing = "holding" in trial ? trial.holding.standing : undefined;
  const isMore = standing && (standing.reached === Infinity || !isOfOneOrder(standing.entries));
  return isMore ? trial : new Skip("It defines an operator.");
}

/** What cannot be read is skipped too, unless it looks like a difference formula. */
function sortedOut(finding: Finding): Finding {
  const { outcome, link } = finding;
  const isOther =
    outcome instanceof InputError && !(outcome instanceof Skip) && !looksLikeFormula(link.tokens);
  return isOther ? { ...finding, outcome: new Skip("It is no difference formula.") } : finding;
}

/** The range of an index is not reported beside its formula, and a display of other things is skipped once. */
function withoutAsides(findings: readonly Finding[]): Finding[] {
  const groups = groupBy(findings, ({ link }) => `${link.passage} ${link.label}`);
  return [...groups.values()].flatMap((group) => {
    const kept = group.filter(({ outcome }) => !(outcome instanceof Skip));
    const rows = [...groupBy(group, ({ link }) => link.row).values()].filter(
      (row) => !row.some((finding) => kept.includes(finding)),
    );
    const doubtful = rows.flatMap(
      (row) =>
        row.find(
          ({ link }) => looksLikeFormula(link.tokens) && !(link.sides instanceof InputError),
        ) ?? [],
    );
    const shown =
      kept.length + doubtful.length > 0
        ? [...kept, ...doubtful]
        : [group.find(({ link }) => !(link.sides instanceof InputError)) ?? group[0]];
    return group.filter((finding) => shown.includes(finding));
  });
}
