// A scheme file as a method: its coefficients determined, and its rows checked against a problem.
import { Polynomial } from "../algebra/polynomial.js";
import {
  type Relation,
  collected,
  leftMinusRight,
  mirrorImage,
  relationWithValues,
  symbolsOf,
  withValues,
} from "../derive/relation.js";
import { splineRelation } from "../derive/spline-relation.js";
import { THETA } from "../derive/taylor.js";
import { determine } from "../derive/undetermined.js";
import { withPlace } from "../expression/parse.js";
import { derivativeName } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import type { Method } from "../families/family.js";
import {
  type Settings,
  constantOption,
  rationalOption,
  refuseUnknownSettings,
  settingSnippet,
} from "../families/options.js";
import { requireOrder, requireTwoPoint, requireValuesOnly } from "../families/requirements.js";
import type { Snippet } from "../input-error.js";
import { genericProblem } from "../problem/generic.js";
import { ENDS } from "../problem/problem.js";
import { closedScheme } from "../scheme/closed.js";
import { instabilityOf } from "../scheme/stability.js";
import { relationOrder } from "../scheme/stencil-order.js";
import { seriesOfWeights } from "../scheme/stencil.js";
import { atWavenumber } from "../scheme/wavenumber.js";
import { type OwnRows, classOf, fittedRows } from "./own-ends.js";
import { ORDER_OPTION, type SchemeFile, type WrittenRow } from "./read.js";
import { UnsoundScheme } from "./unsound.js";

export interface SchemeFileMethod extends Method {
  /** The rows that the file itself gives. */
  ownRows(settings: Settings): OwnRows;
}

export function schemeFileMethod(file: SchemeFile): SchemeFileMethod {
  const ownRows = (settings: Settings): OwnRows => determineRows(file, settings);
  return {
    name: file.place.origin ?? file.title,
    optionNames: optionsOf(file).names,
    ownRows,
    typicalProblem: (settings) => genericProblem(classOf(file, ownRows(settings))),
    derive(settings, problem) {
      const rows = ownRows(settings);
      requireOrder(problem, `order ${file.m}`, (order) => order === file.m);
      requireTwoPoint(problem, {
        breakpoints: file.grid === "midpoints" && file.m === 2 && file.uses.length === 1,
      });
      if (file.uses.length === 1)
        requireValuesOnly(
          problem,
          ` To derive formulas for it, list it in the scheme file, as in "solves: u'' = f(x, u, u')".`,
        );
      const fitted = problem.unknowns.map(({ name }) => fittedRows(file, rows, problem, name));
      const scheme = closedScheme(problem, fitted, {
        title: file.title,
        grid: file.grid,
        theta: rows.theta,
      });
      if (scheme.order < 1)
        throw new UnsoundScheme(
          "An end row is inconsistent: it is not exact on the polynomials that the conditions need.",
          file.place,
        );
      const instability = instabilityOf(scheme, problem);
      const notes = [
        ...(instability ? [instability.reason] : []),
        ...scheme.notes,
        ...ENDS.filter((end) => fitted.some((each) => each[end] !== rows[end])).map(
          (end) =>
            `No row or condition holds the value at the ${end} end, so a last ${end} row was derived to give it.`,
        ),
        ...(scheme.order < rows.closure.p
          ? [
              `The interior row is of order ${rows.closure.p}, but the scheme is of order ${scheme.order}.`,
            ]
          : []),
      ];
      return { ...scheme, instability, notes };
    },
  };
}

function optionsOf({ interior, left = [], right = [] }: SchemeFile): {
  coefficients: string[];
  wavenumber?: Expr;
  k?: string;
  names: string[];
} {
  const written = [...("ansatz" in interior ? [interior] : []), ...left, ...right];
  const coefficients = symbolsOf(written.flatMap(({ ansatz }) => leftMinusRight(ansatz)));
  const wavenumber = "space" in interior ? interior.space.wavenumber : undefined;
  const k = wavenumber?.kind === "symbol" ? wavenumber.name : undefined;
  return { coefficients, wavenumber, k, names: [...coefficients, ...(k ? [k] : []), "order"] };
}

function determineRows(file: SchemeFile, settings: Settings): OwnRows {
  const { m, grid, interior: source } = file;
  const { coefficients, wavenumber, k, names } = optionsOf(file);
  refuseUnknownSettings(file.place.origin ?? "The scheme file", settings, names);
  const setting = <Value>(name: string, read: (snippet: Snippet) => Value): Value | undefined =>
    Object.hasOwn(settings, name) ? read(settingSnippet(name, settings[name])) : undefined;
  const values = new Map(
    coefficients.map((name) => [
      name,
      setting(name, rationalOption("").read) ?? Polynomial.symbol(name),
    ]),
  );
  const order = setting("order", ORDER_OPTION.read) ?? file.order;

  const determined = ({ ansatz, place }: WrittenRow): Relation => {
    const row = determine(
      relationWithValues(ansatz, values),
      order === undefined ? Infinity : m + order - 1,
    );
    const form = collected(leftMinusRight(row));
    if (form.every(({ weight }) => weight.monomials.every(({ powers }) => powers.length > 0))) {
      throw new UnsoundScheme(
        "This row is all zero: nothing fixes its scale, so zero weights cancel every term. Set one weight to 1.",
        place,
      );
    }
    if (
      row.derivation.degree < Math.min(m - 1, 1) ||
      !form.some(({ derivative }) => derivative === 0)
    )
      throw contradiction(row, place);
    return row;
  };
  const { relation: interior, theta } =
    "ansatz" in source
      ? { relation: determined(source), theta: undefined }
      : atWavenumber(
          withPlace(source.place, () => splineRelation(source.space, m, grid)),
          (k ? setting(k, constantOption("").read) : undefined) ?? wavenumber,
        );

  const weightOnF = Polynomial.sum(
    withValues(leftMinusRight(interior), seriesOfWeights(theta)).flatMap(
      ({ derivative, weight }) => (derivative === m ? [weight] : []),
    ),
  );
  const p = relationOrder(interior, theta);
  if (weightOnF.coefficient(THETA, 0).isZero) {
    throw new UnsoundScheme(
      `This row is contradictory: its weights on f add up to zero, so it says nothing about ${derivativeName("u", m)} = f.`,
      source.place,
    );
  }
  if (p < 1) throw contradiction(interior, source.place);
  if (order !== undefined && p < order) {
    throw new UnsoundScheme(
      `This row reaches order ${p}, not ${order}. Give it more coefficients, or ask for less.`,
      source.place,
    );
  }
  const left = file.left?.map(determined);
  return {
    interior,
    theta,
    closure: { m, p, grid },
    left,
    right: file.right?.map(determined) ?? left?.map(mirrorImage),
  };
}

function contradiction({ derivation }: Relation, place: Snippet): UnsoundScheme {
  const degree = (derivation?.degree ?? -1) + 1;
  return new UnsoundScheme(
    `This row is contradictory: no choice of its coefficients makes it exact for polynomials of degree ${degree}. Check the fixed weights, or add a point.`,
    place,
  );
}
