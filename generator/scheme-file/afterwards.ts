// Formulas that give higher derivatives once a scheme on the midpoints is solved.
import { Rational } from "../algebra/rational.js";
import {
  type Form,
  extentOf,
  mirrored,
  scaled,
  shifted,
  symbolsOf,
  term,
} from "../derive/relation.js";
import { determine } from "../derive/undetermined.js";
import { div } from "../expression/build.js";
import { derivativeName } from "../expression/print.js";
import { InputError } from "../input-error.js";
import type { SchemeFacts } from "../scheme/scheme.js";
import type { Recovery } from "../scheme/stencil.js";
import { type Sample, readLine } from "./lines.js";
import type { SchemeFile } from "./read.js";
import { type Vocabulary, WrittenWeights } from "./written-weights.js";

/** In the file's order, which is the order of computing. */
export function recoveriesOf(file: SchemeFile, vocabulary: Vocabulary): Recovery[] {
  const { m } = file.solves;
  const recoveries: Recovery[] = [];
  for (const { place, at: where } of file.afterwards) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, place);
    };
    if (vocabulary.context.mesh) refuse('"afterwards" needs a uniform mesh.');
    const { left, right } = readLine(place, [], file.solves);
    if (
      typeof left === "string" ||
      left.isOfEquation ||
      [0, m].includes(left.derivative) ||
      !left.at.mul(2).isInteger
    )
      return refuse(
        "The left side must be a derivative that the scheme does not give, at a knot or a midpoint.",
      );
    const { derivative, at } = left;
    const samples = right.filter((each): each is Sample => each.kind === "sample");
    const [first, another] = samples;
    if (
      !another &&
      first?.isOfEquation &&
      first.derivative === derivative &&
      at.isZero &&
      where === "left"
    ) {
      if (!recoveries.some((known) => known.derivative === 1 && known.role === "left"))
        refuse("A derivative of f needs the slope at that end. Give its formula first.");
      recoveries.push({ role: where, derivative, at: 0 });
      continue;
    }
    const isAtKnot = (point: Rational): boolean => point.isInteger === (where !== "interior");
    const unknown = samples.find((each) =>
      [0, m].includes(each.derivative)
        ? isAtKnot(each.at) && !(where !== "interior" && each.at.isZero)
        : !recoveries.some(
            (known) =>
              known.derivative === each.derivative &&
              Number.isInteger(known.at) === isAtKnot(each.at),
          ),
    );
    if (unknown || samples.length < right.length)
      refuse(
        `${unknown ? `${derivativeName("u", unknown.derivative)}[${unknown.at}]` : "A value here"} is not known yet. Give its formula first.`,
      );
    const products = samples.map((each) => ({
      value: term(1, each.derivative, each.at),
      factor: div(each.factor, left.factor),
      snippet: place,
      offset: each.offset,
    }));
    const ansatz = new WrittenWeights(vocabulary, undefined, Rational.ZERO).termsOf(
      products,
      -derivative,
    );
    const formula = determine({ left: [term(1, derivative, at)], right: ansatz });
    if (formula.derivation.degree < derivative || symbolsOf(formula.right).length > 0)
      refuse("This formula is inconsistent, or its weights are not all determined.");
    const form = shifted(formula.right, at.neg());
    recoveries.push(...placed(where, derivative, at, form));
  }
  return recoveries;
}

function placed(
  where: SchemeFile["afterwards"][number]["at"],
  derivative: number,
  at: Rational,
  form: Form,
): Recovery[] {
  if (where === "interior") {
    // In the interior, whole indices are midpoints.
    const reach = Math.ceil(Math.max(...extentOf(form).map(Math.abs)));
    return [{ role: where, derivative, at: at.isInteger ? reach + 0.5 : reach, form }];
  }
  const left: Recovery = { role: "left", derivative, at: at.toNumber(), form };
  const image = scaled(mirrored(form), derivative % 2 === 0 ? 1 : -1);
  return where === "left"
    ? [left]
    : [left, { role: "right", derivative, at: -left.at, form: image }];
}

export function recoveryFormulas(recoveries: readonly Recovery[]): SchemeFacts["formulas"] {
  return recoveries.flatMap(({ role, derivative, at, form }) => {
    const centre = role === "interior" ? 0 : at;
    if (!form) return [];
    const relation = { left: [term(1, derivative, centre)], right: shifted(form, centre) };
    return [{ label: `Derivatives afterwards, ${role}`, relation }];
  });
}
