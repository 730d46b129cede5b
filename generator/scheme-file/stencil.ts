// A scheme file's rows, with their coefficients determined and checked.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import {
  type Relation,
  collected,
  extentOf,
  leftMinusRight,
  mirrorImage,
  shifted,
  symbolsOf,
  termsRead,
} from "../derive/relation.js";
import { THETA } from "../derive/taylor.js";
import { estimatesOf } from "../derive/where-lines.js";
import { substituteSymbols, symbol } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { derivativeName } from "../expression/print.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";
import { ENDS, type End } from "../problem/problem.js";
import { nodeAt } from "../scheme/grid.js";
import { characteristicOf, differencesIn, interiorRowsOf } from "../scheme/characteristic.js";
import { promisedOrder } from "../scheme/stencil-order.js";
import type { Stencil } from "../scheme/stencil.js";
import { type Role, frameFor, ratioName } from "../weights/frame.js";
import { errorPower, limitOf, seriesForm } from "../weights/limit.js";
import { type Context, namesOf } from "../weights/rule.js";
import { type Aims, weigh } from "../weights/weigh.js";
import { readLine, readSides } from "./lines.js";
import type { SchemeFile, WrittenRow } from "./read.js";
import { RowReader } from "./row-reader.js";
import { splineRows } from "./spline-rows.js";
import { UnsoundScheme } from "./unsound.js";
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
  const samples = sides.flat().flatMap((each) => (each.kind === "name" ? [] : [each]));
  const points = samples.map(({ at }) => at.toNumber());
  const extent = points.length > 0 ? [Math.min(...points), Math.max(...points)] : [0, 0];
  // An interior row may be centred between two nodes, or be written to one side of its point 0.
  const estimated = where.map((line) => readLine(line, where, file.solves).left);
  const isBetweenNodes =
    samples.some(
      (each) =>
        each.kind === "sample" &&
        each.derivative === 0 &&
        each.at.add(Rational.HALF).isInteger &&
        !estimated.some(
          (left) => typeof left !== "string" && left.derivative === 0 && left.at.equals(each.at),
        ),
    ) &&
    !samples.some((each) => each.kind === "sample" && each.derivative === 0 && each.at.isInteger);
  const half = isBetweenNodes ? -0.5 : 0;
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

/** `order` is that at which cancelling stops. */
export function stencilOf(file: SchemeFile, vocabulary: Vocabulary, order?: number): Stencil {
  const { context } = vocabulary;
  const degree = order === undefined ? Infinity : context.m + order - 1;
  const determined = (ansatz: Ansatz, aims: Aims = { degree }): Relation =>
    checked(
      withPlace(ansatz.place, () => weigh(ansatz.relation, context, aims)),
      ansatz,
      file,
      context,
    );
  const interior = file.spline
    ? ofSpline(file, file.spline, vocabulary, determined)
    : file.interior.map((row) => determined(ansatzOf(row, "interior", file, vocabulary)));
  checkInterior({ context, unknowns: file.unknowns, interior }, file, order);

  const endRow = (row: WrittenRow, end: End): { ansatz: Ansatz; aims?: Aims } =>
    row.interiorAt === undefined
      ? { ansatz: ansatzOf(row, end, file, vocabulary) }
      : {
          ansatz: movedInterior(interior, row, row.interiorAt, end, file, vocabulary),
          aims: { degree: context.m },
        };
  const written = file.left?.map((row) => endRow(row, "left"));
  const left = written?.map(({ ansatz, aims }) => determined(ansatz, aims));
  const right =
    file.right
      ?.map((row) => endRow(row, "right"))
      .map(({ ansatz, aims }) => determined(ansatz, aims)) ??
    written?.map(({ ansatz, aims }, i) =>
      left && !ansatz.relation.frame && !left[i].rules?.length && !context.functions
        ? mirrorImage(left[i])
        : determined({ ...ansatz, relation: mirroredAnsatz(ansatz.relation, context) }, aims),
    );
  if (order === undefined) checkFitted([...interior, ...(left ?? []), ...(right ?? [])], file);
  // The interior row does not stand again where an end has it.
  const [before, after] = [file.left, file.right ?? file.left].map((rows = [], side) =>
    Math.max(
      0,
      ...rows.map(({ interiorAt }) =>
        interiorAt === undefined ? 0 : 1 + Math.abs(nodeAt(context.grid, ENDS[side], interiorAt)),
      ),
    ),
  );
  return { context, unknowns: file.unknowns, interior, margins: [before, after], left, right };
}

function movedInterior(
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

function ofSpline(
  file: SchemeFile,
  { space, place, where }: NonNullable<SchemeFile["spline"]>,
  vocabulary: Vocabulary,
  determined: (ansatz: Ansatz, aims: Aims) => Relation,
): Relation[] {
  const { context } = vocabulary;
  return withPlace(place, () => splineRows(space, file.unknowns, context)).map(
    ({ relation, tests }) => {
      const reader = new RowReader(
        file,
        vocabulary,
        { role: "interior", frame: relation.frame, by: Rational.ZERO },
        where,
      );
      const ansatz = { relation: reader.withEstimates(relation, place), place, reader };
      return tests || where.length > 0
        ? determined(ansatz, { tests: tests ?? { count: context.m } })
        : ansatz.relation;
    },
  );
}

/** Steps change places too. Parameters keep their values. */
function mirroredAnsatz(ansatz: Relation, context: Context): Relation {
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

function checked(
  row: Relation,
  { place, reader }: Ansatz,
  { unknowns }: SchemeFile,
  context: Context,
): Relation {
  for (const { stage, formula } of estimatesOf(row)) {
    const [value] = formula.left;
    if (errorPower(formula, context, { grading: "rough" }) > value.derivative) continue;
    throw new UnsoundScheme(
      `This value is inconsistent: as h tends to 0, it does not tend to ${derivativeName("u", value.derivative)} at its point${row.frame ? " on every mesh" : ""}. Check the fixed weights, or give it coefficients.`,
      reader.placeOf(value, stage.name) ?? place,
    );
  }
  const form = collected(leftMinusRight(row));
  const isFree = (name: string): boolean =>
    !row.rules?.some((rule) => namesOf(rule).includes(name));
  if (
    form.every(({ weight }) =>
      weight.monomials.every(({ powers }) => powers.some(([name]) => isFree(name))),
    )
  ) {
    throw new UnsoundScheme(
      "This row is all zero: nothing fixes its scale, so zero weights cancel every term. Set one weight to 1.",
      place,
    );
  }
  const holdsValues =
    unknowns.length > 1 || limitOf(row, context).some(({ derivative }) => derivative === 0);
  const isPlain = !row.rules?.length && !context.functions;
  if (
    !holdsValues ||
    (isPlain && (row.derivation?.degree ?? Infinity) < Math.min(context.m - 1, 1))
  )
    throw contradiction(row, place, context);
  return row;
}

function checkInterior(stencil: Stencil, file: SchemeFile, order?: number): void {
  const { context, interior } = stencil;
  const { place } = file.spline ?? file.interior[0];
  const rows = interiorRowsOf(stencil);
  const [only, another] = interior.map((row) => seriesForm(row, context));
  if (only && !another) {
    const onEquation = only.flatMap(({ derivative, weight }) =>
      derivative === context.m ? [weight] : [],
    );
    if (Polynomial.sum(onEquation).coefficient(THETA, 0).isZero)
      throw new UnsoundScheme(
        `This row is contradictory: its weights on f add up to zero, so it says nothing about ${derivativeName("u", context.m)} = f.`,
        place,
      );
  }
  const { determinant, parasitic } = characteristicOf(rows);
  if (interior.length > 1 && parasitic && differencesIn(determinant) !== context.m)
    throw new UnsoundScheme(
      `As h tends to 0, these rows do not determine the unknowns of an equation of order ${context.m}: one repeats another, is inconsistent, or leaves an unknown out. Replace a row.`,
      place,
    );
  const p = promisedOrder(rows);
  if (p < 1) throw contradiction(interior[0], place, context);
  if (order !== undefined && p < order)
    throw new UnsoundScheme(
      `This row reaches order ${p}, not ${order}. Give it more coefficients, or ask for less.`,
      place,
    );
}

/** A function that no formula is exact for would be ignored in silence. */
function checkFitted(rows: readonly Relation[], { exactFor = [], spline }: SchemeFile): void {
  const formulas = rows.flatMap((row) => [row, ...estimatesOf(row).map(({ formula }) => formula)]);
  const reached = Math.max(...formulas.map(({ derivation }) => (derivation?.degree ?? -1) + 1));
  if (spline || reached >= exactFor.length) return;
  throw new UnsoundScheme(
    "This function cannot be fitted: no row or estimate has a coefficient left for it, after the functions before it. Leave it out, or add coefficients.",
    exactFor[reached],
  );
}

function contradiction(
  { derivation }: Relation,
  place: Snippet,
  { functions, mesh }: Context,
): UnsoundScheme {
  const failed = (derivation?.degree ?? -1) + 1;
  const fault = functions
    ? 'no choice of its coefficients fits enough of the functions of "exact-for" to make it consistent'
    : `no choice of its coefficients makes it exact for polynomials of degree ${failed}`;
  const remedy = mesh
    ? "On a graded mesh its weights depend on the steps: give them as coefficients, as in u[1] + A*u[0] + B*u[-1]."
    : "Check the fixed weights, or add a point.";
  return new UnsoundScheme(`This row is contradictory: ${fault}. ${remedy}`, place);
}
