// Scheme file → its rows as written, with their coefficients still undetermined.
import { Rational } from "../algebra/rational.js";
import { byExcessPower, parseFormula, writtenTerms } from "../derive/formula.js";
import {
  type Form,
  type Relation,
  extentOf,
  leftMinusRight,
  shifted,
  symbolsOf,
} from "../derive/relation.js";
import { type SplineSpace, readSplineSpace } from "../derive/spline-space.js";
import { THETA } from "../derive/taylor.js";
import { ZERO, substituteSymbols } from "../expression/build.js";
import { withPlace } from "../expression/parse.js";
import { derivativeName } from "../expression/print.js";
import { toPolynomial } from "../expression/to-polynomial.js";
import { tokenize } from "../expression/tokens.js";
import { type Expr, children, withChildren } from "../expression/tree.js";
import { choiceOption, wholeOption } from "../families/options.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { ascending, groupBy } from "../lists.js";
import type { Role } from "../scheme/scheme.js";
import { type YamlValue, asFields, asText, asTexts, readYaml } from "../yaml/read.js";

export const SCHEME_KEYS = [
  "name",
  "source",
  "note",
  "solves",
  "grid",
  "order",
  "interior",
  "spline",
  "left",
  "right",
] as const;
export const ORDER_OPTION = wholeOption(1, 40, "the order at which cancelling stops");
const HIGHEST_ORDER = 24;

export interface WrittenRow {
  readonly ansatz: Relation;
  readonly place: Snippet;
}

export interface SchemeFile extends Solves {
  readonly title: string;
  readonly place: Snippet;
  readonly grid: "knots" | "midpoints";
  readonly order?: number;
  readonly interior: WrittenRow | { readonly space: SplineSpace; readonly place: Snippet };
  readonly left?: readonly WrittenRow[];
  readonly right?: readonly WrittenRow[];
}

/** `solves: u'' = f(x, u, u')` */
interface Solves {
  readonly m: number;
  readonly unknown: string;
  readonly rightSide: string;
  /** The derivatives that f takes. */
  readonly uses: readonly number[];
}

export function readSchemeFile(text: string, origin: string): SchemeFile {
  const root = readYaml(text, origin);
  const fields = asFields(root, "A scheme file", SCHEME_KEYS);
  const solves = readSolves(asText(fields.required("solves"), '"solves"'));
  const [gridValue, orderValue, spline] = [
    fields.optional("grid"),
    fields.optional("order"),
    fields.optional("spline"),
  ];
  const grid = gridValue
    ? choiceOption(["knots", "midpoints"], "").read(asText(gridValue, '"grid"'))
    : "knots";
  if (!spline === !fields.optional("interior"))
    throw new InputError(
      'A scheme file needs either "interior" or "spline", and not both.',
      root.place,
    );
  const rows = (block: YamlValue | undefined, role: Role): WrittenRow[] | undefined =>
    block &&
    asTexts(block, "A row").map((place) => ({
      place,
      ansatz: onGrid(readRow(place, solves), role, grid, solves.m, place),
    }));
  const pieces = spline && asTexts(spline, "A piece");
  const [interior, another] = rows(fields.optional("interior"), "interior") ?? [];
  if (another) throw new InputError("A scheme has one interior row.", another.place);
  if (!interior && !pieces?.length)
    throw new InputError("This list is empty.", (spline ?? fields.required("interior")).place);
  return {
    ...solves,
    title: fields.text("name") ?? "Scheme file",
    place: { text: "", origin },
    grid,
    order: orderValue && ORDER_OPTION.read(asText(orderValue, '"order"')),
    interior: pieces
      ? { space: readSplineSpace(pieces), place: { ...pieces[0], text: "" } }
      : interior,
    left: rows(fields.optional("left"), "left"),
    right: rows(fields.optional("right"), "right"),
  };
}

function readSolves(snippet: Snippet): Solves {
  const plain = tokenize(snippet)
    .map(({ text }) => text)
    .join("");
  const [, unknown, marks, rightSide, list = ""] =
    /^([A-Za-z]\w*)('+|\^\(\d+\))=([A-Za-z]\w*)(?:\((.*)\))?$/.exec(plain) ?? [];
  const orderOf = (written: string): number =>
    written.startsWith("^") ? Number(written.slice(2, -1)) : written.length;
  if (!unknown || unknown === rightSide || [unknown, rightSide].includes("h")) {
    throw new InputError(
      "Write the equation as u'' = f or u^(4) = f, or as u'' = f(x, u, u') if lower derivatives occur.",
      snippet,
    );
  }
  const m = orderOf(marks);
  if (m < 1 || m > HIGHEST_ORDER)
    throw new InputError(`The equation's order must be from 1 to ${HIGHEST_ORDER}.`, snippet);
  const uses = list
    .split(",")
    .filter((name) => name.startsWith(unknown))
    .map((name) => orderOf(name.slice(unknown.length)));
  if (uses.some((d) => !(d < m)))
    throw new InputError(
      `${rightSide} can take only derivatives below ${derivativeName(unknown, m)}.`,
      snippet,
    );
  return { m, unknown, rightSide, uses: ascending([0, ...uses]) };
}

function readRow(snippet: Snippet, { m, unknown, rightSide }: Solves): Relation {
  const names = (name: string): number | undefined =>
    name === unknown ? 0 : name === rightSide ? m : undefined;
  // Right rows count from n, which is their point 0.
  const fromEnd = (e: Expr): Expr =>
    e.kind === "sample" && names(e.name) !== undefined
      ? { ...e, at: substituteSymbols(e.at, new Map([["n", ZERO]])) }
      : withChildren(e, children(e).map(fromEnd));
  const [left, right] = parseFormula(snippet).map((side) =>
    withPlace(snippet, () => fromEnd(side)),
  );
  const terms = writtenTerms([left, right], snippet, names).flatMap((written) => {
    const coefficient = withPlace(snippet, () => toPolynomial(written.coefficient), written.offset);
    return byExcessPower(written, coefficient).map((item) => ({
      ...item,
      side: written.side,
      offset: written.offset,
    }));
  });
  if (terms.length === 0) throw new InputError("Every weight in this row is zero.", snippet);
  const [usual] = [...groupBy(terms, ({ excess }) => excess).values()].sort(
    (p, q) => q.length - p.length,
  )[0];
  const { excess } = terms.find(({ derivative }) => derivative === 0) ?? usual;
  for (const item of terms) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, snippet, item.offset);
    };
    const name = derivativeName(unknown, item.derivative);
    if (item.excess !== excess) {
      refuse(
        `This is dimensionally inconsistent in h: ${name} has h^${item.derivative + item.excess} here, but needs h^${item.derivative + excess} to match the other terms.`,
      );
    }
    if (item.weight.symbols.includes(THETA))
      refuse(
        '"theta" is kept for k*h. Name the coefficient otherwise, or use "spline" for weights that depend on it.',
      );
    if (
      item.weight.monomials.some(
        ({ powers }) => powers.length > 1 || powers.some(([, power]) => power !== 1),
      )
    ) {
      refuse("Undetermined coefficients must occur linearly. Give this product a name of its own.");
    }
  }
  if (symbolsOf(terms).length > LIMITS.coefficients)
    throw new InputError(`The limit is ${LIMITS.coefficients} coefficients in a row.`, snippet);
  const side = (wanted: string): Form =>
    terms
      .filter((item) => item.side === wanted)
      .map(({ weight, derivative, at }) => ({ weight, unknown: 0, derivative, at }));
  return { left: side("left"), right: side("right") };
}

/** Checks that a row's points are nodes. An interior row may be centred between two of them. */
function onGrid(
  row: Relation,
  role: Role,
  grid: SchemeFile["grid"],
  m: number,
  place: Snippet,
): Relation {
  const [first] = extentOf(leftMinusRight(row));
  const by =
    role === "interior" && Number.isInteger(first - 0.5) ? Rational.HALF.neg() : Rational.ZERO;
  const centred = { left: shifted(row.left, by), right: shifted(row.right, by) };
  for (const { derivative, at } of leftMinusRight(centred)) {
    const name = `${derivativeName("u", derivative)}[${at.sub(by)}]`;
    const isNode =
      role === "interior" || grid === "knots"
        ? at.isInteger
        : at.isZero || at.add(Rational.HALF).isInteger;
    if (!isNode) throw new InputError(`${name} is not on the grid of ${grid}.`, place);
    if (role !== "interior" && at.sign === (role === "left" ? -1 : 1)) {
      throw new InputError(
        `${name} lies outside the interval. Left rows count up from 0, and right rows down from n.`,
        place,
      );
    }
    if (
      derivative > m ||
      (derivative > 0 && derivative < m && (role === "interior" || !at.isZero))
    ) {
      throw new InputError(
        `${name} is not known to the scheme. A row can hold u and f, and at the end itself the derivatives between them.`,
        place,
      );
    }
  }
  return centred;
}
