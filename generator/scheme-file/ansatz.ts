// A written row, placed on the mesh, with its coefficients still undetermined.
import { Rational } from "../algebra/rational.js";
import {
  type Relation,
  extentOf,
  leftMinusRight,
  mirrorImage,
  shifted,
  symbolsOf,
  termsRead,
} from "../derive/relation.js";
import { substituteSymbols, symbol } from "../expression/build.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";
import { type End } from "../problem/problem.js";
import { type Role, frameFor, ratioName } from "../weights/frame.js";
import { type Context } from "../weights/rule.js";
import type { Solves } from "./solves.js";
import { type Reference, readLine, readSides } from "./lines.js";
import type { SchemeFile, WrittenRow } from "./read.js";
import { RowReader } from "./row-reader.js";
import type { Vocabulary } from "./written-weights.js";

export interface Ansatz {
  readonly relation: Relation;
  readonly place: Snippet;
  readonly reader: RowReader;
}

export function ansatzOf(
  { place, where }: WrittenRow,
  role: Role,
  file: SchemeFile,
  vocabulary: Vocabulary,
): Ansatz {
  const sides = readSides(place, where, file.solves);
  const points = sides.flat().flatMap((each) => (each.kind === "name" ? [] : [each.at.toNumber()]));
  const extent = points.length > 0 ? [Math.min(...points), Math.max(...points)] : [0, 0];
  // An interior row may be centred between two nodes, or be written to one side of its point 0.
  const half = isBetweenNodes(sides.flat(), where, file.solves) ? -0.5 : 0;
  const [first, last] = extent.map((at) => at + half);
  const by =
    role === "interior" ? half - Math.max(Math.floor(first), 0) - Math.min(Math.ceil(last), 0) : 0;
  const frame = frameFor(role, [extent[0] + by, extent[1] + by], vocabulary.context);
  const reader = new RowReader(file, vocabulary, { role, frame, by: Rational.from(by) }, where);
  const relation = reader.relation(sides, place);
  if (leftMinusRight(relation).length === 0)
    throw new InputError("Every weight in this row is zero.", place);
  if (symbolsOf(termsRead(relation)).length > LIMITS.coefficients)
    throw new InputError(`The limit is ${LIMITS.coefficients} coefficients in a row.`, place);
  return { relation, place, reader };
}

/** Whether its values of u all stand at half steps, and are not estimates. */
function isBetweenNodes(
  references: readonly Reference[],
  where: readonly Snippet[],
  solves: Solves,
): boolean {
  const valuesIn = (list: readonly (Reference | string)[]): Rational[] =>
    list.flatMap((each) =>
      typeof each !== "string" && each.kind === "sample" && each.derivative === 0 ? [each.at] : [],
    );
  const points = valuesIn(references);
  if (points.some((at) => !at.add(Rational.HALF).isInteger)) return false;
  const estimated = valuesIn(where.map((line) => readLine(line, where, solves).left));
  return points.some((at) => !estimated.some((other) => other.equals(at)));
}

/** The interior row as a row of an end, with the estimates that are given there. */
export function movedInterior(
  [row, another]: readonly Relation[],
  { place, where }: WrittenRow,
  at: number,
  role: End,
  file: SchemeFile,
  vocabulary: Vocabulary,
): Ansatz {
  if (another || row.frame || row.rules?.length || file.grid === "midpoints")
    throw new InputError(
      "This takes a single interior row with constant weights, on the knots. Write the row out instead.",
      place,
    );
  const [left, right] = [row.left, row.right].map((side) => shifted(side, at));
  if (!leftMinusRight({ left, right }).every((item) => item.at.sign !== (role === "left" ? -1 : 1)))
    throw new InputError("There the interior row would reach outside the interval.", place);
  const reader = new RowReader(
    file,
    vocabulary,
    { role, frame: undefined, by: Rational.ZERO },
    where,
  );
  return { relation: reader.withEstimates({ left, right }, place), place, reader };
}

/** Steps change places too. Parameters keep their values. */
export function mirroredAnsatz(ansatz: Relation, context: Context): Relation {
  const { frame, rules } = ansatz;
  const reach = Math.ceil(extentOf(termsRead(ansatz))[1]) + 1;
  const swapped = new Map(
    range(-reach, reach).flatMap((k) =>
      frame && k !== 0 ? [[ratioName(k, context), symbol(ratioName(-k, context))] as const] : [],
    ),
  );
  return {
    ...mirrorImage(ansatz),
    line: ansatz.line,
    frame: frame && { ...frame, unit: 1 - frame.unit },
    rules: rules?.map((rule) =>
      rule.kind === "formula" ? { ...rule, value: substituteSymbols(rule.value, swapped) } : rule,
    ),
  };
}
