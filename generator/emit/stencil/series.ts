// What a solved scheme knows at its nodes, as the runtime's interpolation takes it.
import { type Term, shifted, term } from "../../derive/relation.js";
import type { Expr } from "../../expression/tree.js";
import { uniqueBy } from "../../lists.js";
import type { Field, Recovery } from "../../scheme/stencil.js";
import { plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { assign, define, loop, perform, returning } from "../code/statements.js";
import { invoke, load, named, newVector, record, stackedList, whole } from "../code/values.js";
import { ANCHORS } from "./addressing.js";
import { RowCode, type StencilKernel } from "./row-code.js";

export function seriesCode(kernel: StencilKernel): Statement[] {
  const { addressing, arrays } = kernel;
  const { scheme, problem, endValues } = addressing;
  // With an operator, f is no derivative of u.
  const rightSides = scheme.context.operator ? [] : [...arrays.byUnknown];
  const isReplaced = ({ unknown, derivative }: Field): boolean =>
    derivative === problem.unknowns[unknown].order &&
    rightSides.some(([other]) => other === unknown);
  const midpoints = scheme.grid === "midpoints";
  const plain = { offset: 0, stride: 1, power: 0 };
  const recovered = uniqueBy(scheme.recoveries, ({ derivative }) => derivative);
  const series = [
    ...scheme.fields
      .filter((field) => !field.isRough && !isReplaced(field))
      .map((field) => ({
        unknown: field.unknown,
        derivative: field.derivative,
        midpoints,
        from: 0,
        to: whole("last"),
        values: named("z"),
        offset: endValues.left.length + addressing.fieldOf(field),
        stride: scheme.fields.length,
        power: field.power,
      })),
    ...rightSides.map(([unknown, { name }]) => ({
      unknown,
      derivative: problem.unknowns[unknown].order,
      midpoints,
      from: whole(arrays.nodes[0]),
      to: whole(arrays.nodes[1]),
      values: named(name),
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
    ...(rightSides.length > 0 ? [perform(invoke("equation", named("z")))] : []),
    ...recovered.map(({ derivative }) => define(`d${derivative}`, newVector("last"))),
    ...scheme.recoveries.map((recovery) => recoveryCode(recovery, kernel)),
    returning(stackedList(series.map(record))),
  ];
}

/** Recoveries belong to the midpoint grid, where knot j lies between nodes j and j + 1. */
function recoveryCode({ role, derivative, at, form }: Recovery, kernel: StencilKernel): Statement {
  const { addressing, arrays } = kernel;
  const rowCode = new RowCode(kernel, { role, context: addressing.scheme.context });
  const recovered = (order: number, point: number): Expr => {
    const knot = role === "left" ? point : role === "right" ? point - 1 : point - 0.5;
    const onKnot = Number.isInteger(knot);
    return load(`d${order}`, onKnot ? plus(ANCHORS[role], knot) : addressing.nodeCode(role, point));
  };
  if (!form)
    return assign(recovered(derivative, at), differentiatedEquation(derivative, rowCode, kernel));
  // In the interior loop, node i is the point 0, and knot i is the point 1/2.
  const centre = role !== "interior" ? at : Number.isInteger(at) ? 0.5 : 0;
  const lookUp = (item: Term): Expr | undefined =>
    addressing.fieldOf(item) >= 0
      ? undefined
      : addressing.isFromEquation(item)
        ? arrays.rightSide(0, role, item.at.toNumber()).value
        : recovered(item.derivative, item.at.toNumber());
  const statement = assign(
    recovered(derivative, centre),
    rowCode.form(shifted(form, centre), derivative, lookUp).value,
  );
  if (role !== "interior") return statement;
  return loop("i", Math.ceil(at), plus("last", -Math.floor(at) - 1), [statement]);
}

/** A high derivative at an end, from u'' = F and the values of u and u' there. */
function differentiatedEquation(
  derivative: number,
  rowCode: RowCode,
  { addressing, problemCode }: StencilKernel,
): Expr {
  const { problem, scheme } = addressing;
  const value = scheme.rightSides.of(0, derivative - scheme.context.m);
  const u = rowCode.value(term(1, 0, 0)).value;
  return problemCode.bind(value, (e) => {
    if (e.kind === "unknown") return e.order === 0 ? u : load("d1", 0);
    return e.kind === "symbol" && e.name === problem.variable ? load("x", 0) : undefined;
  });
}
