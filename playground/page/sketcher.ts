// The solution's figure under a moving slider. It has a worker of its own, which no study holds up.
import type { Html, RequestOf } from "../protocol.js";
import type { State } from "../state.js";
import { Runner } from "./runner.js";
import type { Sliders } from "./sliders.js";

/** Only a search that has gone astray is worth the loss of a warm worker. */
const GRACE_MILLISECONDS = 3000;

export class Sketcher {
  private readonly runner = new Runner(GRACE_MILLISECONDS);
  private readonly show: (figure: Html) => void;
  private drag = new AbortController();
  /** Positions that the slider passes while one is drawn are skipped. */
  private next?: RequestOf<"sketch">;
  private isDrawing = false;

  constructor(show: (figure: Html) => void) {
    this.show = show;
  }

  async draw(state: State, sliders: Sliders): Promise<void> {
    this.next = requestOf(state, sliders);
    if (this.isDrawing) return;
    this.isDrawing = true;
    while (this.next) {
      const request = this.next;
      this.next = undefined;
      const figure = await this.figureOf(request);
      if (figure) this.show(figure);
    }
    this.isDrawing = false;
  }

  /** Starts the worker and compiles the solver, so that the first move is as quick as the rest. */
  rehearse(state: State, sliders: Sliders): void {
    void this.figureOf(requestOf(state, sliders));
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

function requestOf(state: State, { typed, values }: Sliders): RequestOf<"sketch"> {
  return { state: { ...state, inputs: { ...state.inputs, problem: typed } }, parameters: values };
}
