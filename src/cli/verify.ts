import { InputError } from "../../generator/input-error.js";
import type { SchemeChoice } from "../commands/verify/options.js";
import { type UniformOptions, uniformReport } from "../commands/verify/uniform.js";
import { verifyReport } from "../commands/verify/verify.js";
import {
  type InlineProblem,
  type Pairs,
  overriddenPairs,
  problemSource,
  readNumber,
  splitList,
  splitPair,
} from "./arguments.js";
import type { SchemeFlags } from "./flags.js";
import { type OutputFlags, present } from "./output.js";
import { type Terminal, progressLine, tell } from "./terminal.js";

interface VerifyFlags extends SchemeFlags, InlineProblem, OutputFlags {
  readonly scheme?: readonly string[];
  readonly n?: readonly string[];
  readonly index?: readonly string[];
}

export function runVerify(
  problem: string | undefined,
  flags: VerifyFlags,
  terminal: Terminal,
): Promise<number> {
  if (!flags.scheme)
    throw new InputError('verify needs --scheme. "splinegen list" shows the families.');
  const progress = progressLine(terminal);
  const { parameters, over } = splitParameters(flags.param ?? {});
  const options = {
    scheme: flags.scheme.map((text) => schemeChoice(text, terminal)),
    set: flags.set,
    n: flags.n?.flatMap(splitList).map((size) => readNumber("--n", size)),
    digits: flags.digits,
    index: flags.index?.join(),
    parameters,
    progress,
  };
  if (over && flags.index)
    throw new InputError("The errors of eigenvalues are measured for one value of each parameter.");
  const source = problemSource(problem, flags, flags.index && "lambda");
  const report = over ? uniformReport(source, { ...options, over }) : verifyReport(source, options);
  progress.clear();
  return present(report, flags, terminal);
}

/** As in "compact order=4". */
function schemeChoice(text: string, terminal: Terminal): SchemeChoice {
  const [scheme, ...settings] = text.split(/\s+(?=[\w[\]-]+=)/);
  tell(terminal, overriddenPairs("--scheme", settings));
  return {
    scheme,
    set: Object.fromEntries(settings.map((setting) => splitPair("--scheme", setting))),
  };
}

/** Those with one value, and the one that has a list. */
function splitParameters(given: Pairs): { parameters: Pairs; over?: UniformOptions["over"] } {
  const lists = Object.entries(given)
    .map(([parameter, text]) => ({ parameter, values: splitList(text) }))
    .filter(({ values }) => values.length > 1);
  if (lists.length > 1) {
    throw new InputError(
      `--param lists values for ${lists.map(({ parameter }) => parameter).join(" and ")}, but the table has rows for one parameter only. Give the others one value each.`,
    );
  }
  const over = lists.at(0);
  const single = Object.entries(given).filter(([name]) => name !== over?.parameter);
  return { parameters: Object.fromEntries(single), over };
}
