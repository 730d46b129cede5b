// The audit of one row or estimate of a derived scheme.
import { formulaOf } from "../../../generator/audit/formula.js";
import { readFormula } from "../../../generator/audit/read.js";
import { judge } from "../../../generator/audit/verdict.js";
import {
  hasEstimates,
  highestDerivative,
  leftMinusRight,
  symbolsOf,
  withExactValues,
} from "../../../generator/derive/relation.js";
import { THETA } from "../../../generator/derive/taylor.js";
import { estimatesOf } from "../../../generator/derive/where-lines.js";
import { toText } from "../../../generator/expression/print.js";
import {
  contextOf,
  errorOf,
  formulaText,
  plainText,
} from "../../../generator/scheme/presentation.js";
import type { SchemeFacts, Stated } from "../../../generator/scheme/scheme.js";
import { seriesForm } from "../../../generator/weights/limit.js";
import { inputsOfRule } from "../../../generator/weights/rule.js";
import { formula, heading, paragraph } from "../../document/document.js";
import type { Progress } from "../../report.js";
import { withDots } from "../derive/document.js";
import { type FormulaAudit, type JudgedFormula, describe } from "./formulas.js";

/** Its rows, their estimates, and the formulas that it relies on. */
export function auditFormulas(
  { relations, formulas }: SchemeFacts,
  progress?: Progress,
): FormulaAudit[] {
  const asRow = (label: string, stated: Stated): Task => ({
    label,
    audit: (name) => auditRow(name, stated),
  });
  const tasks = [
    ...relations.map((stated) => asRow(stated.role, stated)),
    ...relations.flatMap(({ role, relation, context }) =>
      estimatesOf(relation).map(({ stage, formula }): Task => ({
        label: `In ${role} rows`,
        audit: (name) =>
          auditEstimate(name, { relation: formula, context }, stage.source === "argument"),
      })),
    ),
    ...formulas.map((stated) => asRow(stated.label, stated)),
  ];
  return tasks.map((task, i) => {
    const { label, audit } = task;
    progress?.(i, tasks.length + 1, label);
    const same = tasks.filter((other) => other.label === label);
    return audit(same.length > 1 ? `${label} ${same.indexOf(task) + 1}` : label);
  });
}

interface Task {
  readonly label: string;
  audit(numberedLabel: string): FormulaAudit;
}

/** An estimate need only tend to its value. A named value's argument is even meant to miss it. */
function auditEstimate(label: string, stated: Stated, isArgument: boolean): FormulaAudit {
  const [{ derivative }] = stated.relation.left;
  const isRough = (errorOf(stated).power ?? Infinity) <= highestDerivative(stated.relation.right);
  return isArgument || isRough ? byItsError(label, stated, derivative) : auditRow(label, stated);
}

/** A formula with plain numbers, or closed forms in θ, is judged as if a user had typed it in. */
function auditRow(label: string, stated: Stated): FormulaAudit {
  const { relation } = stated;
  const { rules = [] } = relation;
  const form = leftMinusRight(relation);
  const isInTheta = rules.flatMap(inputsOfRule).every((name) => name === THETA);
  if (!isInTheta || !seriesForm(relation, contextOf(stated)))
    return byItsError(label, stated, Math.min(highestDerivative(form), contextOf(stated).m));
  const text = plainText(stated).text;
  const audit =
    rules.length === 0 && symbolsOf(form).length === 0
      ? describe(label, judge(formulaOf(withExactValues(relation))))
      : describe(label, judge(readFormula({ text })));
  if (!hasEstimates(form)) return audit;
  const whole = withDots(errorOf(stated).error);
  return {
    result: { ...audit.result, withEstimates: whole.text },
    blocks: () => [...audit.blocks(), formula(whole, "with the errors of its estimates")],
  };
}

/** It holds if its error is of a higher power of h than `scale`. */
function byItsError(label: string, stated: Stated, scale: number): FormulaAudit {
  const { power, smoothPower, leading, error } = errorOf(stated);
  const holds = (smoothPower ?? power ?? Infinity) > scale;
  const onMesh =
    smoothPower === undefined ? "" : ` on any mesh, and O(h^${smoothPower}) on a smooth map`;
  const shown = formulaText(stated, true);
  const result: JudgedFormula = {
    label,
    formula: shown.text,
    verdict: holds ? "holds" : "wrong",
    finding:
      power === undefined ? "It is an identity." : `Left minus right is O(h^${power})${onMesh}.`,
    leadingPower: power ?? null,
    leadingDerivative: leading?.derivative ?? null,
    leadingConstant: leading ? toText(leading.constant) : power === undefined ? "0" : "",
    expansion: withDots(error).text,
    repairs: [],
    repairsInWords: [],
    nearMisses: [],
    exactValues: {},
    secondOpinion: {
      outcome: "not applicable",
      detail: "It is judged by its derived error alone.",
    },
  };
  return {
    result,
    blocks: () => [
      heading(`${label}: ${result.verdict}`),
      formula(shown),
      formula(withDots(error), "left - right"),
      paragraph(result.finding, holds ? "good" : "bad"),
    ],
  };
}
