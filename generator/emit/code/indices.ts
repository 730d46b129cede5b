// Whole numbers that are affine in index variables. They are the same in both arithmetics.

export interface Index {
  readonly kind: "index";
  /** The factor of each variable, none of them zero, in the order in which they are printed. */
  readonly factors: ReadonlyMap<string, number>;
  readonly constant: number;
}

/** A string is the name of a variable. */
export type IndexLike = Index | number | string;

export function toIndex(value: IndexLike): Index {
  if (typeof value === "object") return value;
  return typeof value === "number"
    ? { kind: "index", factors: new Map(), constant: value }
    : { kind: "index", factors: new Map([[value, 1]]), constant: 0 };
}

export function plus(...terms: readonly IndexLike[]): Index {
  const factors = new Map<string, number>();
  let constant = 0;
  for (const term of terms.map(toIndex)) {
    constant += term.constant;
    for (const [name, factor] of term.factors) {
      const total = (factors.get(name) ?? 0) + factor;
      if (total === 0) factors.delete(name);
      else factors.set(name, total);
    }
  }
  return { kind: "index", factors, constant };
}

/** scale × base + offset */
export function affine(scale: number, base: IndexLike, offset: IndexLike = 0): Index {
  const { factors, constant } = toIndex(base);
  const scaled = new Map([...factors].map(([name, factor]) => [name, scale * factor]));
  return plus({ kind: "index", factors: scaled, constant: scale * constant }, offset);
}

/** As a person would write it: 2 * last - 1. */
export function indexText({ factors, constant }: Index): string {
  let text = "";
  const append = (value: number, size: string): void => {
    text += (text ? (value < 0 ? " - " : " + ") : value < 0 ? "-" : "") + size;
  };
  for (const [name, factor] of factors)
    append(factor, Math.abs(factor) === 1 ? name : `${Math.abs(factor)} * ${name}`);
  if (constant !== 0 || !text) append(constant, String(Math.abs(constant)));
  return text;
}
