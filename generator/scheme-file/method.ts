// A scheme file as a method: its rows determined for the settings, and assembled for a problem.
import type { Relation } from "../derive/relation.js";
import { derivativeName } from "../expression/print.js";
import type { Family } from "../families/family.js";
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
import { ENDS, type Problem } from "../problem/problem.js";
import { assemble } from "../scheme/assemble.js";
import { interiorRowsOf } from "../scheme/characteristic.js";
import { inProblemTerms } from "../scheme/right-sides.js";
import { instabilityOf } from "../scheme/stability.js";
import { promisedOrder } from "../scheme/stencil-order.js";
import type { Stencil, StencilScheme } from "../scheme/stencil.js";
import type { Context } from "../weights/rule.js";
import { recoveriesOf, recoveryFormulas } from "./afterwards.js";
import { contextOf, foreignNames, hasBuiltInNames, namesInRows } from "./context.js";
import { classOf, withCheckedEnds } from "./own-ends.js";
import { repeated, requireClassOf } from "./problem-class.js";
import { ORDER_OPTION, type SchemeFile } from "./read.js";
import { HIGHEST_ORDER } from "./solves.js";
import { type Ansatz, ansatzOf, stencilOf } from "./stencil.js";
import { trialFor } from "./trial.js";
import { UnsoundScheme } from "./unsound.js";
import type { SchemeFamily } from "./variants.js";
import type { Vocabulary } from "./written-weights.js";

export interface SchemeFileMethod extends Family {
  /** With its default options. */
  readonly file: SchemeFile;
  /** Whether the file leaves both ends to be derived. */
  isOpen(settings: Settings): boolean;
  /** The rows as they are written, with their coefficients still undetermined. */
  writtenRows(): readonly {
    readonly relation: Relation;
    readonly line?: number;
    readonly isInterior: boolean;
  }[];
}

/** One of a file's schemes, with all that the settings decide. */
interface Chosen {
  readonly file: SchemeFile;
  readonly vocabulary: Vocabulary;
  readonly stencil: Stencil;
}

export function schemeFileMethod(family: SchemeFamily): SchemeFileMethod {
  const usual = family.variant({});
  const coefficients = coefficientsOf(usual);
  const options = optionsOf(family, usual, coefficients);
  const optionNames = [
    ...new Set([
      ...Object.keys(options),
      ...(family.options ? [] : [...coefficients, "order", "mesh"]),
    ]),
  ];
  const given = (settings: Settings, name: string): Snippet | undefined =>
    Object.hasOwn(settings, name) && !family.options?.get(name)?.choice
      ? settingSnippet(name, settings[name])
      : undefined;
  const meshOf = (file: SchemeFile, settings: Settings): Snippet | undefined =>
    (coefficients.includes("mesh") ? undefined : given(settings, "mesh")) ?? file.mesh;

  const variantFor = (settings: Settings, problem?: Problem): Chosen => {
    const file = family.variant(settings);
    const values = (family.options ? coefficientsOf(file) : coefficients).flatMap((name) => {
      const setting = given(settings, name);
      return setting ? [[name, rationalOption("").read(setting)] as const] : [];
    });
    const context = contextOf(
      file,
      settings,
      meshOf(file, settings),
      problem ?? anyProblemOf(file),
    );
    const vocabulary = vocabularyOf(file, context, new Map(values));
    const order = given(settings, "order");
    return {
      file,
      vocabulary,
      stencil: stencilOf(file, vocabulary, order ? ORDER_OPTION.read(order) : file.order),
    };
  };
  // An option "order" that is neither set nor has a default is the order of the interior rows.
  const chosen = (settings: Settings, problem?: Problem): Chosen => {
    refuseUnknownSettings(family.origin, settings, optionNames);
    const first = variantFor(settings, problem);
    const order = family.options?.get("order")?.choice;
    if (!order || order.fallback !== undefined || Object.hasOwn(settings, "order")) return first;
    return variantFor(
      { ...settings, order: promisedOrder(interiorRowsOf(first.stencil)) },
      problem,
    );
  };
  const componentsOf = (settings: Settings): number | undefined => {
    const setting = usual.split ? given(settings, "components") : undefined;
    return setting && componentsOption(usual).read(setting);
  };
  return {
    name: family.origin,
    summary: family.summary ?? usual.title,
    fits: family.fits ?? usual.solves.place.text,
    source: family.source ?? "",
    options,
    optionNames,
    file: usual,
    isOpen: (settings) => ENDS.every((end) => !chosen(settings).file[end]),
    writtenRows: () =>
      ansatzeOf(usual).map(({ relation, place }, i) => ({
        relation,
        line: place.line,
        isInterior: i < usual.interior.length,
      })),
    typicalProblem(settings) {
      const { file, stencil } = chosen(settings);
      const { context } = stencil;
      return genericProblem(
        repeated(
          { ...classOf(file, stencil), ...file.conditions },
          componentsOf(settings) ?? file.split ?? 1,
        ),
        context.operator?.map((c) => inProblemTerms(c, context, "x")),
      );
    },
    trial(settings, problem) {
      const file = family.variant(settings);
      return trialFor(file, settings, meshOf(file, settings), problem);
    },
    derive(settings, problem) {
      const choice = chosen(settings, problem);
      requireClassOf(choice.file, choice.stencil.context, problem, componentsOf(settings));
      return schemeOf(choice, problem);
    },
  };
}

function anyProblemOf({ solves: { m, uses } }: SchemeFile): Problem {
  return genericProblem(clampedClass(m, uses));
}

function ansatzeOf(file: SchemeFile): Ansatz[] {
  const vocabulary = vocabularyOf(file, contextOf(file, {}, file.mesh, anyProblemOf(file)));
  return (["interior", "left", "right"] as const).flatMap((role) =>
    (file[role] ?? []).flatMap((row) =>
      row.interiorAt === undefined ? [ansatzOf(row, role, file, vocabulary)] : [],
    ),
  );
}

function coefficientsOf(file: SchemeFile): string[] {
  return [...new Set(ansatzeOf(file).flatMap(({ reader }) => [...reader.weights.coefficients]))];
}

function componentsOption({ solves, split }: SchemeFile): Option<number> {
  return wholeOption(
    1,
    Math.floor(HIGHEST_ORDER / solves.m),
    `N; by default the problem's, or ${split}`,
  );
}

/** Those that `list` shows. */
function optionsOf(
  { options }: SchemeFamily,
  file: SchemeFile,
  coefficients: readonly string[],
): Record<string, Option<unknown>> {
  const listed = [...(options ?? [])].map(([name, { about, choice }]) => [
    name,
    choice ?? (coefficients.includes(name) ? rationalOption : constantOption)(about),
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

function vocabularyOf(
  file: SchemeFile,
  context: Context,
  values: Vocabulary["values"] = new Map(),
): Vocabulary {
  return {
    context,
    letters: file.solves,
    hasBuiltIns: hasBuiltInNames(file, context),
    values,
    taken: [...namesInRows(file), ...context.parameters.map(({ name }) => name)],
  };
}

function schemeOf({ file, vocabulary, stencil }: Chosen, problem: Problem): StencilScheme {
  const checked = problem.unknowns.map((unknown) =>
    withCheckedEnds(file, stencil, problem, unknown),
  );
  // A callback cannot be differentiated.
  const all = recoveriesOf(file, vocabulary);
  const recoveries = all.filter(
    ({ derivative }) =>
      !problem.generic || all.every((other) => other.form || other.derivative !== derivative),
  );
  const scheme = assemble(
    problem,
    checked.map((each) => each.stencil),
    {
      title: file.title,
      leastIntervals: file.leastIntervals,
      recoveries,
      formulas: recoveryFormulas(recoveries),
    },
  );
  if (scheme.order < 1)
    throw new UnsoundScheme(
      scheme.orders && scheme.orders.smoothMap >= 1
        ? "These rows are consistent on a smooth map only, and this mesh is not one. Give them coefficients that can follow the steps."
        : "An end row is inconsistent: it is not exact on the polynomials that the conditions need.",
      file.place,
    );
  const instability = instabilityOf(scheme);
  const promised = promisedOrder(interiorRowsOf(stencil));
  const reached = scheme.orders?.smoothMap ?? scheme.order;
  const slopes = scheme.derivedSlopes.map((d) => derivativeName(file.solves.unknown, d)).join(", ");
  const notes = [
    ...(instability ? [instability.reason] : []),
    ...scheme.notes,
    ...(slopes
      ? [`The equation takes ${slopes}. Where the file gives no estimate, formulas were derived.`]
      : []),
    ...new Set(ENDS.flatMap((end) => checked.flatMap((each) => each.notes[end]))),
    ...(reached < promised
      ? [`The interior row is of order ${promised}, but the scheme is of order ${reached}.`]
      : []),
  ];
  return { ...scheme, instability, notes };
}
