// What --set can say to a scheme file, and what it then decides.
import type { Snippet } from "../input-error.js";
import {
  type Option,
  type Settings,
  constantOption,
  rationalOption,
  refuseUnknownSettings,
  settingSnippet,
  textOption,
  wholeOption,
  withDefault,
} from "../options.js";
import { clampedClass, genericProblem } from "../problem/generic.js";
import type { Problem } from "../problem/problem.js";
import { type Ansatz, ansatzOf } from "./ansatz.js";
import { contextOf, foreignNames, hasBuiltInNames, namesInRows } from "./context.js";
import { ORDER_OPTION, type SchemeFile } from "./read.js";
import { HIGHEST_ORDER } from "./solves.js";
import type { SchemeFamily } from "./variants.js";
import type { Vocabulary } from "./written-weights.js";

/** One of a file's schemes, before its weights are determined. */
export interface Choice {
  readonly file: SchemeFile;
  readonly vocabulary: Vocabulary;
  /** That at which cancelling stops. */
  readonly order?: number;
  /** For a file that splits. */
  readonly components?: number;
}

export class FileSettings {
  /** With its default options. */
  readonly usual: SchemeFile;
  /** Those that `list` shows. */
  readonly options: Readonly<Record<string, Option<unknown>>>;
  private readonly family: SchemeFamily;
  private written?: readonly Ansatz[];

  constructor(family: SchemeFamily) {
    this.family = family;
    this.usual = family.variant({});
    this.options = optionsOf(family, this.usual);
  }

  /** Unless the file lists its options, any coefficient is one. */
  get names(): string[] {
    const others = this.family.options ? [] : [...this.coefficients, "order", "mesh"];
    return [...new Set([...Object.keys(this.options), ...others])];
  }

  /** The rows of the usual scheme, as they are written. */
  get ansatze(): readonly Ansatz[] {
    if (this.written) return this.written;
    const { file, vocabulary } = this.choice({});
    return (this.written = (["interior", "left", "right"] as const).flatMap((role) =>
      (file[role] ?? []).flatMap((row) =>
        row.interiorAt === undefined ? [ansatzOf(row, role, file, vocabulary)] : [],
      ),
    ));
  }

  /** Without a problem, names that the file does not define stay open. */
  choice(settings: Settings, problem?: Problem): Choice {
    if (Object.keys(settings).length > 0)
      refuseUnknownSettings(this.family.origin, settings, this.names);
    const file = this.family.variant(settings);
    const { solves, split } = file;
    const read = <Value>(name: string, option: Option<Value>): Value | undefined => {
      const setting = this.given(settings, name);
      return setting && option.read(setting);
    };
    const anyProblem = genericProblem(clampedClass(solves.m, solves.uses));
    const context = contextOf(file, settings, this.meshOf(file, settings), problem ?? anyProblem);
    return {
      file,
      vocabulary: {
        context,
        letters: solves,
        hasBuiltIns: hasBuiltInNames(file, context),
        settingOf: (name) => read(name, rationalOption("")),
        taken: [...namesInRows(file), ...context.parameters.map(({ name }) => name)],
      },
      order: read("order", ORDER_OPTION) ?? file.order,
      components: split && read("components", componentsOption(file)),
    };
  }

  meshOf(file: SchemeFile, settings: Settings): Snippet | undefined {
    const setting = this.given(settings, "mesh");
    return setting && !this.coefficients.includes("mesh") ? setting : file.mesh;
  }

  /** Whether the option "order" is neither set nor has a default, and so is that of the interior rows. */
  leavesOrderOpen(settings: Settings): boolean {
    const order = this.family.options?.get("order")?.choice;
    return order !== undefined && order.fallback === undefined && !Object.hasOwn(settings, "order");
  }

  private get coefficients(): string[] {
    return this.ansatze.flatMap(({ reader }) => [...reader.weights.coefficients]);
  }

  /** An option with choices only picks cases. */
  private given(settings: Settings, name: string): Snippet | undefined {
    return Object.hasOwn(settings, name) && !this.family.options?.get(name)?.choice
      ? settingSnippet(name, settings[name])
      : undefined;
  }
}

function componentsOption({ solves, split }: SchemeFile): Option<number> {
  return wholeOption(
    1,
    Math.floor(HIGHEST_ORDER / solves.m),
    `N; by default the problem's, or ${split}`,
  );
}

function optionsOf({ options }: SchemeFamily, file: SchemeFile): Record<string, Option<unknown>> {
  const isCoefficient = (name: string): boolean =>
    namesInRows(file).includes(name) && !file.parameters.some((each) => each.name.text === name);
  const listed = [...(options ?? [])].map(([name, { about, choice }]) => [
    name,
    choice ?? (isCoefficient(name) ? rationalOption : constantOption)(about),
  ]);
  const value = (about: string): Option<Snippet> => textOption("an expression", about);
  const implied = [
    ...file.parameters.map(({ name, value: { text } }) => [
      name.text,
      withDefault(text, value("a parameter of the scheme")),
    ]),
    ...foreignNames(file).map((name) => [
      name,
      value("by default the problem's parameter of this name"),
    ]),
    ...(file.mesh
      ? [["mesh", withDefault(file.mesh.text, value("where knot j lies, for t = j/n"))]]
      : []),
  ];
  return Object.fromEntries([
    ...(options ? listed : implied),
    ...(file.split ? [["components", componentsOption(file)]] : []),
  ]);
}
