import { Polynomial } from "../algebra/polynomial.js";
import { groupBy } from "../lists.js";
import { EXACT_SAMPLING, type Equations, cofactorOf, expansionOf } from "./expansion.js";
import { type Form, allTerms, hasEstimates } from "./relation.js";
import { type ErrorTerm, THETA, degreeBound, errorTerms } from "./taylor.js";

/** As `errorTerms`, with the errors of the stages. Its coefficients then hold the partials of f. */
export function* wholeErrorTerms(
  form: Form,
  equations: Equations,
  wavenumber = "k",
): Generator<ErrorTerm> {
  if (!hasEstimates(form)) return yield* errorTerms(form, wavenumber);
  const bound = degreeBound(allTerms(form));
  for (let power = 0; power <= bound; power++) {
    const summands = expansionOf(form, power, EXACT_SAMPLING, equations).flatMap(
      ({ tree, coefficient }) => {
        const own = coefficient.coefficient(THETA, power - tree.power);
        const factor = cofactorOf(tree).mul(Polynomial.symbol(wavenumber, power - tree.power));
        return own.isZero ? [] : [{ tree, value: own.mul(factor) }];
      },
    );
    if (summands.length === 0) continue;
    const parts = [...groupBy(summands, ({ tree }) => tree.leaves[0])]
      .map(([derivative, like]) => ({
        derivative,
        coefficient: Polynomial.sum(like.map(({ value }) => value)),
      }))
      .sort((p, q) => q.derivative - p.derivative);
    yield { power, parts };
  }
}
