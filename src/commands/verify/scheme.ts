// One scheme's convergence on one problem: measured, judged and put into words.
import type { Method } from "../../../generator/families/family.js";
import type { Settings } from "../../../generator/options.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { tableUses } from "../../../generator/problem/tables.js";
import type { Scheme } from "../../../generator/scheme/scheme.js";
import { compileSolver } from "../../compile/solver.js";
import { deriveScheme } from "../../input/load.js";
import { scientific } from "../../report.js";
import {
  ORDER_SLACK,
  type Study,
  digitsToShowOrder,
  studyConvergence,
} from "../../study/convergence.js";
import { studyEigenvalue } from "../../study/eigenvalue-order.js";
import { type VerifyOptions, schemeLabel } from "./options.js";

export interface VerifiedMesh {
  readonly n: number;
  /** Null for float64. */
  readonly digits: number | null;
  readonly error: string | null;
  readonly order: string | null;
  readonly milliseconds: string;
  readonly note?: string;
}

export interface VerifiedScheme {
  readonly scheme: string;
  /** For an eigenproblem: the eigenvalue whose error is measured. */
  readonly index?: number;
  /** "exact": the errors are round-off at every precision tried. */
  readonly status: "confirmed" | "exact" | "missed" | "inconclusive" | "failed";
  readonly order: number | null;
  readonly observedOrder: string | null;
  readonly reference: Study["reference"];
  readonly meshes: readonly VerifiedMesh[];
  readonly finding: string;
}

/** If float64 cannot show the order, the study is repeated with more digits, and both are reported. */
export function verifyScheme(
  method: Method,
  settings: Settings,
  problem: Problem,
  { n: sizes, digits, progress }: Omit<VerifyOptions, "scheme">,
  index?: number,
): VerifiedScheme {
  const scheme = deriveScheme(method, settings, problem);
  const run = (precision: number | undefined): Study =>
    index === undefined
      ? studyConvergence(compileSolver(scheme, problem, precision), scheme, problem, {
          sizes,
          progress,
        })
      : studyEigenvalue(scheme, problem, index, precision, { sizes, progress });
  const first = run(digits);
  const enough = digitsToShowOrder(scheme, problem);
  const mayBeRoundOff =
    !scheme.instability &&
    (first.verdict === "missed" ||
      first.verdict === "round-off" ||
      (first.verdict === "unsettled" && scheme.order !== undefined));
  const more = digits === undefined && mayBeRoundOff ? enough : undefined;
  const study = more ? run(more) : first;
  // Digits that the user chose stay, but a miss that is their fault is none of the scheme's.
  const tooFewDigits =
    digits !== undefined &&
    digits < enough &&
    mayBeRoundOff &&
    first.verdict !== "round-off" &&
    run(enough).verdict === "confirmed";
  const verdict = tooFewDigits ? "round-off" : study.verdict;
  const isExact = more !== undefined && study.meshes.every(({ roundOff }) => roundOff);
  const meshes = [...meshRows(first, digits), ...(more ? meshRows(study, more) : [])];
  if (sizes && verdict === "unsettled" && scheme.order === undefined) {
    const own = verifyScheme(method, settings, problem, { digits, progress });
    const aside = `The sizes given cannot tell that from a power of n, so it was judged on n = ${own.meshes[0].n} to ${own.meshes.at(-1)?.n}.`;
    return { ...own, meshes, finding: `${own.finding} ${aside}` };
  }
  const finding = isExact
    ? "The scheme is exact for this solution, so no order shows."
    : findingOf({ ...study, verdict }, scheme);
  const precision =
    more && first.verdict === "round-off" && verdict !== "missed"
      ? ` In float64 round-off hides it, so it was measured as with --digits ${more}.`
      : "";
  return {
    scheme: schemeLabel({ method, settings }),
    ...(index !== undefined && { index }),
    status: isExact ? "exact" : STATUSES[verdict],
    order: scheme.order ?? null,
    observedOrder: study.observedOrder?.toFixed(2) ?? null,
    reference: study.reference,
    meshes,
    finding: [finding + precision, ...tableNote(problem, verdict), ...scheme.notes].join(" "),
  };
}

function tableNote({ equations }: Problem, verdict: Study["verdict"]): string[] {
  const [use] = tableUses(equations.map(({ residual }) => residual));
  return use && (verdict === "missed" || verdict === "unsettled")
    ? [`The table ${use.table.name} is smooth only between its rows, which may be why.`]
    : [];
}

const STATUSES = {
  confirmed: "confirmed",
  missed: "missed",
  unsettled: "inconclusive",
  "round-off": "inconclusive",
  unsolved: "failed",
} as const;

function findingOf(
  { verdict, observedOrder, trend, reference, meshes }: Study,
  { order, instability }: Scheme,
): string {
  const derived = order === undefined ? "spectral convergence" : `order ${order}`;
  const observed =
    observedOrder === undefined ? "" : `The observed order ${observedOrder.toFixed(2)}`;
  switch (verdict) {
    case "confirmed":
      if (order !== undefined && observedOrder !== undefined && observedOrder > order + ORDER_SLACK)
        return `${observed} is above the derived ${derived}, which it confirms as a lower bound.`;
      return `${observed ? `${observed} confirms` : "The errors confirm"} the derived ${derived}.`;
    case "missed":
      if (instability) return "Whatever these meshes show, the scheme does not converge.";
      if (trend === "grow") return `The errors grow with n, and so miss the derived ${derived}.`;
      if (trend === "stall") {
        const suspect =
          reference === "exact" ? " Check that the exact solution is the one found." : "";
        return `The errors stall, and so miss the derived ${derived}.${suspect}`;
      }
      return `${observed ? `${observed} misses` : "The errors fall too slowly for"} the derived ${derived}.`;
    case "unsettled":
      return `The errors have not settled, so they neither confirm nor miss the derived ${derived}. Try finer meshes with --n.`;
    case "round-off":
      return `Round-off hides the ${derived}. Use more --digits, or coarser meshes.`;
    case "unsolved":
      return `Not solved: ${meshes.findLast(({ failure }) => failure)?.failure?.reason}`;
  }
}

function meshRows({ meshes }: Study, digits: number | undefined): VerifiedMesh[] {
  return meshes.map(({ n, error, order, roundOff, milliseconds, failure, warnings }) => ({
    n,
    digits: digits ?? null,
    error: error === undefined ? null : scientific(error, 4),
    order: order?.toFixed(2) ?? null,
    milliseconds: milliseconds.toFixed(2),
    note: failure ? `failed: ${failure.cause}` : roundOff ? "round-off" : warnings[0],
  }));
}
