// The error of a whole row, stages and all. As in Butcher's theory it is a sum over trees: a leaf is
// a derivative of u, and any other node a partial of f, applied to the errors of f's arguments.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { derivativeName } from "../expression/print.js";
import { type Form, type Stage, type Term, inputsOf } from "./relation.js";

/** The numbers that an expansion is made in, and a row's weights and points in them. */
export interface Sampling<T> {
  from(value: Rational): T;
  add(a: T, b: T): T;
  mul(a: T, b: T): T;
  isZero(a: T): boolean;
  weight(item: Term): T;
  /** In steps from the point 0. */
  position(at: Rational): T;
  /** A term's exact value, as Σ factor × h^d u^(d). */
  parts(item: Term): readonly (readonly [derivative: number, factor: T])[];
}

export const EXACT_SAMPLING: Sampling<Polynomial> = {
  from: Polynomial.from,
  add: (a, b) => a.add(b),
  mul: (a, b) => a.mul(b),
  isZero: (a) => a.isZero,
  weight: ({ weight }) => weight,
  position: Polynomial.from,
  parts: ({ derivative }) => [[derivative, Polynomial.ONE]],
};

export interface Tree {
  /** Of h. */
  readonly power: number;
  /** Names such as f_u', and Df_u' for its total derivative. */
  readonly partials: readonly string[];
  /** The orders of the derivatives of u, falling. */
  readonly leaves: readonly number[];
  readonly key: string;
}

export interface Summand<T> {
  readonly tree: Tree;
  readonly coefficient: T;
}

export interface Equations {
  readonly m: number;
  /** In a system the partials are matrices, so trees with the same factors stay apart. */
  readonly system?: boolean;
}

/** The terms up to h^highest that do not cancel. */
export function expansionOf<T>(
  form: Form,
  highest: number,
  sampling: Sampling<T>,
  { m, system }: Equations,
): Summand<T>[] {
  const { from, add, mul, isZero } = sampling;
  const times = (list: readonly Summand<T>[], factor: T): Summand<T>[] =>
    list.map(({ tree, coefficient }) => ({ tree, coefficient: mul(coefficient, factor) }));
  const merged = (list: readonly Summand<T>[]): Summand<T>[] => {
    const sums = new Map<string, Summand<T>>();
    for (const { tree, coefficient } of list) {
      const earlier = sums.get(tree.key);
      sums.set(tree.key, {
        tree,
        coefficient: earlier ? add(earlier.coefficient, coefficient) : coefficient,
      });
    }
    return [...sums.values()].filter(({ coefficient }) => !isZero(coefficient));
  };
  /** first × value^r/r!, for r = 0 … last */
  const exponential = (first: T, value: T, last: number): T[] => {
    const list = last < 0 ? [] : [first];
    for (let r = 1; r <= last; r++)
      list.push(mul(list[r - 1], mul(value, from(Rational.of(1, r)))));
    return list;
  };

  const exact = (item: Term): Summand<T>[] =>
    sampling.parts(item).flatMap(([d, factor]) =>
      exponential(factor, sampling.position(item.at), highest - d).map((coefficient, r) => ({
        tree: { power: d + r, partials: [], leaves: [d + r], key: `${d + r}` },
        coefficient,
      })),
    );

  // f(y + e) − f(y) = Σ f^(α)(y) e^α/α!, and each partial is expanded about the point 0.
  const throughEquation = (item: Term): Summand<T>[] => {
    let products = [{ power: item.derivative, branches: [] as Branch[], size: from(Rational.ONE) }];
    for (const argument of inputsOf(item)) {
      for (const { tree, coefficient } of errorOf(argument)) {
        const gain = tree.power - argument.derivative;
        // Arguments are taken to be consistent.
        if (gain < 1) continue;
        products = products.flatMap(({ power, branches, size }) =>
          exponential(size, coefficient, Math.floor((highest - power) / gain)).map((next, n) => ({
            power: power + n * gain,
            branches: [...branches, ...Array<Branch>(n).fill([argument.derivative, tree])],
            size: next,
          })),
        );
      }
    }
    return products.slice(1).flatMap(({ power, branches, size }) =>
      exponential(size, sampling.position(item.at), highest - power).map((coefficient, r) => ({
        tree: grafted("D".repeat(r) + "f" + "x".repeat(item.derivative - m), power + r, branches),
        coefficient,
      })),
    );
  };
  const grafted = (stem: string, power: number, branches: readonly Branch[]): Tree => {
    const orders = branches.map(([derivative]) => derivative).sort((p, q) => p - q);
    const partial = `${stem}_${orders.map((d) => derivativeName("u", d)).join("")}`;
    const partials = [partial, ...branches.flatMap(([, tree]) => tree.partials)].sort();
    const leaves = branches.flatMap(([, tree]) => tree.leaves).sort((p, q) => q - p);
    const nested = branches.map(([derivative, { key }]) => `${derivative}:${key}`).sort();
    return {
      power,
      partials,
      leaves,
      key: system ? `${stem}(${nested})` : `${partials} ${leaves}`,
    };
  };

  const errors = new Map<Stage, Summand<T>[]>();
  const errorOf = (item: Term): Summand<T>[] => {
    const { stage } = item;
    if (!stage || stage.kind === "moment") return [];
    const error =
      errors.get(stage) ??
      merged(
        stage.kind === "equation"
          ? throughEquation(item)
          : [...valueOf(stage.form), ...times(exact(item), from(Rational.of(-1)))],
      );
    errors.set(stage, error);
    return error;
  };
  const valueOf = (terms: Form): Summand<T>[] =>
    merged(
      terms.flatMap((item) => times([...exact(item), ...errorOf(item)], sampling.weight(item))),
    );
  return valueOf(form);
}

/** An error in the argument u^(derivative) of f. */
type Branch = readonly [derivative: number, error: Tree];

/** All of a tree but h and its highest derivative of u. */
export function cofactorOf({ partials, leaves }: Tree): Polynomial {
  return [...partials, ...leaves.slice(1).map((order) => derivativeName("u", order))].reduce(
    (product, name) => product.mul(Polynomial.symbol(name)),
    Polynomial.ONE,
  );
}
