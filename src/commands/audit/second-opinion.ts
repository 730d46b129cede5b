// nerdamer applies a formula to monomials, sharing no code with our Taylor expansion.
import { host } from "#host";
import { factorial } from "../../../generator/algebra/rational.js";
import { type Entry, formsByExcess } from "../../../generator/audit/formula.js";
import { taylorCoefficients } from "../../../generator/derive/taylor.js";
import { range } from "../../../generator/lists.js";

export interface SecondOpinion {
  /** Not applicable to weights that are not rational: nerdamer is exact on quotients of integers alone. */
  readonly outcome: "agrees" | "disagrees" | "not applicable";
  readonly detail: string;
}

/** Beyond so many products, only the lowest and the highest monomials are tried. */
const PRODUCT_LIMIT = 600;

/** `ours` gives left minus right on x^degree, in nerdamer's notation. */
export function secondOpinion(
  entries: readonly Entry[],
  highestDegree: number,
  ours = ourValue,
): SecondOpinion {
  if (entries.some(({ weight, closedForm }) => closedForm || !weight.constant))
    return { outcome: "not applicable", detail: "The weights are not all rational." };
  if (entries.some(({ position }) => position))
    return { outcome: "not applicable", detail: "The steps are not equal." };
  const nerdamer = host.libraries.nerdamer();
  const all = range(0, highestDegree);
  const degrees =
    all.length * entries.length <= PRODUCT_LIMIT || all.length <= 6
      ? all
      : [...all.slice(0, 3), ...all.slice(-3)];
  try {
    for (const degree of degrees) {
      const derivatives = [degree === 0 ? "1" : `x^${degree}`];
      const terms = entries.map(({ side, weight, power, derivative, at }) => {
        while (derivatives.length <= derivative)
          derivatives.push(nerdamer(`diff(${derivatives[derivatives.length - 1]}, x)`).toString());
        return `${side === "left" ? "+" : "-"}(${weight.constant})*h^(${power})*(${derivatives[derivative].replaceAll("x", `((${at})*h)`)})`;
      });
      const theirs = terms.join("");
      if (
        nerdamer(`0${theirs}-(${ours(entries, degree)})`)
          .expand()
          .toString() === "0"
      )
        continue;
      const detail = `NERDAMER DISAGREES: on x^${degree} it finds ${nerdamer(`0${theirs}`).expand()}, and we find ${ours(entries, degree)}. Trust neither until that is explained.`;
      return { outcome: "disagrees", detail };
    }
  } finally {
    nerdamer.flush();
  }
  return {
    outcome: "agrees",
    detail: `nerdamer agrees on ${degrees === all ? `1, …, x^${highestDegree}` : degrees.map((degree) => `x^${degree}`).join(", ")}.`,
  };
}

function ourValue(entries: readonly Entry[], degree: number): string {
  const parts = [...formsByExcess(entries)].map(
    ([excess, form]) =>
      `(${taylorCoefficients(form)(degree).mul(factorial(degree)).constant})*h^(${degree + excess})`,
  );
  return parts.join("+");
}
