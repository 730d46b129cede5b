// The dialog of examples, which typing narrows down.
import type { Example, Shelf } from "../protocol.js";
import type { ViewName } from "../views.js";
import { byId, element } from "./dom.js";

/** The examples of the present view come first. */
export function openGallery(
  all: readonly Shelf[],
  view: ViewName,
  choose: (example: Example) => void,
): void {
  const rank = ({ examples }: Shelf): number => (examples[0]?.view === view ? 0 : 1);
  const shelves = all.toSorted((a, b) => rank(a) - rank(b));
  const dialog = byId<HTMLDialogElement>("gallery");
  const search = byId<HTMLInputElement>("gallery-search");
  const card = (example: Example): HTMLElement => {
    const onclick = (): void => {
      dialog.close();
      choose(example);
    };
    const { title, about } = example;
    return element("button", { onclick }, element("b", {}, title), element("span", {}, about));
  };
  const list = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    const sections = shelves.flatMap(({ title, examples }) => {
      const found = examples.filter((example) => {
        const text = `${title} ${example.title} ${example.about}`.toLowerCase();
        return words.every((word) => text.includes(word));
      });
      return found.length > 0
        ? element("section", {}, element("h3", {}, title), ...found.map(card))
        : [];
    });
    byId("shelves").replaceChildren(...(sections.length > 0 ? sections : ["No example matches."]));
  };
  search.oninput = list;
  search.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    byId("shelves").querySelector("button")?.click();
  };
  // Only the backdrop belongs to the dialog itself.
  dialog.onclick = ({ target }) => {
    if (target === dialog) dialog.close();
  };
  search.value = "";
  list();
  dialog.showModal();
  byId("shelves").scrollTop = 0;
}
