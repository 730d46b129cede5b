// The audit of a whole scheme: its rows, its stability, and the order that it really has.
import { formulaOf } from "../../../generator/audit/formula.js";
import { judge } from "../../../generator/audit/verdict.js";
import { leftMinusRight, symbolsOf } from "../../../generator/derive/relation.js";
import { derivativeName } from "../../../generator/expression/print.js";
import type { Method, Trial } from "../../../generator/families/family.js";
import type { Settings } from "../../../generator/options.js";
import { InputError } from "../../../generator/input-error.js";
import { genericProblem } from "../../../generator/problem/generic.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { derivativesUsed, orderOfUnknown } from "../../../generator/problem/structure.js";
import { UnsoundScheme } from "../../../generator/scheme-file/unsound.js";
import type { SchemeFileMethod } from "../../../generator/scheme-file/method.js";
import { type Scheme, endRowCounts } from "../../../generator/scheme/scheme.js";
import { promisedOrder as promisedBy, rowOrders } from "../../../generator/scheme/stencil-order.js";
import { type Block, heading, paragraph } from "../../document/document.js";
import { problemStatement } from "../../document/statement.js";
import { deriveScheme } from "../../input/load.js";
import { type Progress, scientific } from "../../report.js";
import { ORDER_SLACK, digitsToShowOrder } from "../../study/convergence.js";
import { convergenceFigure } from "../verify/document.js";
import { type VerifiedScheme, verifyScheme } from "../verify/scheme.js";
import { type FormulaAudit, describe } from "./formulas.js";
import { auditFormulas } from "./rows.js";
import { conditioning } from "./conditioning.js";
import { type ParasiticRoot, type StabilityAudit, auditStability } from "./stability.js";

export interface AuditedScheme {
  /** "undecided": nothing is found wrong, but a check could not be made. */
  readonly verdict: "holds" | "wrong" | "undecided";
  /** Everything that is wrong with it. */
  readonly findings: readonly string[];
  /** The checks that could not be made. */
  readonly undecided?: readonly string[];
  /** What its interior row suggests. */
  readonly promisedOrder?: number;
  readonly endRows?: Readonly<Record<"left" | "right", number>>;
  readonly parasiticRoots?: readonly ParasiticRoot[];
  readonly conditioning?: readonly { readonly n: number; readonly condition: string }[];
  /** The n at which the condition number reaches 1/ε, extrapolated. */
  readonly float64Limit?: string;
  readonly orders: readonly ObservedOrder[];
}

export interface ObservedOrder {
  /** The class of the manufactured problem. */
  readonly equation: string;
  readonly derivedOrder: number | null;
  readonly observedOrder: string | null;
  readonly limitedBy: string;
}

export interface SchemeAudit {
  readonly formulas: readonly FormulaAudit[];
  readonly result: AuditedScheme;
  /** Absent if no scheme could be made for it. */
  statement?(): Block[];
  blocks(): Block[];
}

export function auditScheme(
  method: Method | SchemeFileMethod,
  settings: Settings,
  problemOf: () => Problem,
  progress?: Progress,
): SchemeAudit {
  let problem: Problem;
  let scheme: Scheme;
  try {
    problem = problemOf();
    scheme = deriveScheme(method, settings, problem);
  } catch (error) {
    if (!(error instanceof UnsoundScheme) || !("file" in method)) throw error;
    const result: AuditedScheme = { verdict: "wrong", findings: [error.message], orders: [] };
    return {
      formulas: writtenRows(method),
      result,
      blocks: () => [heading("The scheme: wrong"), paragraph(error.message, "bad")],
    };
  }
  const trials = trialsFor(method, settings, problem);
  const twins = trials.map((trial) => method.derive(trial.settings, trial.problem));
  const { free } = twins[0];
  if (free.length > 0)
    throw new InputError(
      `The audit of a scheme needs a value for ${free.join(", ")}. Give it with --set.`,
    );
  const formulas = auditFormulas(scheme, progress);

  // On a mesh that is not a smooth map, the rows promise only what they do on any mesh.
  const grading = scheme.orders && scheme.order !== scheme.orders.smoothMap ? "rough" : "smooth";
  const promisedOrder =
    scheme.kind === "stencil" ? promisedBy(scheme.components[0], grading) : scheme.order;
  const studies = trials.map(({ settings: own, problem: manufactured }, i) => ({
    twin: twins[i],
    manufactured,
    verified: verifyScheme(method, own, manufactured, {
      digits: digitsToShowOrder(twins[i], manufactured),
      progress,
    }),
  }));
  const orders = studies.map(({ twin, manufactured, verified }) => ({
    equation: classOf(manufactured),
    derivedOrder: verified.order,
    observedOrder: verified.observedOrder,
    limitedBy: limitingRow(twin),
  }));
  const stability = scheme.kind === "stencil" ? auditStability(scheme) : undefined;
  const { samples, growth, float64Limit } = conditioning(studies[0].twin, studies[0].manufactured);
  // Without stability there is no order to miss, and no power of n for the conditioning to follow.
  const diverges = stability?.diverges ?? false;
  const measured = diverges
    ? []
    : studies.map(({ verified }, i) => ({ verified, order: orders[i] }));
  const rowsThatAre = (verdict: string): string[] =>
    formulas.flatMap(({ result }) => (result.verdict === verdict ? [result.label] : []));
  const findings = [
    ...rowsThatAre("wrong").map((label) => `The row "${label}" is inconsistent.`),
    ...(stability?.findings ?? []),
    ...measured.flatMap(({ verified, order }) => orderFindings(verified, order, promisedOrder)),
  ];
  const undecided = [
    ...rowsThatAre("unreadable").map((label) => `The row "${label}" could not be checked.`),
    ...measured
      .filter(({ verified: { status } }) => status === "failed" || status === "inconclusive")
      .map(({ verified, order }) => `On ${order.equation}: ${verified.finding}`),
  ];
  const [left, right] = endRowCounts(scheme);
  const result: AuditedScheme = {
    verdict: findings.length > 0 ? "wrong" : undecided.length > 0 ? "undecided" : "holds",
    findings,
    undecided: undecided.length > 0 ? undecided : undefined,
    promisedOrder,
    endRows: scheme.kind === "stencil" ? { left, right } : undefined,
    parasiticRoots: stability?.roots,
    conditioning: samples.map(({ n, condition }) => ({ n, condition: scientific(condition, 2) })),
    float64Limit:
      float64Limit === undefined || diverges
        ? undefined
        : String(Number(float64Limit.toPrecision(2))),
    orders,
  };
  const curves = studies.map(({ verified }, i) => ({ ...verified, scheme: orders[i].equation }));
  return {
    formulas,
    result,
    statement: () => problemStatement(problem),
    blocks: () => [...schemeBlocks(result, stability, growth), convergenceFigure(curves)],
  };
}

/** The rows of a file that cannot be made into a scheme, as far as they are all numbers. */
function writtenRows(method: SchemeFileMethod): FormulaAudit[] {
  const { order, solves } = method.file;
  return method
    .writtenRows()
    .filter(
      ({ relation }) =>
        !relation.frame && !solves.operator && symbolsOf(leftMinusRight(relation)).length === 0,
    )
    .map(({ relation, line, isInterior }) =>
      describe(
        `line ${line}`,
        judge(formulaOf(relation), { power: isInterior && order ? solves.m + order : undefined }),
      ),
    );
}

/** Without lower derivatives in the equation and, if the class allows them, with. */
function trialsFor(method: Method, settings: Settings, problem: Problem): Trial[] {
  const plain =
    problem.generic && problem.generic.uses.length > 1
      ? [genericProblem({ ...problem.generic, uses: [0] })]
      : [];
  return [...plain, problem].map((each) => method.trial(settings, each));
}

function classOf(problem: Problem): string {
  const lower = derivativesUsed(problem).filter(
    ({ name, order }) => order < orderOfUnknown(problem, name),
  );
  const names = (list: readonly { name: string; order: number }[]): string =>
    list.map(({ name, order }) => derivativeName(name, order)).join(", ");
  return `${names(problem.unknowns)} = F(x, ${names(lower)})`;
}

function limitingRow(scheme: Scheme): string {
  if (scheme.kind !== "stencil") return "the degree of the basis";
  const rows = scheme.components.flatMap((component) => rowOrders(component));
  const { role, index, byEstimates } = rows
    .filter(({ order }) => order === Math.min(...rows.map((other) => other.order)))
    .sort((p, q) => Number(q.role === "interior") - Number(p.role === "interior"))[0];
  const name = role === "interior" ? "the interior row" : `${role} row ${index + 1}`;
  return byEstimates ? `the difference formulas for lower derivatives in ${name}` : name;
}

function orderFindings(
  { status, finding }: VerifiedScheme,
  { equation, derivedOrder, observedOrder, limitedBy }: ObservedOrder,
  promised?: number,
): string[] {
  if (status === "missed") return [`On ${equation}: ${finding}`];
  if (promised === undefined || derivedOrder === null || derivedOrder >= promised - ORDER_SLACK)
    return [];
  return [
    `On ${equation} the scheme is of order ${derivedOrder}, not ${promised} (observed: ${observedOrder ?? "none"}). It is limited by ${limitedBy}.`,
  ];
}

function schemeBlocks(
  {
    verdict,
    findings,
    undecided = [],
    conditioning: samples = [],
    float64Limit,
    orders,
  }: AuditedScheme,
  stability?: StabilityAudit,
  growth?: number,
): Block[] {
  const limit = float64Limit
    ? `float64 gives out near n = ${float64Limit}`
    : "no limit of float64 is in sight";
  const outlook = stability?.diverges
    ? ""
    : ` ${growth === undefined ? "So" : `It grows like n^${growth.toFixed(1)}, so`} ${limit}.`;
  const conditions = samples.map(({ n, condition }) => `${condition} at n = ${n}`).join(", ");
  return [
    heading(`The scheme: ${verdict}`),
    ...findings.map((finding) => paragraph(finding, "bad")),
    ...undecided.map((doubt) => paragraph(`Undecided. ${doubt}`, "doubtful")),
    ...(stability?.summary ?? []).map((line) => paragraph(line)),
    paragraph(
      conditions
        ? `Condition number: ${conditions}.${outlook}`
        : "The condition number could not be measured.",
    ),
    {
      kind: "table",
      caption: "Global order on manufactured problems",
      columns: ["equation", "derived", "observed", "limited by"],
      rows: orders.map(({ equation, derivedOrder, observedOrder, limitedBy }) => [
        equation,
        `${derivedOrder ?? "spectral"}`,
        observedOrder ?? "",
        limitedBy,
      ]),
    },
  ];
}
