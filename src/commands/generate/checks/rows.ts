// Every formula of a scheme must be consistent. A wrong end row may cost no order on a smooth problem.
import { highestDerivative } from "../../../../generator/derive/relation.js";
import { contextOf, errorOf, formulaText } from "../../../../generator/scheme/presentation.js";
import type { Scheme, Stated } from "../../../../generator/scheme/scheme.js";
import { Unfit } from "../subject.js";

export function auditRows({ relations, formulas, instability }: Scheme): void {
  const wrong = [
    ...relations.map((stated) => ({ ...stated, title: `the ${stated.role} row` })),
    ...formulas.map((stated) => ({ ...stated, title: `the formula for "${stated.label}"` })),
  ].find((stated) => !isConsistent(stated));
  if (wrong) {
    throw new Unfit(
      `${wrong.title} is inconsistent: in ${formulaText(wrong).text}, left minus right is ${errorOf(wrong).error.text}. "splinegen audit" looks for a repair.`,
    );
  }
  if (instability) throw new Unfit(instability.reason);
}

/** Its error, with that of its estimates, must be smaller than its highest derivative's term. */
function isConsistent(stated: Stated): boolean {
  const { power, smoothPower } = errorOf(stated);
  const { left, right } = stated.relation;
  const scale = Math.min(highestDerivative([...left, ...right]), contextOf(stated).m);
  return (smoothPower ?? power ?? Infinity) > scale;
}
