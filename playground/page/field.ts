// One flag of a command: a line of text, or a switch.
import { FIELDS, type FieldName, type FieldSpec } from "../views.js";
import { element } from "./dom.js";

export class Field {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly spec: FieldSpec;

  constructor(name: FieldName, onInput: (text: string) => void) {
    const { label, flag, placeholder } = (this.spec = FIELDS[name] as FieldSpec);
    const isSwitch = placeholder === undefined;
    const input = (this.input = isSwitch
      ? element("input", { name, type: "checkbox" })
      : element("input", { name, placeholder, spellcheck: false, autocapitalize: "off" }));
    input.oninput = () => onInput(isSwitch && !input.checked ? "" : input.value);
    const caption = element("span", {}, `${label} `, element("code", {}, flag));
    this.element = element("label", {}, caption, input);
  }

  show(text: string): void {
    if (this.input.type === "checkbox") this.input.checked = text.trim() !== "";
    else if (this.input.value !== text) this.input.value = text;
  }

  /** A message about a flag begins with it. */
  mark(messages: readonly string[]): void {
    const named = new RegExp(`^${this.spec.flag}\\b`);
    this.input.ariaInvalid = String(messages.some((message) => named.test(message)));
  }
}
