// The options that several commands share, and how their text is read.
import { Option } from "commander";
import { plainName } from "../../generator/expression/greek.js";
import { splitAtCommas } from "../../generator/expression/tokens.js";
import { InputError } from "../../generator/input-error.js";
import { groupBy } from "../../generator/lists.js";
import { approximate, readConstant } from "../../generator/problem/constants.js";
import type { Source } from "../input/text-file.js";
import { reportPath } from "./output.js";

export type Pairs = Record<string, string>;

/** A flag whose values add up when it is given again. */
class ListOption extends Option {}
/** The same, for NAME=VALUE: it is the names that add up. */
class PairsOption extends Option {}

export function listOption(flags: string, description: string): Option {
  return new ListOption(flags, `${description} (repeatable)`).argParser(
    (value, earlier: readonly string[] = []) => [...earlier, value],
  );
}

/** As in most commands, the last of several values counts. This says which do not. */
export function overriddenValues(option: Option, values: readonly string[]): string[] {
  if (option instanceof ListOption) return [];
  const flag = option.long ?? option.flags;
  return option instanceof PairsOption ? overriddenPairs(flag, values) : overridden(flag, values);
}

export function overriddenPairs(flag: string, pairs: readonly string[]): string[] {
  const byName = groupBy(
    pairs.map((pair) => splitPair(flag, pair)),
    ([name]) => plainName(name),
  );
  return [...byName].flatMap(([name, same]) =>
    overridden(
      `${flag} ${name}`,
      same.map(([, value]) => value),
    ),
  );
}

export function overridden(what: string, values: readonly string[]): string[] {
  const last = values.at(-1);
  const lost = new Set(values.filter((value) => value !== last));
  return [...lost].map(
    (value) => `warning: ${what} is given more than once: "${last}" is used, not "${value}".`,
  );
}

export function splitPair(flag: string, text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name || !value.trim()) throw new InputError(`${flag} takes NAME=VALUE, but got "${text}".`);
  return [name.trim(), value.trim()];
}

function pairsOption(flag: string, description: string): Option {
  return new PairsOption(`${flag} <name=value>`, description).argParser(
    (text, earlier: Pairs = {}) => {
      const [name, value] = splitPair(flag, text);
      const spelt = Object.keys(earlier).find((known) => plainName(known) === plainName(name));
      return { ...earlier, [spelt ?? name]: value };
    },
  );
}

export function readNumber(flag: string, text: string): number {
  const value = approximate([], readConstant({ text, origin: flag }));
  if (!Number.isFinite(value))
    throw new InputError(`${flag} must be a finite number, not "${text}".`);
  return value;
}

export function numberOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text) => readNumber(flags.split(" ")[0], text));
}

/** Here a comma always separates: 0,5 is the two points 0 and 5. */
export function splitList(text: string): string[] {
  return splitAtCommas({ text: text.replace(/(?<=\d),(?=\d)/g, ", ") }).map((part) => part.text);
}

export const setOption = (): Option => pairsOption("--set", "an option of the scheme (repeatable)");
export const paramOption = (more = ""): Option =>
  pairsOption("--param", `override a parameter of the problem (repeatable)${more}`);
export const digitsOption = (): Option =>
  numberOption("--digits <d>", "work with so many decimal digits, up to 300, in place of float64");
export const reportOption = (): Option =>
  new Option("--report <file.html>", "also write a self-contained page with figures").argParser(
    reportPath,
  );
export const formatOption = (...formats: string[]): Option =>
  new Option("--format <format>", "the notation of the result")
    .choices(formats)
    .default(formats[0]);

export interface InlineProblem {
  readonly equation?: readonly string[];
  readonly condition?: readonly string[];
  readonly interval?: string;
  readonly param?: Pairs;
}

export function inlineProblemOptions(): Option[] {
  return [
    listOption("--equation <text>", "in place of a file: an equation"),
    listOption("--condition <text>", "with --equation: conditions, separated by commas"),
    new Option("--interval <a,b>", "with --equation: the two ends"),
  ];
}

/** A file, "-" for standard input, the text of a problem, or the inline options. */
export function problemSource(
  argument: string | undefined,
  { equation, condition, interval, param = {} }: InlineProblem,
  eigenvalue?: string,
): Source {
  const inline = [equation, condition, interval].filter(Boolean).length;
  if (argument !== undefined && inline > 0)
    throw new InputError("Give either a problem file or --equation, not both.");
  if (argument !== undefined)
    return /^\s*\{|\n/.test(argument) ? { text: argument, name: "the command line" } : argument;
  if (inline < 3)
    throw new InputError(
      'Name a problem file, or "-" for standard input, or give --equation, --condition and --interval.',
    );
  const ends = splitList((interval ?? "").replace(/^\s*\[(.*)\]\s*$/, "$1"));
  // A swept parameter is declared with the first of its values.
  const parameters = Object.fromEntries(
    Object.entries(param).map(([name, value]) => [name, value.split(":")[0]]),
  );
  return {
    text: JSON.stringify({
      interval: ends,
      parameters,
      "unknown-parameters": eigenvalue && { [eigenvalue]: 1 },
      equations: equation,
      conditions: condition,
    }),
    name: "the command line",
  };
}
