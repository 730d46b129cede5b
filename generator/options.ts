// The options of a family: how each is read from text, and what `list` says about it.
import type { Rational } from "./algebra/rational.js";
import { valueOf } from "./expression/build.js";
import { splitAtCommas } from "./expression/tokens.js";
import type { Expr } from "./expression/tree.js";
import { InputError, type Snippet, suggestion } from "./input-error.js";
import { approximate, readConstant } from "./problem/constants.js";
import { asTexts, readYaml } from "./yaml/read.js";

/** As on the command line, or as the number, flag or list that the text would spell. */
export type Setting = string | number | boolean | readonly (string | number)[];
export type Settings = Readonly<Record<string, Setting>>;

export interface Option<Value> {
  readonly about: string;
  /** The values that it takes, in words. */
  readonly takes: string;
  /** As text. Without one, the family chooses, as `about` says. */
  readonly fallback?: string;
  read(snippet: Snippet): Value;
}

export type OptionValues<Options> = {
  readonly [Name in keyof Options]: Options[Name] extends Option<infer Value>
    ? Options[Name] extends { readonly fallback: string }
      ? Value
      : Value | undefined
    : never;
};

export function withDefault<Value>(
  fallback: string | number | boolean,
  option: Option<Value>,
): Option<Value> & { readonly fallback: string } {
  return { ...option, fallback: String(fallback) };
}

function option<Value>(
  about: string,
  takes: string,
  read: (snippet: Snippet) => Value | undefined,
): Option<Value> {
  return {
    about,
    takes,
    read(snippet) {
      const value = read(snippet);
      if (value === undefined) throw new InputError(`This must be ${takes}.`, snippet);
      return value;
    },
  };
}

export function wholeOption(least: number, most: number, about: string): Option<number> {
  return option(about, `a whole number from ${least} to ${most}`, ({ text }) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  );
}

export function choiceOption<const Value extends string | number | boolean>(
  choices: readonly Value[],
  about: string,
): Option<Value> {
  return option(about, `one of ${choices.join(", ")}`, ({ text }) =>
    choices.find((choice) => String(choice) === text.toLowerCase()),
  );
}

export function flagOption(about: string): Option<boolean> & { readonly fallback: string } {
  return withDefault(false, choiceOption([false, true], about));
}

export function rationalOption(about: string): Option<Rational> {
  return option(about, "a rational number, such as 1/12", (snippet) =>
    valueOf(readConstant(snippet)),
  );
}

export function constantOption(about: string): Option<Expr> {
  return option(about, "a finite constant, such as 2 or pi/4", (snippet) => {
    const value = readConstant(snippet);
    return Number.isFinite(approximate([], value)) ? value : undefined;
  });
}

/** For a value that only the problem gives a meaning. */
export function textOption(takes: string, about: string): Option<Snippet> {
  return option(about, takes, (snippet) => snippet);
}

export function listOption(takes: string, about: string): Option<Snippet[]> {
  return option(about, takes, (snippet) => {
    const { text, origin = "" } = snippet;
    const items = text.startsWith("[")
      ? asTexts(readYaml(text, origin), "An item")
      : splitAtCommas(snippet);
    return items.map((item) => ({ text: item.text, origin }));
  });
}

export function settingSnippet(name: string, setting: Setting): Snippet {
  return {
    text: Array.isArray(setting) ? JSON.stringify(setting) : String(setting).trim(),
    origin: `--set ${name}`,
  };
}

export function refuseUnknownSettings(
  owner: string,
  settings: Settings,
  known: readonly string[],
): void {
  for (const name of Object.keys(settings)) {
    if (known.includes(name)) continue;
    throw new InputError(
      `${owner} has no option "${name}".${suggestion(name, known)} Its options are: ${known.join(", ") || "none"}.`,
    );
  }
}

export function readOptions<Options extends Record<string, Option<unknown>>>(
  owner: string,
  options: Options,
  settings: Settings,
): OptionValues<Options> {
  refuseUnknownSettings(owner, settings, Object.keys(options));
  const values = Object.entries(options).map(([name, { read, fallback }]) => {
    const setting = settings[name] ?? fallback;
    return [name, setting === undefined ? undefined : read(settingSnippet(name, setting))];
  });
  return Object.fromEntries(values) as OptionValues<Options>;
}
