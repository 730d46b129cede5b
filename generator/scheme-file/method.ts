// A scheme file as a method: its coefficients determined, and its rows checked against a problem.
import { Polynomial } from "../algebra/polynomial.js";
import { closingRowCounts } from "../derive/end-rows.js";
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
import {
  outside,
  requireOrder,
  requireTwoPoint,
  requireValuesOnly,
} from "../families/requirements.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { ascending } from "../lists.js";
import { clampedClass, genericProblem } from "../problem/generic.js";
import { ENDS, type End, type Problem, type ProblemClass } from "../problem/problem.js";
import { ordersNamedAt } from "../problem/structure.js";
import { type OpenRelations, closedScheme } from "../scheme/closed.js";
import { relationOrder } from "../scheme/stencil-order.js";
import { type ThetaWeights, seriesOfWeights } from "../scheme/stencil.js";
import { atWavenumber } from "../scheme/wavenumber.js";
import { ORDER_OPTION, type SchemeFile, type WrittenRow } from "./read.js";

/** The file can be read, but its rows make no scheme. To an audit that is a finding, not bad input. */
export class UnsoundScheme extends InputError {}

export interface SchemeFileMethod extends Method {
  /** The rows that the file itself gives. */
  ownRows(settings: Settings): OwnRows;
}

export type OwnRows = OpenRelations & { readonly theta?: ThetaWeights };

export function schemeFileMethod(file: SchemeFile): SchemeFileMethod {
  const ownRows = (settings: Settings): OwnRows => determineRows(file, settings);
  return {
    name: file.place.origin ?? file.title,
    optionNames: optionsOf(file).names,
    ownRows,
    typicalProblem: (settings) => genericProblem(classOf(file, ownRows(settings))),
    derive(settings, problem) {
      const { theta, ...rows } = ownRows(settings);
      requireOrder(problem, `order ${file.m}`, (order) => order === file.m);
      requireTwoPoint(problem, {
        breakpoints: file.grid === "midpoints" && file.m === 2 && file.uses.length === 1,
      });
      if (file.uses.length === 1)
        requireValuesOnly(
          problem,
          ` To derive formulas for it, list it in the scheme file, as in "solves: u'' = f(x, u, u')".`,
        );
      checkEndRows(file, rows, problem);
      const scheme = closedScheme(
        problem,
        problem.unknowns.map(() => rows),
        { title: file.title, grid: file.grid, theta },
      );
      if (scheme.order < 1)
        throw new UnsoundScheme(
          "An end row is inconsistent: it is not exact on the polynomials that the conditions need.",
          file.place,
        );
      const notes =
        scheme.order < rows.closure.p
          ? [
              `The interior row is of order ${rows.closure.p}, but the scheme is of order ${scheme.order}.`,
            ]
          : [];
      return { ...scheme, notes: [...scheme.notes, ...notes] };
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

function contradiction({ derivation }: Relation, place: Snippet): InputError {
  const degree = (derivation?.degree ?? -1) + 1;
  return new UnsoundScheme(
    `This row is contradictory: no choice of its coefficients makes it exact for polynomials of degree ${degree}. Check the fixed weights, or add a point.`,
    place,
  );
}

/** The derivatives between u and f that an end's own rows hold. */
function dataInRows(rows: readonly Relation[], m: number): number[] {
  return ascending(rows.flatMap(leftMinusRight).map(({ derivative }) => derivative)).filter(
    (d) => d > 0 && d < m,
  );
}

/** The conditions that the file's end rows were written for, or clamped ones. */
function classOf({ m, uses }: SchemeFile, rows: OwnRows): ProblemClass {
  const clamped = clampedClass(m, uses);
  const [left, right] = ENDS.map((end) => {
    const own = rows[end];
    return own ? [0, ...dataInRows(own, m)] : [...clamped[end]];
  });
  for (const data of [right, left]) if (left.length + right.length > m) data.shift();
  return left.length + right.length === m ? { ...clamped, left, right } : clamped;
}

function checkEndRows(file: SchemeFile, rows: OpenRelations, problem: Problem): void {
  const closing = closingRowCounts(rows.interior, rows.closure);
  for (const { name } of problem.unknowns) {
    const named = (end: End): number[] =>
      ordersNamedAt(problem, end, name).filter((d) => d > 0 && d < file.m);
    const counts = ENDS.flatMap((end, side) => {
      const own = rows[end];
      return own
        ? [
            {
              end,
              own,
              needed:
                closing[side] +
                ascending([...dataInRows(own, file.m), ...(problem.generic ? named(end) : [])])
                  .length,
            },
          ]
        : [];
    });
    const [given, needed] = [
      counts.flatMap(({ own }) => own).length,
      counts.reduce((total, count) => total + count.needed, 0),
    ];
    if (given !== needed) {
      const each = counts.map((count) => `${count.needed} at the ${count.end}`).join(" and ");
      throw new UnsoundScheme(
        `Too ${given < needed ? "few" : "many"} end rows: the interior row needs ${counted(needed, "end row")} (${each}), but there are ${given}.`,
        file.left?.[0]?.place ?? file.place,
      );
    }
    for (const { end, own } of counts) {
      const missing = named(end).find((d) => !dataInRows(own, file.m).includes(d));
      if (missing === undefined) continue;
      throw outside(
        problem,
        `The problem gives ${derivativeName(name, missing)} at the ${end} end, but no ${end} row of the scheme file holds it. Add it to a row, or leave the end rows out to have them derived.`,
        problem.conditions[0].place,
      );
    }
  }
}
