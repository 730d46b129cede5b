// A function such as cos with its argument, which is often printed without brackets.
import { range } from "../lists.js";
import type { Grammar } from "./cursor.js";
import { type Node, productOf } from "./syntax.js";
import { CLOSERS, isLetter } from "./vocabulary.js";

/** Names of angles. Any other letter is a wavenumber, and takes the h after it into a function. */
const ANGLE = /^\\(?:theta|phi)$/;
/** As many as stand in \cos \pi n k h. */
const BARE_FACTORS = 4;

export function application(grammar: Grammar): Node {
  const { cursor } = grammar;
  const start = cursor.index;
  const name = cursor.next().slice(1);
  if (cursor.peek() === "^" && cursor.peek(2) === "-")
    throw cursor.error(
      `This is ambiguous: it may be the inverse of ${name}, or a quotient.`,
      start,
    );
  const exponent = cursor.accept("^") && grammar.enclosed();
  const inner = cursor.peek() in CLOSERS ? grammar.enclosed() : bareArgument(grammar, name);
  const call: Node = { kind: "call", name, inner, start, end: cursor.index };
  return exponent ? { kind: "power", base: call, exponent, start, end: cursor.index } : call;
}

/** A fraction, or a number and then an angle or a product that ends in h: \cos 2\theta, \cos 2\pi h. */
function bareArgument(grammar: Grammar, name: string): Node {
  const { cursor } = grammar;
  const start = cursor.index;
  if (cursor.peek() === "\\frac") return grammar.atom();
  const number = /^[\d.]$/.test(cursor.peek()) ? [grammar.number()] : [];
  const ahead = range(0, BARE_FACTORS - 1).map((i) => cursor.peek(i));
  const step = ahead.findIndex((text) => text === "h" || !isLetter(text) || ANGLE.test(text));
  if (!isLetter(cursor.peek())) throw cursor.unexpected();
  const letters = range(0, ahead[step] === "h" ? step : 0).map(() => grammar.letter());
  if (/^(?:\^|\/\d)/.test(cursor.peek() + cursor.peek(1)))
    throw cursor.error(`This is ambiguous. Put the argument of ${name} in brackets.`, start);
  return productOf([...number, ...letters]);
}
