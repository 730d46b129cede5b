// Prints a formula with rational weights as authors would, and with a slip if asked.
import fc from "fast-check";
import { Polynomial } from "../../generator/algebra/polynomial.js";
import { Rational, overCommonDenominator } from "../../generator/algebra/rational.js";
import { groupBy } from "../../generator/lists.js";

const { raw } = String;

export const notations = fc.record({
  letter: fc.constantFrom("u", "y", "w", raw`\phi`, "U"),
  index: fc.constantFrom("i", "j", "n"),
  place: fc.constantFrom("index", "index", "node", "argument", "level"),
  derivative: fc.constantFrom("primes", "raised", "leibniz", "partial", "subscript", "named"),
  step: fc.constantFrom("h", "h", raw`\Delta x`, "k"),
  fraction: fc.constantFrom(raw`\frac`, raw`\dfrac`, raw`\tfrac`, raw`\over`),
  brackets: fc.constantFrom(["(", ")"], [raw`\left[`, raw`\right]`], [raw`\Bigl\{`, raw`\Bigr\}`]),
  order: fc.constantFrom("O", raw`\mathcal{O}`, raw`\mathrm{O}`, raw`{\cal O}`, raw`\bigO`),
  display: fc.constantFrom("equation", "align*", "multline", "eqnarray", "brackets", "macros"),
  shared: fc.boolean(),
});

/** Each group is the terms of one derivative on one side, with a denominator for all or for each. */
export function groupsOf({ entries }, { shared }) {
  return [...groupBy(entries, ({ side, derivative }) => `${side} ${derivative}`).values()].map(
    (like) => {
      const weights = like.map(({ weight }) => weight.constant);
      const { integers, denominator } = overCommonDenominator(weights);
      const terms = like.map(({ at, derivative }, i) => ({
        at,
        derivative,
        above: shared ? integers[i] : weights[i].numerator,
        below: shared ? 1n : weights[i].denominator,
      }));
      return { side: like[0].side, power: like[0].power, below: shared ? denominator : 1n, terms };
    },
  );
}

export function entriesOf(groups) {
  return groups.flatMap(({ side, power, below, terms }) =>
    terms.map((term) => ({
      ...term,
      side,
      power,
      weight: Polynomial.from(Rational.of(term.above, term.below * below)),
    })),
  );
}

const NAMES = " m M T F P Q R".split(" ");
const FRAMES = {
  brackets: [raw`\[`, raw`\]`],
  macros: [raw`\be`, raw`\ee`],
};

export function manuscriptOf(groups, power, notation) {
  const { letter, index, place, step, fraction, brackets, order, display } = notation;
  const over = (above, below) =>
    below === 1n
      ? above
      : fraction === raw`\over`
        ? raw`{${above || 1} \over ${below}}`
        : `${fraction}{${above || 1}}{${below}}`;
  const stepTo = (p) =>
    p === 0
      ? ""
      : p === 1
        ? step
        : `${step.length > 1 && index === "j" ? `(${step})` : step}^{${p}}`;
  const signed = (at) => `${at.sign < 0 ? "-" : "+"}${at.abs()}`;
  const where = (at) => {
    const counted = at.isZero ? index : index + signed(at);
    if (place === "index") return at.isZero ? `_${index}` : `_{${counted}}`;
    if (place !== "argument") return place === "node" ? `(x_{${counted}})` : `^{${counted}}`;
    const { numerator, denominator } = at.abs();
    return at.isZero
      ? "(x)"
      : `(x ${signed(at)[0]} ${over(`${numerator === 1n ? "" : numerator}${step}`, denominator)})`;
  };
  const isNamed = (d) => notation.derivative === "named" && NAMES[d];
  const value = ({ derivative: d, at }) => {
    const up = d > 1 ? `^{${d}}` : "";
    if (d === 0 || isNamed(d)) return (NAMES[d] || letter) + where(at);
    if (notation.derivative === "leibniz" && place !== "level")
      return raw`\frac{d${up} ${letter}${where(at)}}{dx${up}}`;
    if (notation.derivative === "partial")
      return raw`\left(\frac{\partial${up} ${letter}}{\partial x${up}}\right)${place === "index" ? where(at) : place === "level" ? where(at) : `_{x = ${where(at).slice(1, -1)}}`}`;
    if (notation.derivative === "subscript")
      return `${place === "index" ? `(${letter}_{${"x".repeat(d)}})` : `${letter}_{${"x".repeat(d)}}`}${where(at)}`;
    const marked =
      letter + (notation.derivative === "primes" && d < 4 ? "'".repeat(d) : `^{(${d})}`);
    return (place === "level" ? `(${marked})` : marked) + where(at);
  };
  const sum = (parts) => parts.join(" + ").replaceAll("+ -", "- ") || "0";
  const termsOf = ({ terms }) =>
    sum(
      terms.map((term) => {
        const size = term.above < 0n ? -term.above : term.above;
        return `${term.above < 0n ? "-" : ""}${over(size === 1n ? "" : `${size}`, term.below)} ${value(term)}`;
      }),
    );
  const [left, right] = ["left", "right"].map((side) =>
    sum(
      groups
        .filter((group) => group.side === side)
        .map((group) => {
          const factor = over(stepTo(group.power), group.below);
          return factor
            ? `${factor} ${brackets[0]}${termsOf(group)}${brackets[1]}`
            : termsOf(group);
        }),
    ),
  );
  const equals = { "align*": "&=", multline: "\\\\\n  =", eqnarray: "&=&" }[display] ?? "=";
  const [open, close] = FRAMES[display] ?? [raw`\begin{${display}}`, raw`\end{${display}}`];
  const named = [
    ...new Set(groups.flatMap(({ terms }) => terms.map(({ derivative }) => derivative))),
  ].filter(isNamed);
  return [
    raw`\newcommand{\bigO}{\mathcal{O}} \def\be{\begin{equation}} \def\ee{\end{equation}}`,
    ...named.map((d) => `Let $${NAMES[d]}_${index} = ${letter}^{(${d})}(x_${index})$.`),
    open,
    `  ${left} ${equals} ${right} + ${order}(${stepTo(power)}).`,
    close,
  ].join("\n");
}

const retyped = (number, draw) => {
  const digits = [...`${number < 0n ? -number : number}`];
  const at = draw % digits.length;
  const changed =
    BigInt(digits.with(at, (Number(digits[at]) + 1 + (draw % 9)) % 10).join("")) || number * 2n;
  return number < 0n && changed > 0n ? -changed : changed;
};
const inTerm = (change) => (group, draw) => {
  const at = draw % group.terms.length;
  return {
    ...group,
    terms: group.terms.with(at, { ...group.terms[at], ...change(group.terms[at], draw >> 3) }),
  };
};

/** Each changes one group in one place. */
export const SLIPS = {
  sign: inTerm(({ above }) => ({ above: -above })),
  digit: inTerm(({ above }, draw) => ({ above: retyped(above, draw) })),
  denominator: (group, draw) =>
    group.below > 1n
      ? { ...group, below: retyped(group.below, draw) }
      : inTerm(({ below }) => ({ below: retyped(below, draw) }))(group, draw),
  power: (group, draw) => ({
    ...group,
    power: group.power === 0 ? 0 : group.power + (group.power > 1 && draw % 2 ? -1 : 1),
  }),
  index: inTerm(({ at }) => ({ at: at.neg() })),
};
