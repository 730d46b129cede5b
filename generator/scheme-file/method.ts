// A scheme file as a method: its rows determined for the settings, and assembled for a problem.
import type { Relation } from "../derive/relation.js";
import { derivativeName } from "../expression/print.js";
import type { Family } from "../families/family.js";
import type { Settings } from "../options.js";
import { genericProblem } from "../problem/generic.js";
import { ENDS, type Problem } from "../problem/problem.js";
import { breakpointsOf, explicitForm } from "../problem/structure.js";
import { assemble } from "../scheme/assemble.js";
import { interiorRowsOf } from "../scheme/characteristic.js";
import { inProblemTerms } from "../scheme/right-sides.js";
import { instabilityOf } from "../scheme/stability.js";
import { promisedOrder } from "../scheme/stencil-order.js";
import type { Stencil, StencilScheme } from "../scheme/stencil.js";
import { recoveriesOf, recoveryFormulas } from "./afterwards.js";
import { classOf, withCheckedEnds } from "./own-ends.js";
import { repeated, requireClassOf } from "./problem-class.js";
import type { SchemeFile } from "./read.js";
import { type Choice, FileSettings } from "./settings.js";
import { stencilOf } from "./stencil.js";
import { trialFor } from "./trial.js";
import { UnsoundScheme } from "./unsound.js";
import type { SchemeFamily } from "./variants.js";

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

type Chosen = Choice & { readonly stencil: Stencil };

export function schemeFileMethod(family: SchemeFamily): SchemeFileMethod {
  const own = new FileSettings(family);
  const { usual } = own;
  const determined = (choice: Choice): Chosen => ({
    ...choice,
    stencil: stencilOf(choice.file, choice.vocabulary, choice.order),
  });
  const chosen = (settings: Settings, problem?: Problem): Chosen => {
    const first = determined(own.choice(settings, problem));
    if (!own.leavesOrderOpen(settings)) return first;
    const order = promisedOrder(interiorRowsOf(first.stencil));
    return determined(own.choice({ ...settings, order }, problem));
  };
  const derive = (settings: Settings, problem: Problem): StencilScheme => {
    const choice = chosen(settings, problem);
    requireClassOf(choice, problem);
    return schemeOf(choice, problem);
  };
  return {
    name: family.origin,
    summary: family.summary ?? usual.title,
    fits: family.fits ?? usual.solves.place.text,
    source: family.source ?? "",
    options: own.options,
    get optionNames() {
      return own.names;
    },
    file: usual,
    isOpen: (settings) => ENDS.every((end) => !chosen(settings).file[end]),
    writtenRows: () =>
      own.ansatze.map(({ relation, place }, i) => ({
        relation,
        line: place.line,
        isInterior: i < usual.interior.length,
      })),
    typicalProblem(settings) {
      const { file, stencil, components } = chosen(settings);
      const { context } = stencil;
      return genericProblem(
        repeated({ ...classOf(file, stencil), ...file.conditions }, components ?? file.split ?? 1),
        context.operator?.map((c) => inProblemTerms(c, context, "x")),
      );
    },
    trial(settings, problem) {
      const file = family.variant(settings);
      return trialFor(file, settings, own.meshOf(file, settings), problem);
    },
    derive,
    requireFit(problem) {
      requireClassOf(own.choice({}, problem), problem);
      // Within its class, a file fails only on an implicit equation, or on conditions that its end rows miss.
      if (!explicitForm(problem) || ((usual.left ?? usual.right) && !usual.conditions))
        derive({}, problem);
    },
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
    ...(reached < promised && breakpointsOf(problem).length === 0
      ? [`The interior row is of order ${promised}, but the scheme is of order ${reached}.`]
      : []),
  ];
  return { ...scheme, instability, notes };
}
