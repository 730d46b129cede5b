// Where a value is computed: once for the mesh, once for each row, or in every iteration.
import { ZERO, add, mul, symbol } from "../../expression/build.js";
import { type Expr, interner } from "../../expression/tree.js";
import { plus } from "../code/indices.js";
import { type Statement, constructOf } from "../code/nodes.js";
import { assign, define } from "../code/statements.js";
import { load, newVector } from "../code/values.js";
import { safeName } from "../names.js";

export interface Linearised {
  readonly value: Expr;
  /** By column. */
  readonly gradient: ReadonlyMap<number, Expr>;
}

export function constant(value: Expr): Linearised {
  return { value, gradient: new Map() };
}

/** Σ factor × gradient */
export function combined(
  inputs: readonly Linearised[],
  factors: readonly Expr[],
): Map<number, Expr> {
  const total = new Map<number, Expr>();
  inputs.forEach(({ gradient }, k) => {
    for (const [column, entry] of gradient)
      total.set(column, add(total.get(column) ?? ZERO, mul(factors[k], entry)));
  });
  return total;
}

/** What a kernel names itself, besides what `safeName` avoids. */
const OF_KERNEL =
  /^(?:steps|entries|rowStart|matrix|wide|layout|start|series|residual|jacobian|equation|equationPartials|endResiduals|endJacobian|\w+Weights?|(?:row|d)\d+)$/;

/** No two blocks of one kernel share a name, so none hides another. */
export class Names {
  private readonly taken = new Set<string>();

  fresh(hint: string): string {
    const plain = safeName(hint.replace(/\W+/g, "_").replace(/_$/, ""));
    const stem = OF_KERNEL.test(plain) ? `${plain}_` : plain;
    let name = stem;
    for (let count = 2; this.taken.has(name); count++) name = `${stem}_${count}`;
    this.taken.add(name);
    return name;
  }
}

/** Definitions, in the order in which they are needed. Equal values are defined once. */
export class Block {
  readonly statements: Statement[] = [];
  private readonly names: Names;
  private readonly intern = interner();
  private readonly known = new Map<Expr, readonly Expr[]>();

  constructor(names: Names) {
    this.names = names;
  }

  /** Code that reads the value: its name, unless it costs nothing. */
  define(hint: string, value: Expr): Expr {
    if (isRead(value)) return value;
    return this.once(value, [hint], ([name]) => define(name, value))[0];
  }

  /** For the items of a list. */
  defineEach(hints: readonly string[], value: Expr): readonly Expr[] {
    return this.once(value, hints, (names) => define(names, value));
  }

  private once(
    value: Expr,
    hints: readonly string[],
    statement: (names: string[]) => Statement,
  ): readonly Expr[] {
    const key = this.intern(value);
    const known = this.known.get(key);
    if (known) return known;
    const names = hints.map((hint) => this.names.fresh(hint));
    this.statements.push(statement(names));
    this.known.set(key, names.map(symbol));
    return this.known.get(key) ?? [];
  }
}

function isRead(e: Expr): boolean {
  if (e.kind !== "code") return e.kind === "symbol" || e.kind === "number";
  const { kind } = constructOf(e);
  return (
    kind === "member" ||
    (kind === "load" &&
      e.parts.every((part) => part.kind === "code" && constructOf(part).kind === "name"))
  );
}

/** The blocks of one kernel. */
export class Blocks {
  readonly names = new Names();
  readonly mesh = new Block(this.names);
  /** The body of a loop over the interior rows, which runs once. */
  readonly rows = new Block(this.names);
  /** These two are evaluated for the residual, and again for the Jacobian. */
  readonly interior = new Block(this.names);
  readonly ends = new Block(this.names);
  private readonly arrays = new Map<string, string>();

  /** A value of the block `rows`, kept for the iterations. */
  kept(value: Expr): Expr {
    if (value.kind !== "symbol") return value;
    const known = this.arrays.get(value.name);
    const name = known ?? this.names.fresh(`${value.name}At`);
    if (!known) {
      this.arrays.set(value.name, name);
      this.mesh.statements.push(define(name, newVector(plus("last", 1))));
      this.rows.statements.push(assign(load(name, "i"), value));
    }
    return load(name, "i");
  }
}
