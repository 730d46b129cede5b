// A slider for each constant of one file. It rewrites the number, so the text stays the whole truth.
import type { Constant } from "splinegen/browser";
import { element } from "./dom.js";
import { scaleAround } from "./slider-scale.js";

export class Sliders {
  readonly element = element("fieldset", { className: "sliders" });
  /** The file as it was typed, before any slider moved. */
  typed = "";
  private constants: readonly Constant[] = [];
  private readonly moved = new Map<string, string>();
  private readonly onMove: (text: string) => void;

  constructor(onMove: (text: string) => void) {
    this.onMove = onMove;
  }

  /** The new values of those that have moved. */
  get values(): Record<string, string> {
    return Object.fromEntries(this.moved);
  }

  /** The file with those values. */
  get text(): string {
    return this.constants.reduceRight((text, { name, from, to }) => {
      const value = this.moved.get(name);
      return value === undefined ? text : text.slice(0, from) + value + text.slice(to);
    }, this.typed);
  }

  get isEmpty(): boolean {
    return this.constants.length === 0;
  }

  /** They stand for places in one text, and so must not move while the editor has another. */
  follow(text: string): void {
    this.element.disabled = text !== this.text;
  }

  /** A parameter that the command itself varies has no use for one. */
  omit(name: string | undefined): void {
    for (const label of this.element.querySelectorAll("label"))
      label.hidden = label.firstChild?.textContent === name;
  }

  show(typed: string, constants: readonly Constant[]): void {
    this.typed = typed;
    this.constants = constants;
    this.moved.clear();
    this.element.disabled = false;
    this.element.replaceChildren(...constants.map((constant) => this.slider(constant)));
  }

  private slider({ name, value, from, to }: Constant): HTMLElement {
    const { min, max, step, start, valueAt } = scaleAround(value);
    const written = this.typed.slice(from, to);
    const reading = element("span", { ariaHidden: "true" }, written);
    const input = element("input", { type: "range", ariaLabel: name, ariaValueText: written });
    Object.assign(input, { min, max, step, value: start });
    input.oninput = () => {
      reading.textContent = input.ariaValueText = valueAt(input.valueAsNumber);
      this.moved.set(name, reading.textContent);
      this.onMove(this.text);
    };
    return element("label", {}, element("span", {}, name), input, reading);
  }
}
