// The state in the address. A link holds what is on view, and no more; the browser's history holds all.
import { OPENING, type Preset, type State, withPreset } from "../state.js";
import { VIEWS, namesOf } from "../views.js";
import { packed, unpacked } from "../packing.js";

/** Of the state in a link. Deflated, it stays within the two megabytes that browsers allow an address. */
const LINK_BYTES = 1_500_000;

let writing = Promise.resolve();

/** Throws if the link cannot be read. */
export async function addressedState(): Promise<State> {
  if (history.state) return withPreset(OPENING, presetOf(history.state));
  if (location.hash.length <= 1) return OPENING;
  const json = await (await unpacked(location.hash.slice(1), LINK_BYTES)).text();
  return withPreset(OPENING, presetOf(JSON.parse(json)));
}

/** Anybody may have written a link, so nothing is taken from it but texts under known names. */
function presetOf({ view, inputs, tables }: Record<string, unknown>): Preset {
  const known = namesOf(VIEWS).find((name) => name === view);
  if (!known) throw new RangeError("It names no view.");
  const textsOf = (record: unknown): [string, string][] =>
    Object.entries(record ?? {}).flatMap(([name, text]) =>
      typeof text === "string" ? [[name, text.replace(/\r\n?/g, "\n")]] : [],
    );
  return {
    view: known,
    inputs: Object.fromEntries(
      textsOf(inputs).filter(([name]) => Object.hasOwn(OPENING.inputs, name)),
    ),
    tables: Object.fromEntries(textsOf(tables)),
  };
}

/** False if the inputs are too large for a link. */
export async function writeAddress(state: State): Promise<boolean> {
  const { view, inputs, tables } = state;
  const shown = [...VIEWS[view].editors, ...VIEWS[view].fields];
  const isNamed = (file: string): boolean => shown.some((name) => inputs[name].includes(file));
  const json = JSON.stringify({
    view,
    inputs: Object.fromEntries(shown.map((name) => [name, inputs[name]])),
    tables: Object.fromEntries(Object.entries(tables).filter(([file]) => isNamed(file))),
  } satisfies Preset);
  const fits = new Blob([json]).size <= LINK_BYTES;
  // In turn, or a long state might overwrite a short one that came after it.
  writing = writing.then(async () => {
    history.replaceState(state, "", `#${fits ? await packed(json) : ""}`);
  });
  await writing.catch(() => (writing = Promise.resolve()));
  return fits;
}

/** So that the browser's Back button returns to this state. */
export function keepInHistory(state: State): void {
  history.replaceState(state, "");
  history.pushState(state, "");
}
