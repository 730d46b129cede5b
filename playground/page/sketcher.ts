// The solution's figure under a moving slider. It has a worker of its own, which no study holds up.
import type { Html, RequestOf } from "../protocol.js";
import type { State } from "../state.js";
import type { Panel } from "./panel.js";
import { Runner } from "./runner.js";
import type { Sliders } from "./sliders.js";

/** Only a search that has gone astray is worth the loss of a warm worker. */
const GRACE_MILLISECONDS = 3000;
/** The engine needs about so many runs to compile the solver and the plotting well. */
const REHEARSALS = 20;
/** A sketch that takes longer than this gains nothing by them. */
const QUICK_MILLISECONDS = 200;

/** Where a sketch goes, and the sliders of the problem. */
export interface Easel {
  readonly panel: Panel;
  readonly sliders: Sliders;
}

export class Sketcher {
  private readonly runner = new Runner(GRACE_MILLISECONDS);
  private drag = new AbortController();
  /** Positions that the slider passes while one is drawn are skipped. */
  private next?: RequestOf<"sketch">;
  private isDrawing = false;
  private rehearsals = 0;

  async draw(state: State, easel: Easel): Promise<void> {
    this.next = requestOf(state, easel);
    this.rehearsals = REHEARSALS;
    if (this.isDrawing) return;
    this.isDrawing = true;
    while (this.next) {
      const request = this.next;
      this.next = undefined;
      const figure = await this.figureOf(request);
      if (figure) easel.panel.showSketch(figure);
    }
    this.isDrawing = false;
  }

  /** Starts the worker and compiles the solver, so that the first move is as quick as the rest. */
  async rehearse(state: State, easel: Easel): Promise<void> {
    const request = requestOf(state, easel);
    let figure = await this.figureOf(request);
    for (let took = 0; figure && took < QUICK_MILLISECONDS && this.rehearsals++ < REHEARSALS;) {
      const start = performance.now();
      figure = await this.figureOf(request);
      took = performance.now() - start;
    }
  }

  stop(): void {
    this.next = undefined;
    this.drag.abort();
    this.drag = new AbortController();
  }

  /** An error is left to the full solve that follows, which reports it. */
  private figureOf(request: RequestOf<"sketch">): Promise<Html | undefined> {
    return this.runner.run("sketch", request, { signal: this.drag.signal }).catch(() => undefined);
  }
}

function requestOf(state: State, { panel, sliders }: Easel): RequestOf<"sketch"> {
  return {
    state: { ...state, inputs: { ...state.inputs, problem: sliders.typed } },
    parameters: sliders.values,
    width: panel.width,
  };
}
