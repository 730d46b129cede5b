// One result. While it is out of date or its input is at fault, the last good one stays, faded.
import type { Headline, Html, PanelContent } from "../protocol.js";
import { DOWNLOADS, type DownloadName, PANELS, type PanelName } from "../views.js";
import { button, element } from "./dom.js";
import { Sections } from "./sections.js";

export class Panel {
  readonly element: HTMLElement;
  /** Above the result, so that they keep their place whatever it is. */
  readonly controls = element("div");
  /** The headline once more, for a screen on which the inputs push the panel out of sight. */
  readonly shortcut = button("", () => this.element.scrollIntoView());
  private readonly headline = element("output", { className: "headline" });
  private readonly error = element("p", { className: "error", role: "alert", hidden: true });
  private readonly sections = new Sections();
  private readonly summary = element("summary");
  private readonly foldedSections = new Sections();
  private readonly folded = element("details", { hidden: true });

  constructor(name: PanelName, onDownload: (format: DownloadName) => void) {
    const { title, downloads } = PANELS[name];
    const buttons = downloads.map((format) =>
      button(DOWNLOADS[format].label, () => onDownload(format)),
    );
    this.folded.append(this.summary, this.foldedSections.element);
    this.element = element(
      "section",
      { id: name, className: "panel", ariaLabel: title },
      element("header", {}, element("h2", {}, title), this.headline),
      this.controls,
      this.error,
      this.sections.element,
      this.folded,
      element("footer", {}, element("span", {}, "Download"), ...buttons),
    );
    this.shortcut.className = "headline";
    this.expire();
  }

  get width(): number {
    return this.sections.element.clientWidth;
  }

  expire(): void {
    this.element.dataset.state = "stale";
  }

  /** The leading figure alone is up to date. */
  showSketch(figure: Html): void {
    this.element.dataset.state = "sketched";
    this.sections.replace(0, figure);
  }

  show({ headline, sections, folded }: PanelContent): void {
    this.element.dataset.state = "current";
    this.showHeadline(headline);
    this.error.hidden = true;
    this.sections.show(sections);
    this.folded.hidden = !folded?.sections.length;
    this.summary.textContent = folded?.summary ?? "";
    this.foldedSections.show(folded?.sections ?? []);
  }

  showError(message: string): void {
    this.element.dataset.state = "failed";
    this.showHeadline({ text: "no result", mark: "doubtful" });
    this.error.hidden = false;
    this.error.textContent = message;
  }

  private showHeadline({ text, mark }: Headline): void {
    for (const place of [this.headline, this.shortcut]) {
      place.textContent = text;
      place.dataset.mark = mark ?? "plain";
    }
  }
}
