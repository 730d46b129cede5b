// The command behind each panel, and what of its report comes first.
import {
  type AuditResult,
  type Block,
  type DeriveResult,
  InputError,
  type Progress,
  type Report,
  auditReport,
  branchReport,
  deriveReport,
  solveAllReport,
  solveReport,
  spectrumReport,
  verifyReport,
} from "splinegen/browser";
import type { Headline } from "../protocol.js";
import type { State } from "../state.js";
import { EDITORS, type PanelName } from "../views.js";
import {
  branchOptionsOf,
  formulasOf,
  numberOf,
  schemeOf,
  solveOptionsOf,
  sourceOf,
  textOf,
} from "./options.js";

export interface Panel {
  readonly report: Report<unknown>;
  readonly headline: Headline;
  /** Whether its first figure goes before the text. */
  readonly isPictorial?: boolean;
  /** The other blocks of these kinds are shown only on request. */
  readonly folds?: { readonly kinds: readonly Block["kind"][]; readonly summary: string };
  readonly findings?: readonly string[];
}

export const PANEL_OF: Record<PanelName, (state: State, progress: Progress) => Panel> = {
  derivation(state) {
    const report = derivation(state);
    const { order, instability } = report.result;
    const headline: Headline = instability
      ? { text: "does not converge", mark: "bad" }
      : { text: order === null ? "spectral order" : `order ${order}` };
    return { report, headline, folds: { kinds: ["figure"], summary: "Stencil and matrix" } };
  },

  solution(state) {
    const report = solveReport(sourceOf(state, "problem"), solveOptionsOf(state));
    const { result } = report;
    const headline: Headline =
      result.status === "solved"
        ? { text: `error ≈ ${result.errorEstimate}` }
        : { text: "not solved", mark: "bad" };
    const folds = { kinds: ["figure", "table"], summary: "Values and errors" } as const;
    return { report, headline, isPictorial: true, folds };
  },

  convergence(state, progress) {
    const options = { ...schemeOf(state), digits: numberOf(state, "digits"), progress };
    const report = verifyReport(sourceOf(state, "problem"), options);
    const [{ status, observedOrder }] = report.result.schemes;
    const text = observedOrder ? `observed order ${observedOrder}` : status;
    const headline: Headline = { text, mark: report.ok ? "good" : "bad" };
    const folds = { kinds: ["table"], summary: "Errors on each mesh" } as const;
    return { report, headline, isPictorial: true, folds };
  },

  solutions(state) {
    const options = { ...solveOptionsOf(state), effort: numberOf(state, "effort") };
    const report = solveAllReport(sourceOf(state, "problem"), options);
    const headline = tally(report, { solution: report.result.solutions });
    return { report, headline, isPictorial: true, folds: { kinds: ["table"], summary: "Values" } };
  },

  branch(state) {
    const report = branchReport(sourceOf(state, "problem"), branchOptionsOf(state));
    const events = (kind: string): unknown[] =>
      report.result.events.filter((event) => event.kind === kind);
    const headline = tally(report, {
      fold: events("fold"),
      "branch point": events("branch-point"),
    });
    return { report, headline, isPictorial: true, folds: { kinds: ["table"], summary: "Points" } };
  },

  spectrum(state) {
    const report = spectrumReport(sourceOf(state, "eigenproblem"), {
      index: textOf(state, "index"),
      digits: numberOf(state, "digits"),
      effort: numberOf(state, "effort"),
    });
    const headline = tally(report, { eigenvalue: report.result.eigenvalues });
    return { report, headline, isPictorial: true };
  },

  audit(state, progress) {
    const report = auditReport(formulasOf(state), {
      power: numberOf(state, "power"),
      let: textOf(state, "let")
        ?.split(/\s*;\s*/)
        .filter(Boolean),
      progress,
    });
    const text = verdictCounts(report.result);
    const headline: Headline = { text, mark: report.ok ? "good" : "bad" };
    return { report, headline, findings: slipsOf(report.result) };
  },
};

/** For the problem's own conditions. If the problem is at fault, the other panels say so. */
function derivation(state: State): Report<DeriveResult> {
  const { scheme, set } = schemeOf(state);
  try {
    return deriveReport(scheme, { set, problem: sourceOf(state, "problem") });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const general = deriveReport(scheme, { set });
    const warning = "This is derived without the problem.";
    return { ...general, messages: [warning, ...(general.messages ?? [])] };
  }
}

/** As in "2 folds, 1 branch point", or else "no fold". */
function tally({ ok }: Report<unknown>, found: Record<string, readonly unknown[]>): Headline {
  const counts = Object.entries(found).flatMap(([noun, { length }]) =>
    length > 0 ? `${length} ${noun}${length > 1 ? "s" : ""}` : [],
  );
  return { text: counts.join(", ") || `no ${Object.keys(found)[0]}`, mark: ok ? undefined : "bad" };
}

function verdictCounts({ formulas, scheme }: AuditResult): string {
  if (scheme) return `the scheme: ${scheme.verdict}`;
  const counts = ["wrong", "unreadable", "holds", "skipped"].flatMap((verdict) => {
    const { length } = formulas.filter((formula) => formula.verdict === verdict);
    return length > 0 ? `${length} ${verdict === "holds" && length > 1 ? "hold" : verdict}` : [];
  });
  return counts.join(", ") || "no formula";
}

function slipsOf({ formulas }: AuditResult): string[] {
  return formulas.flatMap((formula) => {
    if (formula.verdict === "unreadable") return formula.error;
    const line = formula.line ?? /^Line (\d+)/.exec(formula.label)?.[1];
    if (formula.verdict !== "wrong" || !line) return [];
    const repair = formula.repairsInWords.slice(0, 1).map((words) => `Repair: ${words}`);
    return `${EDITORS.formulas.file}:${line}: ${[formula.finding, ...repair].join(" ")}`;
  });
}
