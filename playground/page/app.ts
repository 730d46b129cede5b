// The owner of the state: every change comes here, and all that is shown follows.
import { OPENING, type Preset, type State, withPreset } from "../state.js";
import type { InputName } from "../views.js";
import { addressedState, keepInHistory, writeAddress } from "./address.js";
import { byId, messageOf } from "./dom.js";
import { download, textOf } from "./files.js";
import { openGallery } from "./gallery.js";
import { InputPane } from "./inputs.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { notify, offer } from "./status.js";
import { viewTabs } from "./tabs.js";

/** The studies wait for so long a pause in typing or sliding. */
const PAUSE_MILLISECONDS = 250;

let state = OPENING;
let pause: ReturnType<typeof setTimeout> | undefined;

/** For short jobs, which must not wait for the panels. */
const errands = new Runner();
const showTab = viewTabs((view) => change({ ...state, view }, 0));
const inputs = new InputPane({
  onInput: edit,
  onTable: (file, text) => change({ ...state, tables: { ...state.tables, [file]: text } }),
  textOf: (file) => textOf(errands, file),
});
const results = new Results(inputs, {
  onSlide(editor, text) {
    // The worker gets its job first, and solves while the editor is redrawn.
    results.sketch(withInput(editor, text));
    // Only the latest move may arrive: an earlier text would not be the sliders', and disable them.
    clearTimeout(pause);
    pause = setTimeout(() => edit(editor, text));
  },
  onDownload: (panel, format) => void download(state, panel, format),
});

function withInput(name: InputName, text: string): State {
  return { ...state, inputs: { ...state.inputs, [name]: text } };
}

function edit(name: InputName, text: string): void {
  change(withInput(name, text));
}

function show(next: State): void {
  state = next;
  clearTimeout(pause);
  showTab(state.view);
  inputs.show(state);
  results.expire(state);
}

function change(next: State, wait = PAUSE_MILLISECONDS): void {
  show(next);
  pause = setTimeout(() => {
    void writeAddress(state);
    void results.refresh(state);
  }, wait);
}

function chooseExample(example: Preset): void {
  keepInHistory(state);
  results.layOut(example.view);
  change(withPreset(state, example), 0);
  scrollTo(0, 0);
}

async function followAddress(): Promise<void> {
  const addressed = await addressedState().catch(() => undefined);
  results.layOut((addressed ?? state).view);
  show(addressed ?? state);
  await results.refresh(state);
  if (!addressed) offer("This link is damaged or cut short, so what it holds cannot be shown.");
}

async function copyLink(): Promise<void> {
  if (!(await writeAddress(state))) return offer("These inputs are too large for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the inputs of this view.");
  } catch {
    notify("The link is in the address bar. It holds the inputs of this view.");
  }
}

byId("examples").onclick = () =>
  errands.run("gallery", {}).then(
    (shelves) => openGallery(shelves, state.view, chooseExample),
    (error) => offer(messageOf(error)),
  );
byId("link").onclick = copyLink;
onpopstate = followAddress;
void followAddress();
