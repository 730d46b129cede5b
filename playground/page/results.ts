// Keeps the panels, the sliders and the editors' marks in step with the state.
import type { Html } from "../protocol.js";
import { type State, rangeOf } from "../state.js";
import {
  type DownloadName,
  EDITORS,
  type EditorName,
  PANELS,
  type PanelName,
  VIEWS,
  type ViewName,
  type ViewSpec,
} from "../views.js";
import { byId, messageOf } from "./dom.js";
import type { InputPane } from "./inputs.js";
import { Panel } from "./panel.js";
import { Runner } from "./runner.js";
import { type Easel, Sketcher } from "./sketcher.js";
import { Sliders } from "./sliders.js";
import { type Work, announceWork, offer } from "./status.js";

/** Work that took longer is not repeated unasked, just to make the first move of a slider quick. */
const QUICK_MILLISECONDS = 5000;

export interface ResultEvents {
  onSlide(editor: EditorName, text: string): void;
  onDownload(panel: PanelName, format: DownloadName): void;
}

export class Results {
  private readonly runner = new Runner();
  private readonly sketcher = new Sketcher();
  private readonly inputs: InputPane;
  private readonly events: ResultEvents;
  private view?: ViewName;
  private panels = new Map<PanelName, Panel>();
  private sliders = new Map<EditorName, Sliders>();
  private round = new AbortController();

  constructor(inputs: InputPane, events: ResultEvents) {
    this.inputs = inputs;
    this.events = events;
  }

  /** Drops the work in hand, and fades what is shown. */
  expire(state: State): void {
    this.round.abort();
    if (state.view !== this.view) this.layOut(state.view);
    for (const panel of this.panels.values()) panel.expire();
    for (const [editor, sliders] of this.sliders) sliders.follow(state.inputs[editor]);
  }

  /** Empty panels, so that no result of other inputs is mistaken for one of these. */
  layOut(view: ViewName): void {
    const { editors, panels }: ViewSpec = VIEWS[view];
    const { onDownload, onSlide } = this.events;
    this.sketcher.stop();
    this.view = view;
    this.panels = new Map(
      panels.map((name) => [name, new Panel(name, (format) => onDownload(name, format))]),
    );
    this.sliders = new Map(
      editors
        .filter((name) => EDITORS[name].language === "yaml")
        .map((name) => [name, new Sliders((text) => onSlide(name, text))]),
    );
    const made = [...this.panels.values()];
    (this.panels.get("solution") ?? made[0]).controls.append(
      ...[...this.sliders.values()].map(({ element }) => element),
    );
    byId("panels").replaceChildren(...made.map(({ element }) => element));
    byId("shortcuts").replaceChildren(...made.map(({ shortcut }) => shortcut));
    this.inputs.showStatement([]);
  }

  /** Redraws the solution alone, while a slider moves. */
  sketch(state: State): void {
    if (this.easel) void this.sketcher.draw(state, this.easel);
  }

  private get easel(): Easel | undefined {
    const [panel, sliders] = [this.panels.get("solution"), this.sliders.get("problem")];
    return panel && sliders && !sliders.isEmpty ? { panel, sliders } : undefined;
  }

  async refresh(state: State): Promise<void> {
    this.round.abort();
    this.sketcher.stop();
    const round = (this.round = new AbortController());
    const work = announceWork(() => {
      round.abort();
      offer("Cancelled.", "Run again", () => void this.refresh(state));
    });
    try {
      await this.outline(state, round.signal);
      const start = performance.now();
      await this.compute(state, round.signal, work);
      const isQuick = performance.now() - start < QUICK_MILLISECONDS;
      if (this.easel && isQuick) void this.sketcher.rehearse(state, this.easel);
    } catch (error) {
      if (!round.signal.aborted) offer(messageOf(error));
    } finally {
      work.end();
    }
  }

  /** The sliders and the tables' editors, for each file that has been edited. */
  private async outline(state: State, signal: AbortSignal): Promise<void> {
    if (this.sliders.size === 0) this.inputs.showTables([], state);
    for (const [editor, sliders] of this.sliders) {
      const text = state.inputs[editor];
      if (text && text === sliders.text) continue;
      const outline = await this.runner.run("outline", { text }, { signal });
      if (!outline) continue;
      sliders.show(text, outline.constants);
      if (editor !== "scheme") this.inputs.showTables(outline.tableFiles, state);
    }
    if (state.view === "branch")
      this.sliders.get("problem")?.omit(rangeOf(state.inputs.range)?.parameter);
  }

  private async compute(state: State, signal: AbortSignal, work: Work): Promise<void> {
    const messages: string[] = [];
    let statement: readonly Html[] = [];
    for (const [name, panel] of this.panels) {
      const { title } = PANELS[name];
      const onProgress = (step: string): void => work.describe(`${title}: ${step}`);
      work.describe(title);
      try {
        const content = await this.runner.run(
          "panel",
          { state, panel: name },
          { signal, onProgress },
        );
        panel.show(content);
        messages.push(...content.findings);
        if (statement.length === 0 && (statement = content.statement).length > 0)
          this.inputs.showStatement(statement);
      } catch (error) {
        signal.throwIfAborted();
        const message = messageOf(error);
        panel.showError(messages.includes(message) ? "The same error stops this." : message);
        messages.push(message);
      }
      this.inputs.mark(messages);
    }
    this.inputs.showStatement(statement);
  }
}
