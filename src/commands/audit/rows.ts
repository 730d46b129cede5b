// The audit of one row or estimate of a derived scheme.
import { formulaOf } from "../../../generator/audit/formula.js";
import { judge } from "../../../generator/audit/verdict.js";
import {
  hasEstimates,
  highestDerivative,
  leftMinusRight,
  symbolsOf,
} from "../../../generator/derive/relation.js";
import { THETA } from "../../../generator/derive/taylor.js";
import { toText } from "../../../generator/expression/print.js";
import {
  contextOf,
  errorOf,
  formulaText,
  plainText,
} from "../../../generator/scheme/presentation.js";
import type { Stated } from "../../../generator/scheme/scheme.js";
import { seriesForm } from "../../../generator/weights/limit.js";
import { inputsOfRule } from "../../../generator/weights/rule.js";
import { formula, heading, paragraph } from "../../document/document.js";
import { withDots } from "../derive-document.js";
import { type FormulaAudit, type JudgedFormula, auditText, describe } from "./formulas.js";

/** A formula with plain numbers, or closed forms in θ, is judged as if a user had typed it in. */
export function auditRow(label: string, stated: Stated): FormulaAudit {
  const { relation } = stated;
  const { rules = [] } = relation;
  const form = leftMinusRight(relation);
  const isInTheta = rules.flatMap(inputsOfRule).every((name) => name === THETA);
  if (!isInTheta || !seriesForm(relation, contextOf(stated))) return byItsError(label, stated);
  const text = plainText(stated).text;
  const audit =
    symbolsOf(form).length === 0
      ? describe(label, judge(formulaOf(relation)))
      : auditText(label, { text }, {}, new Map());
  if (!hasEstimates(form) || audit.result.verdict === "unreadable") return audit;
  const whole = withDots(errorOf(stated).error);
  return {
    result: { ...audit.result, withEstimates: whole.text },
    blocks: () => [...audit.blocks(), formula(whole, "with the errors of its estimates")],
  };
}

function byItsError(label: string, stated: Stated): FormulaAudit {
  const { power, smoothPower, leading, error } = errorOf(stated);
  const { left, right } = stated.relation;
  const scale = Math.min(highestDerivative([...left, ...right]), contextOf(stated).m);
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
    secondOpinion: { outcome: "not applicable", detail: "Its weights are not rational numbers." },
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
