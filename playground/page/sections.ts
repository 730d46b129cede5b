import type { Html } from "../protocol.js";
import { element } from "./dom.js";

/** Characters of HTML that are put in at once. The page answers the user between two such batches. */
const BATCH_LENGTH = 100_000;

/** A document on the page. Blocks that have not changed stay in place. */
export class Sections {
  readonly element = element("div", { className: "document" });
  private readonly shown: Html[] = [];
  private rest?: ReturnType<typeof setTimeout>;

  show(sections: readonly Html[]): void {
    clearTimeout(this.rest);
    for (const child of [...this.element.children].slice(sections.length)) child.remove();
    this.shown.splice(sections.length);
    let length = 0;
    for (const [i, html] of sections.entries()) {
      if (html === this.shown[i]) continue;
      if (length > BATCH_LENGTH) {
        this.rest = setTimeout(() => this.show(sections));
        return;
      }
      this.replace(i, html);
      length += html.length;
    }
  }

  replace(i: number, html: Html): void {
    const section = this.element.children[i] ?? this.element.appendChild(element("div"));
    section.innerHTML = this.shown[i] = html;
  }
}
