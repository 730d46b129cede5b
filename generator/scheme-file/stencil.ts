// A scheme file's rows, with their coefficients determined and checked.
import { Rational } from "../algebra/rational.js";
import { type Relation, mirrorImage } from "../derive/relation.js";
import { withPlace } from "../expression/parse.js";
import { ENDS, type End } from "../problem/problem.js";
import { nodeAt } from "../scheme/grid.js";
import type { Stencil } from "../scheme/stencil.js";
import { type Aims, weigh } from "../weights/weigh.js";
import { type Ansatz, ansatzOf, mirroredAnsatz, movedInterior } from "./ansatz.js";
import type { SchemeFile, WrittenRow } from "./read.js";
import { RowReader } from "./row-reader.js";
import { splineRows } from "./spline-rows.js";
import { checkFitted, checkInterior, checkRow } from "./unsound.js";
import type { Vocabulary } from "./written-weights.js";

/** `order` is that at which cancelling stops. */
export function stencilOf(file: SchemeFile, vocabulary: Vocabulary, order?: number): Stencil {
  const { context } = vocabulary;
  const degree = order === undefined ? Infinity : context.m + order - 1;
  const determined = (ansatz: Ansatz, aims: Aims = { degree }): Relation => {
    const row = withPlace(ansatz.place, () => weigh(ansatz.relation, context, aims));
    checkRow(row, ansatz, file, context);
    return row;
  };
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
