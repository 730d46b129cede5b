// The dialog of examples, which typing narrows down.
import type { Example, Shelf } from "../protocol.js";
import { byId, element } from "./dom.js";

export function openGallery(shelves: readonly Shelf[], choose: (example: Example) => void): void {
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
  dialog.onclick = ({ target }) => target === dialog && dialog.close();
  search.value = "";
  list();
  dialog.showModal();
}
