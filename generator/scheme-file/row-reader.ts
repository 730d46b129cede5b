// A row and its "where" lines → an ansatz, whose terms carry their stages.
import { Rational } from "../algebra/rational.js";
import {
  MOMENT,
  type Form,
  type Relation,
  type Stage,
  type Term,
  isOfEquation,
  mapTerms,
  term,
} from "../derive/relation.js";
import { div, mul, valueOf } from "../expression/build.js";
import { derivativeName } from "../expression/print.js";
import type { Expr } from "../expression/tree.js";
import { InputError, type Snippet, counted } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";
import { isNode } from "../scheme/grid.js";
import { usesPartials } from "../weights/context.js";
import type { Role } from "../weights/frame.js";
import type { Frame } from "../weights/rule.js";
import { type Line, type Reference, type Sample, readLine } from "./lines.js";
import type { SchemeFile } from "./read.js";
import { type Product, type Vocabulary, WrittenWeights } from "./written-weights.js";

export interface Placing {
  readonly role: Role;
  readonly frame: Frame | undefined;
  /** What is added to every index as written. */
  readonly by: Rational;
}

export class RowReader {
  readonly weights: WrittenWeights;
  private readonly file: SchemeFile;
  private readonly vocabulary: Vocabulary;
  private readonly placing: Placing;
  private readonly lines: readonly Line[];
  /** By the text of their left sides, as far as the lines have been read. */
  private readonly estimates = new Map<string, Term>();
  private readonly named = new Map<string, readonly Product[]>();
  private readonly shared = new Map<string, Stage>();
  private calls = 0;

  constructor(
    file: SchemeFile,
    vocabulary: Vocabulary,
    placing: Placing,
    where: readonly Snippet[],
  ) {
    this.file = file;
    this.vocabulary = vocabulary;
    this.placing = placing;
    this.weights = new WrittenWeights(vocabulary, placing.frame, placing.by);
    if (where.length > LIMITS.whereLines)
      throw new InputError(
        `The limit is ${LIMITS.whereLines} lines for a row.`,
        where[LIMITS.whereLines],
      );
    this.lines = where.map((snippet) => readLine(snippet, where, file.solves));
    for (const line of this.lines) this.define(line);
  }

  /** Each side's terms, with the powers of h that the row's own terms in u imply. */
  relation(sides: readonly (readonly Reference[])[], snippet: Snippet): Relation {
    const [left, right] = sides.map((side) => this.products(side, snippet));
    const terms = this.weights.termsOf([...left, ...right]);
    const live = (form: Form): Form => form.filter(({ weight }) => !weight.isZero);
    return this.framed(
      { left: live(terms.slice(0, left.length)), right: live(terms.slice(left.length)) },
      snippet,
    );
  }

  /** Adds what the lines say: the rules of their weights, and the arguments of f[0]. */
  private framed(relation: Relation, snippet: Snippet): Relation {
    const { context } = this.vocabulary;
    const values = [...context.parameters.map(({ value }) => value), ...(context.functions ?? [])];
    return {
      ...relation,
      rules: [...(relation.rules ?? []), ...this.weights.rules],
      frame: this.placing.frame,
      line: snippet.line,
      centre: usesPartials(context, ...values)
        ? this.equationAt(context.m, Rational.ZERO, snippet)
        : undefined,
    };
  }

  /** A relation that was not read from text, with the lines' estimates in its values of f. */
  withEstimates(relation: Relation, snippet: Snippet): Relation {
    const staged = mapTerms(relation, (item) =>
      isOfEquation(item, this.file.solves.m)
        ? { ...this.equationAt(item.derivative, item.at, snippet), weight: item.weight }
        : item,
    );
    return this.framed(staged, snippet);
  }

  /** The line that defines an estimate or a named value. */
  placeOf({ derivative, at }: Term, name?: string): Snippet | undefined {
    return this.lineFor(name ?? this.label(derivative, at))?.snippet;
  }

  /** f or a derivative of it, with the estimates at its point. */
  equationAt(derivative: number, at: Rational, snippet: Snippet, offset?: number): Term {
    const { m, uses, rightSide } = this.file.solves;
    const name = `${derivativeName(rightSide, derivative - m)}[${at.sub(this.placing.by)}]`;
    const taken = range(0, m - 1).filter((d) =>
      uses.some((used) => d >= used && d <= used + derivative - m),
    );
    for (const d of taken) this.refuseLater(this.label(d, at), snippet, offset, name);
    const args = range(0, m - 1).flatMap((d) => this.estimates.get(this.label(d, at)) ?? []);
    if (!this.isNode(at) && !args.some((each) => each.derivative === 0)) {
      const value = this.label(0, at);
      throw new InputError(
        `${name} is not on the grid of ${this.file.grid}, and no estimate gives ${value}. Add a line "${value} = …" under "where".`,
        snippet,
        offset,
      );
    }
    if (args.length === 0) return term(1, derivative, at);
    return {
      ...term(1, derivative, at),
      stage: this.once(`${name} ${args.length}`, () => ({ kind: "equation", args })),
    };
  }

  private define(line: Line): void {
    const { snippet, left, right } = line;
    const key = this.keyOf(line);
    if (this.estimates.has(key) || this.named.has(key))
      throw new InputError(
        `${key} is defined twice. Remove one line, or give its value a name of its own.`,
        snippet,
      );
    if (typeof left === "string") {
      if (this.vocabulary.context.parameters.some(({ name }) => name === left))
        throw new InputError(`${left} is a parameter already. Name this value otherwise.`, snippet);
      const [only, another] = right;
      const isCall = only?.kind === "call" && !another && valueOf(only.factor)?.equals(1);
      this.named.set(left, this.products(right, snippet, isCall ? left : undefined));
      return;
    }
    const { derivative } = left;
    const at = this.pointOf(left, snippet);
    const { unknowns, solves } = this.file;
    if (left.isOfEquation || (derivative >= solves.m && !unknowns.includes(derivative)))
      throw new InputError(
        `The equation gives this value. To use other arguments, name it, as in "F = ${solves.rightSide}(x[0], …)".`,
        snippet,
      );
    if (unknowns.includes(derivative) && this.isNode(at))
      throw new InputError(
        `${key} is an unknown, so no line can define it. Give this value a name of its own.`,
        snippet,
      );
    const products = this.products(right, snippet).map((each) => ({
      ...each,
      factor: div(each.factor, left.factor),
    }));
    const form = this.weights.termsOf(products, -derivative);
    this.estimates.set(key, {
      ...term(1, derivative, at),
      stage: { kind: "estimate", source: "line", form },
    });
  }

  /** With named values written out. `name` is for a call of f. */
  private products(references: readonly Reference[], snippet: Snippet, name?: string): Product[] {
    const products = references.flatMap((reference): Product[] => {
      const { factor, offset } = reference;
      if (reference.kind === "name") {
        this.refuseLater(reference.name, snippet, offset);
        return (this.named.get(reference.name) ?? []).map((each) => ({
          ...each,
          factor: mul(factor, each.factor),
        }));
      }
      const value =
        reference.kind === "call"
          ? this.applied(reference, snippet, name)
          : this.sample(reference, snippet);
      return [{ value, factor, snippet, offset }];
    });
    if (products.length <= LIMITS.rowTerms) return products;
    throw new InputError(
      `Written out, this has more than ${LIMITS.rowTerms} terms, which is the limit.`,
      snippet,
    );
  }

  private sample(sample: Sample, snippet: Snippet): Term {
    const { derivative, offset } = sample;
    const { unknowns, solves, grid } = this.file;
    const at = this.pointOf(sample, snippet);
    if (sample.isOfEquation) return this.equationAt(derivative, at, snippet, offset);
    const label = this.label(derivative, at);
    this.refuseLater(label, snippet, offset);
    const estimate = this.estimates.get(label);
    if (estimate) return estimate;
    const plain = term(1, derivative, at);
    if (unknowns.includes(derivative) && this.isNode(at))
      return derivative < solves.m ? plain : { ...plain, stage: MOMENT };
    if (derivative >= solves.m && !unknowns.includes(derivative) && !solves.operator)
      return this.equationAt(derivative, at, snippet, offset);
    if (derivative > 0 && derivative < solves.m && this.placing.role !== "interior" && at.isZero)
      return plain;
    const remedy = `Add a line "${label} = …" under "where"`;
    throw new InputError(
      this.isNode(at)
        ? `${label} is not known to the scheme. ${remedy}, or list ${derivativeName(solves.unknown, derivative)} under "unknowns".`
        : `${label} is not on the grid of ${grid}, and no estimate gives it. ${remedy}.`,
      snippet,
      offset,
    );
  }

  /** f(x[j], U, V, …) */
  private applied(
    call: Extract<Reference, { kind: "call" }>,
    snippet: Snippet,
    name?: string,
  ): Term {
    const { m, uses, unknown, rightSide } = this.file.solves;
    const at = this.pointOf(call, snippet);
    if (call.args.length !== uses.length) {
      const wanted = ["x", ...uses.map((d) => derivativeName(unknown, d))].join(", ");
      throw new InputError(
        `"solves" gives ${rightSide} the arguments (${wanted}), but here it has ${counted(call.args.length + 1, "argument")}. Change one or the other.`,
        snippet,
        call.offset,
      );
    }
    const args = call.args.map((references, i): Term => {
      const derivative = uses[i];
      const products = this.products(references, snippet);
      const isBare = (list: readonly { factor: Expr }[]): boolean =>
        list.length === 1 && (valueOf(list[0].factor)?.equals(1) ?? false);
      const { value } = products[0] ?? {};
      if (isBare(products) && value.derivative === derivative && value.at.equals(at)) return value;
      const [first] = references;
      const own = isBare(references) && first.kind === "name" ? first.name : this.freshName("v");
      const stage = this.once(`${own} ${derivative} ${at}`, () => ({
        kind: "estimate",
        source: "argument",
        name: own,
        form: this.weights.termsOf(products, -derivative),
      }));
      return { ...term(1, derivative, at), stage };
    });
    return {
      ...term(1, m, at),
      stage: { kind: "equation", args, name: name ?? this.freshName("F") },
    };
  }

  private freshName(stem: string): string {
    const name = `${stem}${++this.calls}`;
    return this.vocabulary.taken.includes(name) ? this.freshName(stem) : name;
  }

  private once(key: string, make: () => Stage): Stage {
    const stage = this.shared.get(key) ?? make();
    this.shared.set(key, stage);
    return stage;
  }

  private pointOf({ at, offset }: { at: Rational; offset?: number }, snippet: Snippet): Rational {
    const { role, by } = this.placing;
    if (role === "interior" || at.sign !== (role === "left" ? -1 : 1)) return at.add(by);
    throw new InputError(
      `The index ${at} lies outside the interval. Left rows count up from 0, and right rows down from n.`,
      snippet,
      offset,
    );
  }

  private refuseLater(key: string, snippet: Snippet, offset?: number, user?: string): void {
    const line = this.lineFor(key);
    if (!line || this.estimates.has(key) || this.named.has(key)) return;
    const remedy =
      line.snippet === snippet
        ? "A line cannot use what it defines."
        : `Move ${line.snippet.line ? `line ${line.snippet.line}` : "its line"} above this one.`;
    const subject = user ? `${user} takes ${key}, which` : key;
    throw new InputError(`${subject} is used before its definition. ${remedy}`, snippet, offset);
  }

  private lineFor(key: string): Line | undefined {
    return this.lines.find((line) => this.keyOf(line) === key);
  }

  private keyOf({ left }: Line): string {
    return typeof left === "string"
      ? left
      : this.label(left.derivative, left.at.add(this.placing.by));
  }

  /** As the file writes it. */
  private label(derivative: number, at: Rational): string {
    return `${derivativeName(this.file.solves.unknown, derivative)}[${at.sub(this.placing.by)}]`;
  }

  private isNode(at: Rational): boolean {
    return isNode(this.file.grid, this.placing.role, at);
  }
}
