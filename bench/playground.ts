// The playground's size, the wait for its first result, and that for a redraw after a slider's move.
import { statSync } from "node:fs";
import { loadavg } from "node:os";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { range } from "../generator/lists.js";
import { asText } from "../src/document/text.js";
import { packagePath } from "../src/package-files.js";
import { launchChromium } from "./chromium.js";
import { hardware, median } from "./timing.js";

const PAGE = packagePath("dist", "playground.html");
const OPENINGS = 7;
/** Bratu's problem has a solution up to 3.51. */
const ETAS = range(21, 68).map((step) => step / 20);
/** A new window of Chromium keeps a core busy with its own toolbar for a while. A user's is open already. */
const WINDOW_MILLISECONDS = 3000;
/** As a user would look at the page before reaching for the slider. */
const GLANCE_MILLISECONDS = 1500;

/** Runs in the page: the time at which `isShown` first holds after a change, with the page laid out. */
const WHEN_SHOWN = `
window.whenShown = (isShown) => new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    if (!isShown()) return;
    observer.disconnect();
    document.body.getBoundingClientRect();
    resolve(performance.now());
  });
  observer.observe(document, { childList: true, subtree: true });
});
window.opening = Promise.all(["#derivation math", "#convergence svg"].map(
  (selector) => whenShown(() => document.querySelector(selector))));`;

/** From the slider's event to the new curve, which the browser paints in its next frame. */
function redraw(page: Page, eta: number): Promise<number> {
  return page.evaluate(`(async () => {
    const figure = () => document.querySelector("#solution figure");
    const [before, slider] = [figure(), document.querySelector("#solution [type=range]")];
    const shown = whenShown(() => figure() !== before);
    const start = performance.now();
    slider.value = ${eta};
    slider.dispatchEvent(new Event("input"));
    const milliseconds = (await shown) - start;
    await new Promise(requestAnimationFrame);
    return milliseconds;
  })()`);
}

const browser = await launchChromium();

/** In a new profile each time, so that nothing is cached. */
async function withPage<Result>(measure: (page: Page) => Promise<Result>): Promise<Result> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
  await page.addInitScript(WHEN_SHOWN);
  await page.waitForTimeout(WINDOW_MILLISECONDS);
  await page.goto(pathToFileURL(PAGE).href);
  const result = await measure(page);
  await page.close();
  return result;
}

function redraws(view: string): Promise<number[]> {
  return withPage(async (page) => {
    await page.getByRole("tab", { name: view }).click();
    await page.locator("#solution[data-state=current]").waitFor();
    await page.waitForTimeout(GLANCE_MILLISECONDS);
    const times: number[] = [];
    for (const eta of ETAS) times.push(await redraw(page, eta));
    return times;
  });
}

function row(name: string, values: readonly number[], unit: string, most?: number): string[] {
  const verdict = most === undefined ? "" : median(values) <= most ? "within" : "OVER";
  if (verdict === "OVER") process.exitCode = 1;
  const shown = (value: number): string => `${Math.round(value)} ${unit}`;
  const budget = most === undefined ? "" : shown(most);
  return [name, shown(median(values)), shown(Math.max(...values)), budget, verdict];
}

const [load] = loadavg();
const openings: number[][] = [];
while (openings.length < OPENINGS)
  openings.push(await withPage((page) => page.evaluate<number[]>("opening")));
const [first, last] = [0, 1].map((i) => openings.map((times) => times[i]));
const rows = [
  row("the page's size", [statSync(PAGE).size / 1000], "kB", 3000),
  row("opening to the first result", first, "ms", 1500),
  row("opening to all three results", last, "ms"),
  row("a slider's move: Bratu, Numerov's rule", await redraws("Method"), "ms", 30),
  row("a slider's move: Bratu, to 1e-8", await redraws("Solve"), "ms", 30),
];
const title = `${hardware()}, Chromium ${browser.version()}, load ${load.toFixed(1)}`;
await browser.close();
console.log(
  asText(title, [{ kind: "table", columns: ["", "median", "worst", "budget", ""], rows }]),
);
