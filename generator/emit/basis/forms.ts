// The pointwise forms of a basis scheme, each with its partial derivatives.
import type { BasisLayout } from "../../../numerics/basis/system.js";
import { ZERO, isZero, symbol } from "../../expression/build.js";
import { partialInUnknown } from "../../expression/derivative.js";
import type { Expr } from "../../expression/tree.js";
import { range } from "../../lists.js";
import { ENDS } from "../../problem/problem.js";
import { derivativesUsed, isVariable, unknownNumber } from "../../problem/structure.js";
import type { BasisScheme } from "../../scheme/basis.js";
import type { Statement } from "../code/nodes.js";
import { assign, define } from "../code/statements.js";
import { load } from "../code/values.js";
import { safeName } from "../names.js";
import type { ProblemCode } from "../problem-code.js";

export interface FormCode {
  readonly about: string;
  readonly shape: BasisLayout["forms"][number];
  readonly body: readonly Statement[];
}

/** The highest derivative of a test function that any form multiplies. */
export function highestTestDerivative({ integrand, weighting }: BasisScheme): number {
  const boundary =
    weighting.kind === "integrals" && weighting.boundary
      ? ENDS.flatMap((end) => weighting.boundary?.[end] ?? [])
      : [];
  return Math.max(
    0,
    ...[...integrand, ...boundary].map((terms) => terms.findLastIndex((term) => !isZero(term))),
  );
}

export function formCodes(scheme: BasisScheme, problemCode: ProblemCode): FormCode[] {
  const { integrand, weighting, conditions } = scheme;
  const flat = (terms: readonly (readonly Expr[])[]): Expr[] =>
    terms.flatMap((row) => range(0, highestTestDerivative(scheme)).map((t) => row[t] ?? ZERO));
  return [
    formCode("The equations", flat(integrand), problemCode),
    ...ENDS.map((end) =>
      formCode(
        `Boundary terms at the ${end}`,
        flat((weighting.kind === "integrals" && weighting.boundary?.[end]) || []),
        problemCode,
      ),
    ),
    ...conditions.map(({ text, residual }) => formCode(text, [residual], problemCode)),
  ];
}

function formCode(about: string, outputs: readonly Expr[], problemCode: ProblemCode): FormCode {
  const { problem } = problemCode;
  const used = derivativesUsed(problem, outputs);
  const names = used.map(({ name, order }, slot) => (order === 0 ? safeName(name) : `z${slot}`));
  const partials = outputs
    .flatMap((value, output) =>
      used.map(({ name, order }, slot) => ({
        output,
        slot,
        value: partialInUnknown(value, name, order),
      })),
    )
    .filter(({ value }) => !isZero(value));
  const bound = (root: Expr): Expr =>
    problemCode.bind(root, (e) => {
      if (e.kind === "unknown")
        return symbol(
          names[used.findIndex(({ name, order }) => name === e.name && order === e.order)],
        );
      return isVariable(problem, e) ? symbol("x") : undefined;
    });
  return {
    about,
    shape: {
      slots: used.map(({ name, order }) => [unknownNumber(problem, name), order]),
      outputs: outputs.every(isZero) ? 0 : outputs.length,
      entries: partials.map(({ output, slot }) => [output, slot]),
    },
    body: outputs.every(isZero)
      ? []
      : [
          ...names.map((name, slot) => define(name, load("v", slot))),
          ...[...outputs, ...partials.map(({ value }) => value)].map((value, i) =>
            assign(load("out", i), bound(value)),
          ),
        ],
  };
}
