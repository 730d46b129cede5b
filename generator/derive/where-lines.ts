// The stages of a row, as formulas of their own.
import { uniqueBy } from "../lists.js";
import { type EstimateStage, type Relation, type Term, term, termsRead } from "./relation.js";

/** One term for each stage, each after those that it needs. */
export function stagedTerms(row: Relation): Term[] {
  return uniqueBy(
    termsRead(row).filter(({ stage }) => stage && stage.kind !== "moment"),
    ({ stage }) => stage,
  );
}

/** Each has the exact value on its left. */
export function estimatesOf(row: Relation): { stage: EstimateStage; formula: Relation }[] {
  return stagedTerms(row).flatMap(({ stage, derivative, at }) => {
    if (stage?.kind !== "estimate") return [];
    const { rules, frame } = row;
    const { form: right, derivation } = stage;
    return [
      { stage, formula: { left: [term(1, derivative, at)], right, rules, frame, derivation } },
    ];
  });
}
