// What is computed once at each node, for all the rows to share: terms in x alone, f, and its partials.
import { ZERO, div, isZero, symbol, valueOf } from "../../expression/build.js";
import { partialInUnknown } from "../../expression/derivative.js";
import { type Expr, contains, interner } from "../../expression/tree.js";
import { ascending } from "../../lists.js";
import { ENDS, type End } from "../../problem/problem.js";
import { conditionsAt, isVariable, pinnedBy } from "../../problem/structure.js";
import type { Role } from "../../scheme/scheme.js";
import { type IndexLike, plus } from "../code/indices.js";
import type { Statement } from "../code/nodes.js";
import { assign, define, loop } from "../code/statements.js";
import { load, newVector } from "../code/values.js";
import { safeName } from "../names.js";
import { type Binding, type ProblemCode, indexIn } from "../problem-code.js";
import { stepCode } from "../steps.js";
import { type Addressing, termsOf } from "./addressing.js";
import type { Linearised } from "./blocks.js";
import type { Placement } from "./placement.js";

interface Arrays {
  readonly name: string;
  readonly side: Expr;
  readonly partials: readonly {
    readonly name: string;
    readonly field: number;
    readonly partial: Expr;
  }[];
}

export class NodalArrays {
  /** By unknown, for those whose f the interior rows take at the nodes. */
  readonly byUnknown: ReadonlyMap<number, Arrays>;
  /** The first and the last node. F may be singular at an end that no row reads. */
  readonly nodes: readonly [from: IndexLike, to: IndexLike];
  private readonly addressing: Addressing;
  private readonly problemCode: ProblemCode;
  /** Terms in x alone, which go into the arrays g1, g2, … */
  private readonly tables: Expr[] = [];
  private readonly intern = interner();

  constructor(addressing: Addressing, placement: Placement, problemCode: ProblemCode) {
    this.addressing = addressing;
    this.problemCode = problemCode;
    const { rows, recoveries } = addressing.scheme;
    const unknowns = rows
      .filter(({ role, equation }) => role === "interior" && equation === undefined)
      .flatMap((row) => termsOf(row).filter((item) => addressing.isPointwise(item, row)))
      .map(({ unknown }) => unknown);
    this.byUnknown = new Map(
      ascending(recoveries.length > 0 ? [0] : unknowns).map((unknown) => [
        unknown,
        this.arraysOf(unknown),
      ]),
    );
    this.nodes = [
      this.readsEnd(placement, "left") ? 0 : 1,
      this.readsEnd(placement, "right") ? "last" : plus("last", -1),
    ];
  }

  holds(unknown: number): boolean {
    return this.byUnknown.has(unknown);
  }

  rightSide(unknown: number, role: Role, at: number): Linearised {
    const { addressing } = this;
    const [{ name, partials }, node] = [this.arraysOf(unknown), addressing.nodeCode(role, at)];
    const gradient = partials.map(
      ({ name: array, field }) =>
        [
          addressing.stored(role, addressing.scheme.fields[field], at).column,
          load(array, node),
        ] as const,
    );
    return { value: load(name, node), gradient: new Map(gradient) };
  }

  atNode(node: IndexLike, valueOf: (name: string, order: number) => Expr): Binding {
    return (e) => {
      if (this.problemCode.isWorthTabulating(e))
        return load(`g${indexIn(this.tables, this.intern(e)) + 1}`, node);
      if (e.kind === "unknown") return valueOf(e.name, e.order);
      return isVariable(this.addressing.problem, e) ? load("x", node) : undefined;
    };
  }

  /** The loop that fills the arrays of f. */
  values(): Statement[] {
    return this.atEachNode([...this.byUnknown.values()].map(({ name, side }) => [name, side, 0]));
  }

  /** The loop that fills the arrays of its partials in the stored fields. */
  partials(): Statement[] {
    const { addressing } = this;
    const partials = [...this.byUnknown.values()].flatMap((arrays) => arrays.partials);
    // A given value never changes, and F may have no derivative there, as √u has none at 0.
    const pinned = ENDS.flatMap((end) =>
      conditionsAt(addressing.problem, end).flatMap((condition) => {
        const sample = pinnedBy(condition)?.sample;
        const field = sample ? addressing.fieldOf(addressing.targetOf(sample)) : -1;
        return partials
          .filter((each) => each.field === field && mayBeUndefined(each.partial))
          .map(({ name }) => assign(load(name, addressing.nodeCode(end, 0)), ZERO));
      }),
    );
    const { fields } = addressing.scheme;
    return [
      ...this.atEachNode(
        partials.map(({ name, partial, field }) => [name, partial, fields[field].power]),
      ),
      ...pinned,
    ];
  }

  /** Call it after all binding. */
  declarations(): Statement[] {
    const tables = this.tables.map((table, i) =>
      assign(load(`g${i + 1}`, "i"), this.problemCode.at(table, load("x", "i"))),
    );
    const arrays = [...this.byUnknown.values()];
    const allocated = (name: string): Statement => define(name, newVector(plus("last", 1)));
    return [
      ...tables.map((_, i) => allocated(`g${i + 1}`)),
      ...(tables.length > 0 ? [loop("i", 0, "last", tables)] : []),
      ...[...arrays, ...arrays.flatMap(({ partials }) => partials)].map(({ name }) =>
        allocated(name),
      ),
    ];
  }

  private atEachNode(
    entries: readonly (readonly [array: string, value: Expr, perStep: number])[],
  ): Statement[] {
    if (entries.length === 0) return [];
    const { addressing, problemCode } = this;
    const nameOf = (name: string, order: number): string =>
      order === 0 ? safeName(name) : `z${addressing.fieldOf(addressing.targetOf({ name, order }))}`;
    const fields = addressing.scheme.fields.map((field) => {
      const entry = load(
        "z",
        addressing.indexCode("interior", addressing.stored("interior", field, 0).column),
      );
      const { name } = addressing.problem.unknowns[field.unknown];
      return define(nameOf(name, field.derivative), div(entry, stepCode(field.power)));
    });
    const binding = this.atNode("i", (name, order) => symbol(nameOf(name, order)));
    const stores = entries.map(([array, value, power]) =>
      assign(load(array, "i"), div(problemCode.bind(value, binding), stepCode(power))),
    );
    return [loop("i", ...this.nodes, [...fields, ...stores])];
  }

  private arraysOf(unknown: number): Arrays {
    const { problem, scheme } = this.addressing;
    const side = scheme.rightSides.of(unknown);
    const partials = scheme.fields.map((field, index) => ({
      name: scheme.fields.length === 1 ? "df" : `df${unknown * scheme.fields.length + index + 1}`,
      field: index,
      partial: partialInUnknown(side, problem.unknowns[field.unknown].name, field.derivative),
    }));
    return {
      name: problem.unknowns.length === 1 ? "f" : `f${unknown + 1}`,
      side,
      partials: partials.filter(({ partial }) => !isZero(partial)),
    };
  }

  private readsEnd({ rows, margins }: Placement, end: End): boolean {
    const { addressing } = this;
    const centre = end === "left" ? margins[0] : -margins[1];
    return [...rows[end], ...rows.interior].some(
      ({ role, row }) =>
        "form" in row &&
        termsOf(row).some(
          (item) =>
            this.holds(item.unknown) &&
            addressing.isPointwise(item, row) &&
            addressing.node(role, item.at.toNumber() + (row.shift ?? 0)) +
              (role === "interior" ? centre : 0) ===
              0,
        ),
    );
  }
}

function mayBeUndefined(root: Expr): boolean {
  return contains(root, (e) => {
    if (!contains(e, ({ kind }) => kind === "unknown")) return false;
    if (e.kind === "call") return ["log", "sqrt"].includes(e.name);
    if (e.kind !== "binary") return e.kind === "callback";
    const exponent = e.operator === "^" ? valueOf(e.right) : undefined;
    if (e.operator === "^") return !exponent?.isInteger || exponent.sign < 0;
    return e.operator === "/" && contains(e.right, ({ kind }) => kind === "unknown");
  });
}
