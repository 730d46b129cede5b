// The inside of piecewise(…). A compound test becomes nested choices that share their branches.
import { LIMITS } from "../limits.js";
import type { TokenStream } from "./token-stream.js";
import type { Comparison, Expr } from "./tree.js";

const COMPARISONS: readonly Comparison[] = ["<", "<=", ">", ">="];

/** A test, as the way to choose by it. */
type Test = (then: Expr, otherwise: Expr) => Expr;

export interface BranchReader {
  readonly stream: TokenStream;
  expression(): Expr;
  /** Whether this word comes next, and is no name of the user's. */
  atWord(word: "and" | "or"): boolean;
}

export function readBranches(reader: BranchReader): Expr {
  const { stream } = reader;
  const branches: (readonly [Test, Expr])[] = [];
  for (;;) {
    const left = atBracketedTest(stream) ? undefined : reader.expression();
    if (left && stream.at("="))
      throw stream.error("A test compares with <, <=, > or >=. A single point has no effect.");
    if (left && !atComparison(stream))
      return branches.reduceRight((otherwise, [test, then]) => test(then, otherwise), left);
    const test = anyOf(reader, left);
    stream.expect(",");
    branches.push([test, reader.expression()]);
    if (!stream.accept(",")) throw stream.unexpected("a last value, for where no test holds");
  }
}

/** `left` has been read already, as the first side of the first comparison. */
function anyOf(reader: BranchReader, left?: Expr, depth = 0): Test {
  const tests = [allOf(reader, left, depth)];
  while (reader.atWord("or") && reader.stream.next()) tests.push(allOf(reader, undefined, depth));
  return (then, otherwise) => tests.reduceRight((rest, test) => test(then, rest), otherwise);
}

function allOf(reader: BranchReader, left: Expr | undefined, depth: number): Test {
  const tests = comparisons(reader, left, depth);
  while (reader.atWord("and") && reader.stream.next())
    tests.push(...comparisons(reader, undefined, depth));
  return (then, otherwise) => tests.reduceRight((rest, test) => test(rest, otherwise), then);
}

/** The links of a < x < b, or one test in brackets. */
function comparisons(reader: BranchReader, first: Expr | undefined, depth: number): Test[] {
  const { stream } = reader;
  if (!first && depth < LIMITS.nesting && atBracketedTest(stream)) {
    stream.next();
    const test = anyOf(reader, undefined, depth + 1);
    stream.expect(")");
    return [test];
  }
  const sides = [first ?? reader.expression()];
  if (!atComparison(stream)) throw stream.unexpected("<, <=, > or >=");
  const tests: Test[] = [];
  const direction = stream.peek().text[0];
  while (atComparison(stream)) {
    if (stream.peek().text[0] !== direction)
      throw stream.error('A chain of comparisons must run one way. Join them with "and" or "or".');
    const comparison = stream.next().text as Comparison;
    const [left, right] = [sides[sides.length - 1], reader.expression()];
    const { offset } = left;
    sides.push(right);
    tests.push((then, otherwise) => ({
      kind: "choice",
      comparison,
      left,
      right,
      then,
      otherwise,
      offset,
    }));
  }
  return tests;
}

function atComparison(stream: TokenStream): boolean {
  return COMPARISONS.some((comparison) => stream.at(comparison));
}

/** Whether a bracket comes next that holds a comparison, outside the brackets of any function. */
function atBracketedTest(stream: TokenStream): boolean {
  const isCall: boolean[] = [];
  for (let i = 0; stream.peek(i).kind !== "end"; i++) {
    const { text } = stream.peek(i);
    if (text === "(") isCall.push(i > 0 && stream.peek(i - 1).text === "piecewise");
    if (text === ")") isCall.pop();
    if (isCall.length === 0) return false;
    if (/^[<>]/.test(text) && !isCall.includes(true)) return true;
  }
  return false;
}
