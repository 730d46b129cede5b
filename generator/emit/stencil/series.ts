// What a solved scheme knows at its nodes, as the runtime's interpolation takes it.
import { type Term, shifted } from "../../derive/relation.js";
import { substitute } from "../../expression/build.js";
import { derivativeAlong } from "../../expression/derivative.js";
import type { Expr } from "../../expression/tree.js";
import { range, uniqueBy } from "../../lists.js";
import type { Role } from "../../scheme/scheme.js";
import type { Recovery } from "../../scheme/stencil.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { assign, define, loop, perform, returning } from "../code/statements.js";
import { invoke, load, named, newVector, record, stackedList, whole } from "../code/values.js";
import type { ProblemCode } from "../problem-code.js";
import { ANCHORS, type Addressing } from "./addressing.js";
import type { PointwiseCode } from "./pointwise.js";
import type { RowCode } from "./row-code.js";

export function seriesCode(
  addressing: Addressing,
  pointwise: PointwiseCode,
  rowCode: RowCode,
  problemCode: ProblemCode,
): Statement[] {
  const { scheme, problem, endValues } = addressing;
  const midpoints = scheme.grid === "midpoints";
  const plain = { offset: 0, stride: 1, power: 0 };
  const recovered = uniqueBy(scheme.recoveries, ({ derivative }) => derivative);
  const series = [
    ...scheme.fields.map(({ unknown, derivative, power }, field) => ({
      unknown,
      derivative,
      midpoints,
      from: 0,
      to: whole("last"),
      values: named("z"),
      offset: endValues.left.length + field,
      stride: scheme.fields.length,
      power,
    })),
    ...pointwise.unknowns.map((unknown) => ({
      unknown,
      derivative: problem.unknowns[unknown].order,
      midpoints,
      from: whole(pointwise.nodes[0]),
      to: whole(pointwise.nodes[1]),
      values: named(rowCode.arraysOf(unknown).name),
      ...plain,
    })),
    ...recovered.map(({ derivative, at }) => {
      const onKnots = Number.isInteger(at);
      const reachesEnd = scheme.recoveries.some(
        (other) => other.derivative === derivative && other.role === "right",
      );
      return {
        unknown: 0,
        derivative,
        midpoints: !onKnots,
        from: onKnots ? 0 : 1,
        to: plus("last", reachesEnd ? -1 : -2),
        values: named(`d${derivative}`),
        ...plain,
      };
    }),
  ];
  return [
    ...(pointwise.unknowns.length > 0 ? [perform(invoke("equation", named("z")))] : []),
    ...recovered.map(({ derivative }) => define(`d${derivative}`, newVector("last"))),
    ...scheme.recoveries.map((recovery) =>
      recoveryCode(recovery, addressing, rowCode, problemCode),
    ),
    returning(stackedList(series.map(record))),
  ];
}

/** Recoveries belong to the midpoint grid, where knot j lies between nodes j and j + 1. */
function recoveryCode(
  { role, derivative, at, form }: Recovery,
  addressing: Addressing,
  rowCode: RowCode,
  problemCode: ProblemCode,
): Statement {
  const recovered = (order: number, point: number): Expr => {
    const knot = role === "left" ? point : role === "right" ? point - 1 : point - 0.5;
    const onKnot = Number.isInteger(knot);
    return load(`d${order}`, onKnot ? plus(ANCHORS[role], knot) : addressing.nodeCode(role, point));
  };
  if (!form)
    return assign(
      recovered(derivative, at),
      differentiatedEquation(derivative, role, addressing, rowCode, problemCode),
    );
  // In the interior loop, node i is the point 0, and knot i is the point 1/2.
  const centre = role !== "interior" ? at : Number.isInteger(at) ? 0.5 : 0;
  const lookUp = (item: Term): Expr | undefined =>
    addressing.fieldOf(item) >= 0 || addressing.isFromEquation(item)
      ? undefined
      : recovered(item.derivative, item.at.toNumber());
  const statement = assign(
    recovered(derivative, centre),
    rowCode.form(role, shifted(form, centre), derivative, lookUp).value,
  );
  if (role !== "interior") return statement;
  return loop("i", Math.ceil(at), plus("last", -Math.floor(at) - 1), [statement]);
}

/** A high derivative at an end, from u'' = F and the values of u and u' there. */
function differentiatedEquation(
  derivative: number,
  role: Role,
  addressing: Addressing,
  rowCode: RowCode,
  problemCode: ProblemCode,
): Expr {
  const {
    problem,
    rightSides: [side],
  } = addressing;
  const reduced = (root: Expr): Expr =>
    substitute(root, (e) => (e.kind === "unknown" && e.order === 2 ? side : undefined));
  const value = range(3, derivative).reduce(
    (lower) => reduced(derivativeAlong(lower, problem.variable)),
    side,
  );
  const u = rowCode.value(role, { unknown: 0, derivative: 0 }, 0).value;
  return problemCode.bind(value, (e) => {
    if (e.kind === "unknown") return e.order === 0 ? u : load("d1", 0);
    return e.kind === "symbol" && e.name === problem.variable ? load("x", 0) : undefined;
  });
}
