import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import {
  downloaded,
  editor,
  headlines,
  linkTo,
  marked,
  opened,
  paste,
  photograph,
  showView,
  textIn,
} from "./playground-page.js";

const BRATU = readFileSync("examples/bratu.yaml", "utf8");
/** u(1/2) with eta = 2, from the exact solution. */
const BRATU_AT_TWO = 0.328952421341;
/** In each view of the opening examples. The fold is Bratu's, and the eigenvalue is Mathieu's b₁(1). */
const SHOWN = {
  Method: "confirms the derived order 4",
  Solve: "Solved with",
  Search: "Found 2 solutions",
  Branch: "A fold at eta = 3.513830719",
  Spectrum: "-0.110248816",
  Audit: "Repair 1",
};

test("an edited weight changes the order, and a link shares that", async () => {
  const page = await opened();
  expect(await headlines(page)).toEqual(["order 4", "error ≈ 4.5e-8", "observed order 4.00"]);
  expect(await page.locator("#derivation mfrac").allTextContents()).toContain("1240");

  await paste(page, "Scheme", (await textIn(page, "Scheme")).replace("1/12*", "1/6*"));
  const edited = await headlines(page);
  expect(edited).toEqual(["order 2", "error ≈ 5.7e-5", "observed order 2.00"]);

  await showView(page, "Audit");
  await paste(page, "Formulas or manuscript", "u[1] - u[0] = h*u'[0]");
  await showView(page, "Method");
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("It holds the inputs of this view").waitFor();
  const other = await opened(new URL(page.url()).hash);
  expect(await headlines(other)).toEqual(edited);
  // What another view holds is not in the link, but it outlasts a reload.
  await page.reload();
  for (const each of [page, other]) await showView(each, "Audit");
  expect(await textIn(page, "Formulas or manuscript")).toContain("u[1] - u[0]");
  expect(await textIn(other, "Formulas or manuscript")).not.toContain("u[1] - u[0]");
});

test("a slider redraws the solution, and the downloads are for its value", async () => {
  const page = await opened(linkTo({ view: "solve" }));
  await headlines(page);
  const curve = () => page.locator("#solution .plot > svg").first().textContent();
  const before = await curve();
  await page.evaluate(`new MutationObserver(() => (window.wasDisabled = true))
    .observe(document.querySelector(".sliders"), { attributeFilter: ["disabled"] })`);
  // While the slider never rests, only a sketch can redraw the curve.
  await page.waitForFunction(`{
    const slider = document.querySelector("[type=range]");
    const isSketched = document.querySelector("[data-state=sketched]") !== null;
    for (const value of ["3.05", "3"]) {
      slider.value = value;
      slider.dispatchEvent(new Event("input"));
    }
    isSketched;
  }`);
  const dragged = await curve();
  await page.getByRole("slider", { name: "eta" }).fill("1.95");
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => textIn(page, "Problem"), { timeout: 30_000 }).toContain("eta: 2\n");
  await headlines(page);
  expect(new Set([before, dragged, await curve()]).size).toBe(3);
  expect(await page.evaluate("window.wasDisabled"), "a drag was broken off").toBeUndefined();

  const command = ["solve", "examples/bratu.yaml", "--param", "eta=2", "--format", "csv"];
  const cells = (csv) => csv.trim().split(/[,\n]/);
  const [ours, theirs] = [await downloaded(page, "solution", "CSV"), await run(...command)];
  // The two engines may round exp differently.
  expect(cells(ours.text).map((cell) => Number(cell) || cell)).toEqual(
    cells(theirs.out).map((cell) => (Number(cell) ? expect.closeTo(Number(cell), 13) : cell)),
  );
  expect((await downloaded(page, "solution", "LaTeX")).text).toContain("0.32895242");

  const { path } = await downloaded(page, "solution", "JavaScript solver");
  const program = `import { solve } from "${pathToFileURL(path)}";
    console.log(solve({ tol: 1e-12 }).evaluate("u", 0.5));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program]);
  expect(Number(printed)).toBeCloseTo(BRATU_AT_TWO, 11);
});

test("a slip in a pasted formula or manuscript is marked and repaired", async () => {
  const page = await opened(linkTo({ view: "audit" }));
  expect(await headlines(page)).toEqual(["1 wrong, 1 holds"]);
  expect((await marked(page)).join("")).toContain("4m_i");

  const slip =
    "y_{i-1} - 2y_i + y_{i+1} =\n\\frac{h^2}{12}(y''_{i-1} + 8y''_i + y''_{i+1}) + O(h^6)";
  await paste(page, "Formulas or manuscript", slip);
  expect(await headlines(page)).toEqual(["1 wrong"]);
  expect(await page.locator("#audit").innerText()).toMatch(/Repair 1:.*8.* should be .*10/);
});

test("a long run is cancelled, and the page works on", async () => {
  const inputs = { scheme: "gauss-collocation", set: "k=40", n: "2000", digits: "300" };
  const page = await opened(linkTo({ view: "method", inputs }));
  await page.getByText("Solution…").waitFor();
  const [worker] = page.workers();
  const ended = new Promise((resolve) => worker.once("close", resolve));
  await page.getByRole("button", { name: "Cancel" }).click();
  await ended;
  await page.getByRole("button", { name: "Run again" }).waitFor();

  for (const [name, text] of Object.entries({ set: "k=1", n: "8", digits: "" }))
    await page.locator(`input[name=${name}]`).fill(text);
  expect((await headlines(page)).at(-1)).toBe("observed order 2.00");
});

test("bad input is marked where it is, and mending it clears the mark", async () => {
  const page = await opened(linkTo({ view: "method", inputs: { n: "1e9" } }));
  await headlines(page);
  expect(await page.locator("[aria-invalid=true]").getAttribute("name")).toBe("n");
  await page.locator("input[name=n]").fill("16");

  await paste(page, "Problem", BRATU.replace("exp(u)", "exq(u)"));
  expect(await headlines(page)).toEqual(["order 4", "no result", "no result"]);
  expect(await marked(page)).toEqual(["exq"]);
  await photograph(page, "playground-error");
  await editor(page, "Problem").press("ControlOrMeta+z");
  expect(await headlines(page)).not.toContain("no result");
  expect(await marked(page)).toEqual([]);

  await showView(page, "Solve");
  await paste(page, "Problem", readFileSync("examples/trades/furnace-wall.yaml", "utf8"));
  await paste(page, "furnace-wall.csv", "T,k\n300,1\n500,two\n");
  await headlines(page);
  expect(await marked(page)).toEqual(["500,two"]);
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: "Open a file as furnace-wall.csv" }).click(),
  ]);
  const table = readFileSync("examples/trades/furnace-wall.csv", "utf8");
  const buffer = Buffer.from(`\ufeff${table.replaceAll("\n", "\r\n")}`, "utf16le");
  await chooser.setFiles({ name: "sheet.csv", mimeType: "text/csv", buffer });
  await page.getByText(/^Solved with/).waitFor();
});

test("text from a link stays text, and a damaged link says so", async () => {
  const markup = '</script><img src=x onerror="alert(1)">*/ process.exit(1) //';
  const name = `name: ${JSON.stringify(markup)}\n`;
  const inputs = {
    scheme: `${name}solves: u'' = f\nspline: [1, x, x^2, x^3]`,
    problem: BRATU.replace(/.*\n/, name),
    ["__proto__"]: markup,
    n: 7,
  };
  const page = await opened(linkTo({ view: "method", inputs }));
  await headlines(page);
  expect(await page.locator("#solution").innerText()).toContain(`n = 16 (${markup}`);
  const { text } = await downloaded(page, "solution", "JavaScript solver");
  const lines = text.split("\n").filter((line) => line.includes("process.exit"));
  expect(lines.map((line) => line.slice(0, 3))).toEqual(["// ", "// "]);

  const follow = (hash) => page.evaluate(`location.hash = "${hash}"`);
  const formulas = `\\[ u_{i+1} - u_i = 2h u'_i \\label{${markup}} \\]\n\\[ \\href{javascript:alert(1)}{u_1} = h \\]`;
  await follow(linkTo({ view: "audit", inputs: { formulas } }));
  await page.locator("#audit").getByText("onerror").first().waitFor();
  expect(await page.locator("main :is(img:not(.cm-widgetBuffer), script, [href])").count()).toBe(0);

  const whole = linkTo({ view: "solve", inputs: { problem: BRATU } });
  const bomb = linkTo({ view: "solve", inputs: { problem: " ".repeat(2e7) } });
  for (const hash of [whole.slice(0, -20), bomb, linkTo({ view: "constructor" })]) {
    await follow(hash);
    await page.getByText("This link is damaged").waitFor();
    await page.getByRole("button", { name: "Close" }).click();
  }
});

test("the keyboard alone chooses a view and an example, and Back returns", async () => {
  const page = await opened();
  await headlines(page);
  for (const key of ["Tab", "ArrowRight", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("dialog").waitFor();
  await photograph(page, "playground-gallery");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  await page.keyboard.press("Enter");
  await page.getByRole("dialog").waitFor();
  await page.keyboard.type("furnace");
  await page.keyboard.press("Enter");
  await editor(page, "furnace-wall.csv").waitFor();
  expect(await headlines(page)).toEqual([expect.stringMatching(/^error ≈/)]);

  await editor(page, "furnace-wall.csv").press("Tab");
  expect(await page.evaluate("document.activeElement.name")).toBe("tol");
  await page.goBack();
  await page.getByRole("slider", { name: "eta" }).waitFor();
});

test("every view has a result that fits the screen: wide, dark, and on a phone", async () => {
  const page = await opened();
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const overflow = `Math.max(...[document.documentElement, ...document.querySelectorAll("#inputs, #panels")]
    .map((box) => box.scrollWidth - box.clientWidth))`;
  const backgrounds = new Set();
  expect(await page.getByRole("tab").allTextContents()).toEqual(Object.keys(SHOWN));
  for (const [view, text] of Object.entries(SHOWN)) {
    await showView(page, view);
    await headlines(page);
    expect(await page.locator("#panels").innerText()).toContain(text);
    for (const [look, width, colorScheme] of [
      ["wide", 1440, "light"],
      ["dark", 1024, "dark"],
      ["narrow", 360, "light"],
    ]) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ colorScheme });
      backgrounds.add(await background());
      await photograph(page, `playground-${view}-${look}`);
      expect(await page.evaluate(overflow), `${view}, ${look}`).toBe(0);
      expect(await page.locator(".panel :is(math, figure):visible").count()).toBeGreaterThan(0);
    }
  }
  expect(backgrounds.size).toBe(2);
});
