import { VIEWS, type ViewName, namesOf } from "../views.js";
import { button, byId } from "./dom.js";

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Fills the bar of views, and returns the function that shows which is chosen. */
export function viewTabs(choose: (view: ViewName) => void): (view: ViewName) => void {
  const names = namesOf(VIEWS);
  const tabs = names.map((name, i) => {
    const tab = button(VIEWS[name].title, () => choose(name));
    tab.role = "tab";
    tab.onkeydown = ({ key }) => {
      if (!Object.hasOwn(STEPS, key)) return;
      const next = tabs.at((i + STEPS[key]) % tabs.length);
      next?.focus();
      next?.click();
    };
    return tab;
  });
  byId("views").append(...tabs);
  return (view) => {
    byId("view").dataset.view = view;
    byId("view").ariaLabel = VIEWS[view].title;
    tabs.forEach((tab, i) => {
      tab.ariaSelected = String(names[i] === view);
      tab.tabIndex = names[i] === view ? 0 : -1;
    });
  };
}
