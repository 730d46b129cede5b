// Recursive descent. The tree is the text as written, with offsets; nothing is folded yet.
import { decimalQuotient } from "../../numerics/decimal.js";
import { Rational } from "../algebra/rational.js";
import { InputError, type Snippet, suggestion } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { adjacentFactor, refuseRunTogether } from "./adjacent.js";
import { readBranches } from "./branches.js";
import { ZERO, num, primed, simplify, tooLarge, valueOf } from "./build.js";
import { FUNCTIONS, applyFunction, extreme } from "./functions.js";
import { nameHint } from "./hints.js";
import { withoutLeibniz } from "./leibniz.js";
import type { Meaning, Point, Scope } from "./scope.js";
import { TokenStream } from "./token-stream.js";
import { type Token, tokenize } from "./tokens.js";
import { type Expr, type Operator, contains, depthOf, walk } from "./tree.js";

const INFINITIES = ["inf", "infinity", "Inf", "Infinity", "infty"];

/** Stands for an end of a line or a half-line. */
export const INFINITY = "inf";
export const RESERVED_NAMES: readonly string[] = [
  ...FUNCTIONS,
  ...INFINITIES,
  "pi",
  "piecewise",
  "integral",
  "root",
];

export function parseExpression(snippet: Snippet, scope: Scope = {}): Expr {
  const sides = parseSides(snippet, scope);
  if (sides.length > 1)
    throw new InputError('This must be a single expression, without "=".', snippet);
  return sides[0];
}

/** The expressions between equals signs. */
export function parseSides(snippet: Snippet, scope: Scope, tokens?: Token[]): Expr[] {
  const { variable, values } = scope;
  tokens ??= variable ? withoutLeibniz(snippet, variable, values) : tokenize(snippet);
  const stream = new TokenStream(snippet, tokens);
  const parser = new Parser(stream, scope);
  const sides = [parser.expression()];
  while (stream.accept("=")) {
    const start = stream.position;
    sides.push(parser.expression());
    if (stream.at("=")) refuseRunTogether(stream, tokens.slice(start, stream.position), scope);
  }
  if (stream.peek().kind !== "end") throw stream.unexpected("an operator");
  const limit = scope.glossary ? LIMITS.problemDepth : LIMITS.depth;
  if (sides.some((side) => depthOf(side) > limit))
    throw stream.error(
      `Written out, this chains more than ${limit} operations, which is the limit. Group long sums in brackets.`,
      sides[0],
    );
  return sides;
}

/** Runs a step that may refuse its input without knowing where that stands. */
export function withPlace<Result>(snippet: Snippet, step: () => Result, offset?: number): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError) || error.message !== error.reason) throw error;
    throw new InputError(error.reason, snippet, offset);
  }
}

function binary(operator: Operator, left: Expr, right: Expr): Expr {
  return { kind: "binary", operator, left, right, offset: left.offset };
}

class Parser {
  readonly stream: TokenStream;
  private readonly scope: Scope;
  /** The running indices of the sums that are being written out. */
  private readonly indices = new Map<string, number>();
  private depth = 0;
  private factors = 0;
  private insideBars = false;
  private pointsNeeded: boolean;

  constructor(stream: TokenStream, scope: Scope) {
    this.stream = stream;
    this.scope = scope;
    this.pointsNeeded = scope.condition ?? false;
  }

  expression(): Expr {
    const { stream } = this;
    let total = this.product();
    // The sign in u(0.5-) marks a side.
    while (!stream.at("+", ")") && !stream.at("-", ")") && (stream.at("+") || stream.at("-"))) {
      total = binary(stream.next().text as Operator, total, this.product());
    }
    return total;
  }

  private product(): Expr {
    const { stream } = this;
    const start = stream.peek();
    let total = this.signed();
    for (let divisor: Token | undefined; ;) {
      const operator = stream.accept("*", "/");
      if (operator) {
        divisor = operator.text === "/" ? stream.peek() : undefined;
        total = binary(operator.text as Operator, total, this.signed());
      } else if (!this.factorFollows()) return total;
      else if (divisor) {
        const [quotient, below] = [stream.textFrom(start), stream.textFrom(divisor)];
        const factor = stream.peek();
        this.power();
        const rest = stream.textFrom(factor);
        const above = quotient.slice(0, -below.length);
        throw stream.error(
          `This is ambiguous. Write (${quotient})*${rest} or ${above}(${below}*${rest}).`,
          factor,
        );
      } else
        total = binary(
          "*",
          total,
          adjacentFactor(stream, this.scope, total, () => this.power()),
        );
    }
  }

  atWord(word: string): boolean {
    const { values, unknowns, glossary } = this.scope;
    const isTaken = values?.includes(word) || unknowns?.includes(word) || !glossary;
    return this.stream.peek().text === word && !isTaken && !glossary.meaningOf(word);
  }

  private factorFollows(): boolean {
    const { stream } = this;
    return (
      (stream.peek().kind === "name" && !this.atWord("and") && !this.atWord("or")) ||
      stream.at("(") ||
      stream.at("[") ||
      (stream.at("|") && !this.insideBars)
    );
  }

  private nested(inside: () => Expr): Expr {
    if (++this.depth > LIMITS.nesting) {
      throw this.stream.error(
        `This is nested more than ${LIMITS.nesting} deep, which is the limit.`,
      );
    }
    const result = inside();
    this.depth--;
    return result;
  }

  private signed(): Expr {
    const sign = this.stream.accept("-", "+");
    const operand = this.nested(() => (sign ? this.signed() : this.power()));
    return sign?.text === "-" ? { kind: "negate", operand, offset: sign.offset } : operand;
  }

  private power(): Expr {
    const { stream } = this;
    if (++this.factors > LIMITS.tokens / 2)
      throw stream.error(
        `Written out, this has more than ${LIMITS.tokens} numbers, names and operators, which is the limit.`,
      );
    const base = this.differentiated(this.primary());
    const hasPoint = stream.peek(-1).text === ")" && stream.peek(-2).text === this.scope.variable;
    if (stream.peek().kind === "primes")
      throw stream.error("Only an unknown function can carry primes here.");
    if (!stream.accept("^")) return base;
    const first = stream.peek();
    const exponent = this.signed();
    if (
      base.kind === "constant" &&
      base.name === "e" &&
      first.text !== "(" &&
      stream.peek().kind === "name" &&
      this.factorFollows()
    ) {
      const [written, next] = [stream.textFrom(first), stream.peek().text];
      throw stream.error(
        `This is ambiguous. Write exp(${written}*${next}) or exp(${written})*${next}.`,
      );
    }
    // As sin^2(x) is a square, so are u^2(x) and u^2(0). But u^2(1 - u) is a product.
    const pointFollows = this.pointsNeeded
      ? stream.at("(")
      : stream.atEnclosed(this.scope.variable);
    const takesPoint = base.kind === "unknown" && !hasPoint && pointFollows;
    return binary("^", takesPoint ? this.atPoint(base) : base, exponent);
  }

  /** With the primes that follow it, and in a condition its point, as in (k*u')'(0). */
  private differentiated(e: Expr): Expr {
    const { stream, scope } = this;
    const isBracketed = [")", "]", "|"].includes(stream.peek(-1).text);
    if (!scope.operator || !isBracketed) return e;
    const order = stream.peek().kind === "primes" ? stream.derivativeOrder() : 0;
    if (order > 0 && contains(e, ({ kind }) => kind === "sample"))
      throw stream.error("A value at a point is a constant. Put the primes before the point.", e);
    const term = primed(e, order);
    const takesPoint = order > 0 && stream.atEnclosed(scope.variable);
    return takesPoint || (stream.at("(") && this.lacksPoint(term)) ? this.atPoint(term) : term;
  }

  private primary(): Expr {
    const { stream } = this;
    const { kind, text, offset } = stream.peek();
    if (kind === "name") return { ...this.named(stream.next()), offset };
    if (kind === "number") {
      const quotient = text.length <= LIMITS.exactDigits ? decimalQuotient(text) : undefined;
      const value = quotient && Rational.of(...quotient);
      if (!value || value.digits > LIMITS.exactDigits) throw stream.error(tooLarge().reason);
      return { kind: "number", value, written: stream.next().text, offset };
    }
    const open = stream.accept("(", "[", "|")?.text;
    if (!open) throw stream.unexpected("a number, a name or a bracket");
    const outer = this.insideBars;
    this.insideBars = open === "|";
    const inner = this.expression();
    this.insideBars = outer;
    stream.expect({ "(": ")", "[": "]" }[open] ?? "|");
    return open === "|" ? { kind: "call", name: "abs", argument: inner, offset } : inner;
  }

  private named(token: Token): Expr {
    const { scope, stream } = this;
    const { text: name } = token;
    const index = this.indices.get(name);
    if (index !== undefined) return num(index);
    if (scope.unknowns?.includes(name)) return this.unknownFunction(name);
    if (scope.values?.includes(name)) return { kind: "symbol", name };
    if (FUNCTIONS.includes(name))
      return this.application((argument) => applyFunction(name, argument), token);
    const meaning = scope.glossary?.meaningOf(name);
    if (meaning) return this.meant(meaning, token);
    if (scope.formula) return this.formulaName(token);
    if (name === "pi" || name === "e") return { kind: "constant", name };
    if (INFINITIES.includes(name) && scope.values?.includes(INFINITY))
      return { kind: "symbol", name: INFINITY };
    if (name === "piecewise") return this.inBrackets(() => readBranches(this));
    if ((name === "min" || name === "max") && stream.at("("))
      return this.inBrackets(() => extreme(name === "min" ? "<" : ">", this.list()));
    if (name === "integral") return this.integral();
    if (name === "root" && scope.root) return this.root(scope.root);
    throw stream.error(`Unknown name "${name}".${this.remedyFor(name)}`, token);
  }

  private list(): Expr[] {
    const items = [this.expression()];
    while (this.stream.accept(",")) items.push(this.expression());
    return items;
  }

  private integral(): Expr {
    const outer = this.pointsNeeded;
    this.pointsNeeded = false;
    const operand = this.inBrackets(() => this.expression());
    this.pointsNeeded = outer;
    return { kind: "integral", operand };
  }

  private remedyFor(name: string): string {
    const { values = [], unknowns = [], glossary } = this.scope;
    const known = [...values, ...unknowns, ...(glossary?.names.values ?? []), "pi", "e"];
    const functions = [...FUNCTIONS, "piecewise", "integral", ...(glossary?.names.functions ?? [])];
    const hint = glossary?.hintFor?.(name) ?? nameHint(name, known, functions, this.stream.at("("));
    return hint + (glossary?.afterHint ?? "");
  }

  private inBrackets<Result>(inside: () => Result, open = "(", close = ")"): Result {
    this.stream.expect(open);
    const result = inside();
    this.stream.expect(close);
    return result;
  }

  /** The term at the point in the brackets that come next. */
  private atPoint(term: Expr): Expr {
    const { stream, scope } = this;
    stream.expect("(");
    const at = this.expression();
    const side = stream.accept("-", "+")?.text as Point["side"];
    stream.expect(")");
    if (at.kind === "symbol" && at.name === scope.variable) return term;
    const point = { at, ...(side && { side }) };
    if (term.kind === "unknown") return { ...term, kind: "sample", ...point };
    if (!scope.atPoint) throw stream.error("This has no value at another point.", at);
    return scope.atPoint(term, point);
  }

  private unknownFunction(name: string): Expr {
    const bare = { kind: "unknown", name, order: this.stream.derivativeOrder() } as const;
    return this.stream.at("(") ? this.atPoint(bare) : bare;
  }

  private meant(meaning: Meaning, token: Token): Expr {
    const { stream } = this;
    if (meaning.kind === "value") return meaning.value;
    if (meaning.kind === "elementary") return this.application(meaning.apply, token);
    const order = stream.peek().kind === "primes" ? stream.derivativeOrder() : 0;
    if (meaning.kind === "function") {
      const args = stream.at("(") ? this.inBrackets(() => this.list()) : undefined;
      return withPlace(stream.snippet, () => meaning.apply(args, order), token.offset);
    }
    if (stream.bracketedOrder())
      throw stream.error(
        "This is ambiguous. Write a power without brackets, or a derivative with primes.",
      );
    const term = primed(meaning.value, order);
    if (!stream.at("(")) return term;
    if (meaning.takesAnyPoint || this.pointsNeeded || stream.atEnclosed(this.scope.variable))
      return this.atPoint(term);
    throw stream.error(
      `This is ambiguous. Write ${token.text}*(…) for a product, or define ${token.text} with an argument.`,
    );
  }

  /** Whether a term has to be told its point: in a condition, outside any integral. */
  private lacksPoint(term: Expr): boolean {
    if (!this.pointsNeeded) return false;
    let runs = false;
    walk(term, (e) => {
      runs ||= e.kind === "unknown" || (e.kind === "symbol" && e.name === this.scope.variable);
      return e.kind !== "integral";
    });
    return runs;
  }

  private formulaName(token: Token): Expr {
    const { stream } = this;
    const { text: name } = token;
    if (name === "sum") return this.inBrackets(() => this.summation());
    // Without its point, f(…) is a coefficient times a bracket.
    const isApplied =
      stream.at("(") && stream.peek(1).text === "x" && ["[", ","].includes(stream.peek(2).text);
    if (name === this.scope.applied && isApplied)
      return { kind: "callback", args: this.inBrackets(() => this.list()) };
    const afterOrder = stream.peek(stream.bracketedOrder()?.length ?? 0);
    if (stream.peek().kind === "primes" || afterOrder.text === "[") {
      const order = stream.derivativeOrder();
      if (!stream.at("["))
        throw stream.error(`A derivative needs its index, as in ${stream.textFrom(token)}[0].`);
      return {
        kind: "sample",
        name,
        order,
        at: this.inBrackets(() => this.expression(), "[", "]"),
      };
    }
    const misspelt = name.length > 2 && stream.at("(") && suggestion(name, [...FUNCTIONS, "sum"]);
    if (misspelt) throw stream.error(`Unknown function "${name}".${misspelt}`, token);
    return { kind: "symbol", name };
  }

  /** sum(j, from, to, term): the term is read once for each value of j. */
  private summation(): Expr {
    const { stream } = this;
    if (stream.peek().kind !== "name") throw stream.unexpected("the name of the sum's index");
    const index = stream.next();
    if (this.indices.has(index.text))
      throw stream.error("An outer sum has this index already. Choose another.", index);
    const [from, to] = [0, 1].map(() => {
      stream.expect(",");
      const bound = this.expression();
      const value = valueOf(withPlace(stream.snippet, () => simplify(bound), bound.offset));
      if (value?.isInteger && Math.abs(value.toNumber()) <= LIMITS.stencilReach)
        return value.toNumber();
      throw stream.error(
        `A sum's bounds must be whole numbers within ±${LIMITS.stencilReach}.`,
        bound,
      );
    });
    if (to < from) throw stream.error("This sum has no terms.", index);
    stream.expect(",");
    const start = stream.position;
    let total: Expr | undefined;
    for (let j = from; j <= to; j++) {
      stream.position = start;
      this.indices.set(index.text, j);
      total = total ? binary("+", total, this.expression()) : this.expression();
    }
    this.indices.delete(index.text);
    return total ?? ZERO;
  }

  private application(apply: (argument: Expr) => Expr, token: Token): Expr {
    const { stream } = this;
    // sin^2(x) is the square; sin^-1 could be either inverse, and is refused.
    const raised = stream.peek(
      stream.peek(1).written === "{" && stream.peek(3).text === ")" ? 2 : 1,
    );
    const exponent = stream.at("^") && raised.kind === "number" && stream.next() && this.primary();
    const argument =
      stream.at("(") || stream.at("[") || stream.at("|")
        ? this.primary()
        : this.bareArgument(token);
    const value = apply(argument);
    return exponent ? binary("^", value, exponent) : value;
  }

  /** The x of `sin x`, where nothing after it could belong to the argument. */
  private bareArgument({ text: name }: Token): Expr {
    const { stream } = this;
    const start = stream.peek();
    if (start.kind !== "name" && start.kind !== "number")
      throw stream.unexpected(`"(" after ${name}`);
    const argument = this.nested(() => this.primary());
    if (!stream.at("^") && !stream.at("*") && !stream.at("/") && !this.factorFollows())
      return argument;
    const [short, next] = [stream.textFrom(start), stream.peek()];
    stream.accept("^", "*", "/");
    this.signed();
    const rest = stream.textFrom(next);
    throw stream.error(
      `This is ambiguous. Write ${name}(${stream.textFrom(start)}) or ${name}(${short})${next.kind === "name" ? "*" : ""}${rest}.`,
      start,
    );
  }

  private root(name: string): Expr {
    const { stream, scope } = this;
    const { values = [], glossary } = scope;
    const inner = new Parser(stream, { values: [...values, name], glossary });
    return this.inBrackets(() => {
      const left = inner.expression();
      const residual = stream.accept("=") ? binary("-", left, inner.expression()) : left;
      stream.expect(",");
      return {
        kind: "root",
        name,
        residual,
        start: new Parser(stream, { values, glossary }).expression(),
      };
    });
  }
}
