// The texts of the inputs, as the sources and options that the commands take.
import {
  type BranchOptions,
  InputError,
  type Settings,
  type SolveOptions,
  type Source,
} from "splinegen/browser";
import { type State, rangeOf } from "../state.js";
import { EDITORS, type EditorName, FIELDS, type FieldName } from "../views.js";

export function sourceOf({ inputs, tables }: State, editor: EditorName): Source {
  const { file, label } = EDITORS[editor];
  if (!inputs[editor].trim())
    throw new InputError(`"${label}" is empty. Type in it, open a file, or choose an example.`);
  const files = Object.entries(tables).filter(([, text]) => text.trim());
  return { text: inputs[editor], name: file, files: Object.fromEntries(files) };
}

/** In place of a scheme file, the editor may hold a family's name. */
export function schemeOf(state: State): { scheme: Source; set: Settings } {
  const words = state.inputs.scheme.replace(/#.*/g, "").trim();
  const scheme = /^\w[\w-]*$/.test(words) ? words : sourceOf(state, "scheme");
  return { scheme, set: settingsOf(state.inputs.set) };
}

/** Lines are formulas of their own, but for a single equation that was pasted with its line breaks. */
export function formulasOf(state: State): Source {
  const { formulas } = state.inputs;
  const isOne = formulas.split("=").length === 2 && !/[$%#:]|\\\[|\\begin/.test(formulas);
  const inputs = { ...state.inputs, formulas: isOne ? formulas.replaceAll("\n", " ") : formulas };
  return sourceOf({ ...state, inputs }, "formulas");
}

/** As in "k=2 ends=even". */
function settingsOf(text: string): Settings {
  const pairs = text.split(/[\s,;]+(?=[\p{L}\w[\]-]+\s*=)/u).filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*?)\s*$/.exec(pair) ?? [];
      if (!name) throw new InputError(`${FIELDS.set.flag} takes NAME=VALUE, but got "${pair}".`);
      return [name, value];
    }),
  );
}

export function textOf({ inputs }: State, field: FieldName): string | undefined {
  return inputs[field].trim() || undefined;
}

export function numberOf(state: State, field: FieldName): number | undefined {
  const text = textOf(state, field);
  if (text === undefined) return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  throw new InputError(`${FIELDS[field].flag} must be a number, not "${text}".`);
}

/** A worker that runs out of memory takes the page with it, and would again when it is reloaded. */
const MOST_INTERVALS = 100_000;

function intervalsOf(state: State): number | undefined {
  const n = numberOf(state, "n");
  if (n === undefined || n <= MOST_INTERVALS) return n;
  throw new InputError(
    `${FIELDS.n.flag} goes up to ${MOST_INTERVALS} in this page. The command and a downloaded solver take more.`,
  );
}

/** With the user's scheme on a fixed mesh, or with the default one to a tolerance. */
export function solveOptionsOf(state: State): SolveOptions {
  const digits = numberOf(state, "digits");
  return state.view === "method"
    ? { ...schemeOf(state), n: intervalsOf(state), digits }
    : { tol: numberOf(state, "tol"), digits };
}

export function branchOptionsOf(state: State): BranchOptions {
  const range = rangeOf(state.inputs.range);
  if (!range) throw new InputError(`${FIELDS.range.flag} takes NAME=FROM:TO, as in lambda=0.1:4.`);
  return {
    ...range,
    measure: textOf(state, "measure"),
    until: textOf(state, "until"),
    sides: textOf(state, "sides") !== undefined,
    digits: numberOf(state, "digits"),
    effort: numberOf(state, "effort"),
  };
}
