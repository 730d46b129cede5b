// What is derived, printed and read again must come back the same; and one slip in it must be undone.
import fc from "fast-check";
import { expect, test } from "vitest";
import { expansion } from "../../generator/audit/formula.js";
import { readFormula } from "../../generator/audit/read.js";
import { audit } from "../../src/index.js";
import { derivedFormulas, weightsOf } from "../support/derived.js";
import { SLIPS, entriesOf, groupsOf, manuscriptOf, notations } from "../support/printing.js";
import { quickOrLong } from "../support/size.js";

const only = (text) => {
  const { formulas } = audit({ text, name: "paper.tex" });
  expect(formulas, text).toHaveLength(1);
  return formulas[0];
};
const formulas = derivedFormulas().map((text) => {
  const formula = readFormula({ text });
  const [{ power, parts }] = expansion(formula.entries);
  const [{ derivative, coefficient }] = parts;
  return {
    ...formula,
    known: {
      leadingPower: power,
      leadingDerivative: derivative,
      leadingConstant: `${coefficient.constant}`,
    },
  };
});
const printings = fc.tuple(fc.constantFrom(...formulas), notations);

test("a derived formula, in any notation, is read back with the same error term", () => {
  for (const [formula, notation] of fc.sample(printings, {
    seed: 15,
    numRuns: quickOrLong(50, 2000),
    unbiased: true,
  })) {
    const { leadingPower, leadingDerivative, leadingConstant } = formula.known;
    const text = manuscriptOf(groupsOf(formula, notation), leadingPower, notation);
    expect(only(text), text).toMatchObject({
      verdict: "holds",
      leadingPower,
      leadingDerivative,
      leadingConstant,
    });
  }
});

test("pasting the first repair undoes one slip in at least 99% of draws", () => {
  const slips = fc.tuple(
    printings,
    fc.constantFrom(...Object.values(SLIPS)),
    fc.nat(999),
    fc.nat(99_999),
  );
  const count = quickOrLong(25, 1000);
  const outcomes = fc
    .sample(slips, { seed: 16, numRuns: count, unbiased: true })
    .flatMap(([[formula, notation], slip, which, draw]) => {
      const groups = groupsOf(formula, notation);
      const at = which % groups.length;
      const { leadingPower } = formula.known;
      const changed = groups.with(at, slip(groups[at], draw));
      // Some estimates have weights that their order leaves free. A slip there breaks no claim.
      if (expansion(entriesOf(changed))[0].power >= leadingPower) return [];
      const [right, slipped] = [groups, changed].map((each) =>
        manuscriptOf(each, leadingPower, notation),
      );
      const { verdict, printed, repairsInLatex: [repair] = [] } = only(slipped);
      const mended = repair && only(slipped.replace(printed, () => repair));
      return [
        verdict === "wrong" &&
        mended &&
        `${weightsOf(mended.formula)}` === `${weightsOf(only(right).formula)}`
          ? ""
          : `${slipped}\n${verdict}: ${repair}`,
      ];
    });
  const missed = outcomes.filter(Boolean);
  expect(outcomes.length).toBeGreaterThan(0.7 * count);
  expect(missed.length / outcomes.length, missed.join("\n\n")).toBeLessThanOrEqual(0.01);
});
