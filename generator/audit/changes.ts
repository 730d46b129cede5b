// The small changes that could mend a formula, each with its description.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { symbolsOf } from "../derive/relation.js";
import { degreeBound, taylorCoefficients } from "../derive/taylor.js";
import { determine } from "../derive/undetermined.js";
import { mul, num } from "../expression/build.js";
import { derivativeName, toText } from "../expression/print.js";
import { groupBy, range } from "../lists.js";
import { type Entry, formsByExcess, sampleName, shownWeight } from "./formula.js";

export type ChangeKind =
  "weight" | "pair" | "factor" | "power" | "derivative" | "index" | "two weights" | "derived";

export interface Change {
  readonly kind: ChangeKind;
  /** In the order of the original entries. */
  readonly entries: readonly Entry[];
  readonly description: string;
}

/** Pairs of weights are tried only in formulas of up to so many terms. */
const PAIR_SEARCH_LIMIT = 24;
/** For weights in closed form, which can be scaled but not solved for. */
const SIMPLE_FACTORS = [Rational.of(-1), Rational.of(2), Rational.HALF];

export function smallChanges(entries: readonly Entry[]): Change[] {
  const groups = [
    ...groupBy(entries, ({ side, derivative, power }) => `${side} ${derivative} ${power}`).values(),
  ];
  const singles = entries.map((entry) => [entry]);
  const pairs = groups.flatMap((group) =>
    group.flatMap((entry, i) =>
      group
        .slice(i + 1)
        .filter(
          (other) => other.weight.equals(entry.weight) || other.weight.equals(entry.weight.neg()),
        )
        .map((other) => [entry, other]),
    ),
  );
  const sides = [...groupBy(entries, ({ side }) => side).values()];
  const orders = [...groupBy(entries, ({ derivative }) => derivative).values()];
  const wholes = [...groups, ...sides, ...orders].filter(
    (set) => set.length > 1 && set.length < entries.length,
  );
  const solver = new ChangeSolver(entries);
  const strays = [...groupBy(entries, ({ power, derivative }) => power - derivative).values()];
  return [
    ...singles.flatMap((set) => solver.reweighted("weight", set)),
    ...pairs.flatMap((set) => solver.reweighted("pair", set)),
    ...wholes.flatMap((set) => solver.rescaled("factor", set)),
    ...(strays.length > 1
      ? strays.flatMap((set) => dimensionChanges(entries, set))
      : [...groups, ...singles].flatMap((set) => slipsOfPlace(entries, set))),
  ];
}

function replaced(
  entries: readonly Entry[],
  set: readonly Entry[],
  change: (entry: Entry) => Entry,
): Entry[] {
  return entries.map((entry) => (set.includes(entry) ? change(entry) : entry));
}

function listed(set: readonly Entry[]): string {
  if (set.length <= 2) return set.map(sampleName).join(" and ");
  const names = [...new Set(set.map(({ derivative }) => derivativeName("u", derivative)))];
  return `the terms in ${names.join(" and ")}`;
}

function weightsChanged(
  kind: ChangeKind,
  before: readonly Entry[],
  entries: readonly Entry[],
): Change {
  const clauses = before.flatMap((entry, i) =>
    entry.weight.equals(entries[i].weight)
      ? []
      : [
          `the weight of ${sampleName(entry)} is ${toText(shownWeight(entry))}; it should be ${toText(shownWeight(entries[i]))}`,
        ],
  );
  return { kind, entries, description: clauses.join(", and ") };
}

/** Finds how far to move along a direction so that the first Taylor term which it reaches cancels. */
class ChangeSolver {
  private readonly entries: readonly Entry[];
  private readonly solvable: boolean;
  private readonly residual: (r: number) => Polynomial;

  constructor(entries: readonly Entry[]) {
    const [form = [], another] = formsByExcess(entries).values();
    this.entries = entries;
    this.solvable = !another && entries.every(({ closedForm }) => !closedForm);
    this.residual = taylorCoefficients(form);
  }

  reweighted(kind: ChangeKind, set: readonly Entry[]): Change[] {
    if (!this.solvable) return this.rescaled(kind, set);
    const unit = (entry: Entry): Polynomial =>
      Polynomial.from(entry.weight.equals(set[0].weight) ? 1 : -1);
    const step = this.step(set.map((entry) => ({ ...entry, weight: unit(entry) })));
    if (!step) return [];
    return [
      weightsChanged(
        kind,
        this.entries,
        replaced(this.entries, set, (entry) => ({
          ...entry,
          weight: entry.weight.add(step.mul(unit(entry))),
        })),
      ),
    ];
  }

  rescaled(kind: ChangeKind, set: readonly Entry[]): Change[] {
    const solved = this.solvable ? this.step(set)?.add(1).constant : undefined;
    return (solved ? [solved] : SIMPLE_FACTORS).flatMap((factor) => {
      if (factor.isZero) return [];
      const entries = replaced(this.entries, set, (entry) => ({
        ...entry,
        weight: entry.weight.mul(factor),
        closedForm: entry.closedForm && mul(num(factor), entry.closedForm),
      }));
      if (kind !== "factor") return [weightsChanged(kind, this.entries, entries)];
      return [
        {
          kind,
          entries,
          description: factor.equals(-1)
            ? `${listed(set)} have the wrong sign`
            : `${listed(set)} lack a common factor ${factor}`,
        },
      ];
    });
  }

  private step(direction: readonly Entry[]): Polynomial | undefined {
    const [form] = formsByExcess(direction).values();
    const coefficientOf = taylorCoefficients(form);
    const degree = range(0, degreeBound(form)).find((r) => !coefficientOf(r).isZero);
    const slope = degree === undefined ? undefined : coefficientOf(degree).constant;
    const step = slope && this.residual(degree ?? 0).mul(slope.pow(-1).neg());
    return step?.isZero ? undefined : step;
  }
}

/** Terms whose power of h does not match their derivative: one of the two is wrong. */
function dimensionChanges(entries: readonly Entry[], set: readonly Entry[]): Change[] {
  const [other] = entries.filter((entry) => !set.includes(entry));
  const gap = other.power - other.derivative - (set[0].power - set[0].derivative);
  const [{ power, derivative }] = set;
  const changes: Change[] = [
    {
      kind: "power",
      entries: replaced(entries, set, (entry) => ({ ...entry, power: entry.power + gap })),
      description: `the factor of ${listed(set)} is h^${power}; it should be h^${power + gap}`,
    },
    {
      kind: "derivative",
      entries: replaced(entries, set, (entry) => ({
        ...entry,
        derivative: entry.derivative - gap,
      })),
      description: `${listed(set)} should have ${derivativeName("u", Math.max(0, derivative - gap))} for ${derivativeName("u", derivative)}`,
    },
  ];
  return changes.filter((change) => change.entries.every((entry) => entry.derivative >= 0));
}

/** A derivative that is wrong together with its power of h, or a wrong index. */
function slipsOfPlace(entries: readonly Entry[], set: readonly Entry[]): Change[] {
  const [first] = set;
  if (entries.length > PAIR_SEARCH_LIMIT) return [];
  const orders = [-2, -1, 1, 2].filter((by) => first.derivative + by >= 0);
  const places =
    set.length > 1
      ? []
      : [first.at.neg(), first.at.add(1), first.at.sub(1)].filter(
          (at) =>
            !entries.some((entry) => entry.derivative === first.derivative && entry.at.equals(at)),
        );
  return [
    ...orders.map((by): Change => ({
      kind: "derivative",
      entries: replaced(entries, set, (entry) => ({
        ...entry,
        derivative: entry.derivative + by,
        power: entry.power + by,
      })),
      description: `${listed(set)} should have ${derivativeName("u", first.derivative + by)} for ${derivativeName("u", first.derivative)}, with its power of h`,
    })),
    ...places.map((at): Change => ({
      kind: "index",
      entries: replaced(entries, set, (entry) => ({ ...entry, at })),
      description: `${sampleName(first)} should be ${sampleName({ ...first, at })}`,
    })),
  ];
}

/** Solves for the symbols in the weights, cancelling as many Taylor terms as they can. */
function solved(entries: readonly Entry[]): ReadonlyMap<string, Polynomial> | undefined {
  const [form, another] = formsByExcess(entries).values();
  const linear = form.every(({ weight }) =>
    weight.monomials.every(
      ({ powers }) =>
        powers.length <= 1 &&
        powers.every(([name, power]) => power === 1 && /^[\w[\]/-]+$/.test(name)),
    ),
  );
  return linear && !another && entries.every(({ closedForm }) => !closedForm)
    ? determine({ left: form, right: [] }).derivation.solution
    : undefined;
}

function withSolution(entries: readonly Entry[], values: ReadonlyMap<string, Polynomial>): Entry[] {
  return entries.map((entry) => ({ ...entry, weight: entry.weight.substitute(values) }));
}

/** Some weights derived anew, for the highest order. Any that stay free keep their values. */
function rederived(kind: ChangeKind, entries: readonly Entry[], set: readonly Entry[]): Change[] {
  const open = replaced(entries, set, (entry) => ({
    ...entry,
    weight: Polynomial.symbol(`w${set.indexOf(entry)}`),
  }));
  const values =
    symbolsOf([...formsByExcess(entries).values()].flat()).length === 0 && solved(open);
  const kept = new Map(set.map(({ weight }, i) => [`w${i}`, weight]));
  return values
    ? [weightsChanged(kind, entries, withSolution(withSolution(open, values), kept))]
    : [];
}

export function twoWeightChanges(entries: readonly Entry[]): Change[] {
  if (entries.length > PAIR_SEARCH_LIMIT) return [];
  return entries.flatMap((entry, i) =>
    entries.slice(i + 1).flatMap((other) => rederived("two weights", entries, [entry, other])),
  );
}

/** On the same stencil: the weights of each derivative, of one side, or all but the last of the lowest derivative. */
export function rederivations(entries: readonly Entry[]): Change[] {
  if (entries.length > 3 * PAIR_SEARCH_LIMIT) return [];
  const lowest = Math.min(...entries.map(({ derivative }) => derivative));
  const anchor = entries.findLast(({ derivative }) => derivative === lowest);
  const sets = [
    ...groupBy(entries, ({ derivative }) => derivative).values(),
    ...groupBy(entries, ({ side }) => side).values(),
    entries.filter((entry) => entry !== anchor),
  ];
  return sets
    .filter((set) => set.length < entries.length)
    .flatMap((set) => rederived("derived", entries, set))
    .map((change) => ({
      ...change,
      description: `derived anew on the same stencil, ${change.description}`,
    }));
}
