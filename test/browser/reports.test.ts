// With SCREENSHOTS=FOLDER, each page is also saved there as a picture.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { launchChromium } from "../../bench/chromium.js";
import { generate } from "../../src/index.js";
import { problemText, run, scratch } from "../support/cli.js";

const browser = await launchChromium();
afterAll(() => browser.close());

const SCREENS = {
  phone: { width: 360, colorScheme: "dark" },
  wide: { width: 960, colorScheme: "light" },
};

/** Every page must look right on each screen. It is left on the wide one. */
async function opened(name, args) {
  const file = scratch()(`${name}.html`);
  await run(...args, "--report", file);
  const page = await browser.newPage({ offline: true });
  const troubles = [];
  page.on("request", (request) => {
    if (!request.isNavigationRequest() && !request.url().startsWith("data:"))
      troubles.push(request.url());
  });
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  await page.goto(pathToFileURL(file).href);
  for (const [screen, { width, colorScheme }] of Object.entries(SCREENS)) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    if (process.env.SCREENSHOTS) {
      const path = join(process.env.SCREENSHOTS, `${name}-${screen}.png`);
      await page.screenshot({ path, fullPage: true });
    }
    expect(await page.evaluate(flawsOfPage), screen).toEqual([]);
  }
  expect(troubles).toEqual([]);
  return page;
}

/** Runs in the page. */
function flawsOfPage() {
  const flaws = [];
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
  if (document.documentElement.scrollWidth > innerWidth) flaws.push("it is wider than the screen");

  const lightness = (colour) => colour.match(/\d+/g).reduce((sum, part) => sum + part / 765, 0);
  const paper = lightness(getComputedStyle(document.body).backgroundColor);
  if (paper < 0.5 !== matchMedia("(prefers-color-scheme: dark)").matches) flaws.push("wrong paper");
  for (const element of shown("p, h2, td, math"))
    if (Math.abs(lightness(getComputedStyle(element).color) - paper) < 0.4)
      flaws.push(`${element.textContent} is faint`);

  for (const label of shown(".plot text")) {
    const [box, frame] = [label, label.closest("svg")].map((e) => e.getBoundingClientRect());
    if (box.left < frame.left || box.right > frame.right)
      flaws.push(`${label.textContent} is cut off`);
    if (box.height < 12) flaws.push(`${label.textContent} is too small`);
  }

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let text; (text = texts.nextNode());) {
    for (const { 0: number, index } of text.data.matchAll(/\d[\d.]*e-\d+/g)) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + number.length);
      if (range.getClientRects().length > 1) flaws.push(`${number} is broken`);
    }
  }
  return flaws;
}

/** The fonts that the browser really took for the letters and signs of formulas. */
async function mathFonts(page) {
  const session = await page.context().newCDPSession(page);
  const { root } = await session.send("DOM.getDocument");
  await session.send("CSS.enable");
  const selector = "mi, mn, mo, mtext";
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector });
  const used = await Promise.all(
    nodeIds.map((nodeId) => session.send("CSS.getPlatformFontsForNode", { nodeId })),
  );
  const names = used.flatMap(({ fonts }) =>
    fonts.map(({ isCustomFont, familyName }) => (isCustomFont ? "the page's" : familyName)),
  );
  return [...new Set(names)];
}

const MISPRINT =
  "-11/2*u[0] + 9*u[1] - 9/2*u[2] + u[3] - 3*h*u'[0] = h^4*(71/2546*f[0] + 19/35*f[1] + 599/3360*f[2] + f[3]/240 - 9/2240*f[4] + f[5]/1200)";

test.each([
  [
    "derive",
    ["derive", "parametric-spline"],
    { "math mfrac": 20, "math mtable": 3, "svg circle": 10, "svg rect": 50 },
  ],
  ["spline", ["derive", "examples/schemes/trigonometric.yaml"], { "math mfrac": 10 }],
  [
    "audit",
    ["audit", MISPRINT, "--let", "f = u^(4)", "--power", "10"],
    { "math [style*=border]": 1, 'svg circle[fill="#d55e00"]': 1, "p.bad": 1 },
  ],
  ["scheme", ["audit", "exponential-fd-spline"], { "svg path": 4, "p.bad": 1 }],
  [
    "verify",
    [
      "verify",
      "examples/bratu.yaml",
      "--scheme",
      "compact order=4",
      "--scheme",
      "parametric-spline",
      "--digits",
      "30",
    ],
    { "svg [stroke-dasharray]": 2, "svg circle": 10 },
  ],
  ["solve", ["solve", "examples/testset/t10.yaml"], { "figure svg": 2, "svg path": 10, tr: 5 }],
  [
    "sweep",
    ["sweep", "examples/bratu.yaml", "--param", "eta=0.25:3.75:15", "--at", "0.25,0.5"],
    { "svg circle": 28, "td.bad": 1 },
  ],
  [
    "reproduce",
    ["reproduce", "examples/papers/khandelwal-khan-2015", "--table", "1"],
    { "td.good": 5, "td.bad": 1, "svg circle": 15 },
  ],
])("the %s report shows its parts, offline", async (name, args, least) => {
  const page = await opened(name, args);
  for (const [selector, count] of Object.entries(least)) {
    expect(
      await page.locator(selector).filter({ visible: true }).count(),
      selector,
    ).toBeGreaterThanOrEqual(count);
  }
  expect(await mathFonts(page)).toEqual(["the page's"]);
});

test("subscripts hang below the line, primes have a letter's size, and long formulas wrap", async () => {
  const page = await opened("scripts", ["audit", MISPRINT, "--let", "f = u^(4)"]);
  const boxOf = (selector) => page.locator(selector).first().boundingBox();
  const [letter, index] = [await boxOf("msub > mi"), await boxOf("msub > mn")];
  expect(index.y + index.height).toBeGreaterThan(letter.y + 1.2 * letter.height);
  const sizeOf = (selector) =>
    page
      .locator(selector)
      .first()
      .evaluate((element) => parseFloat(getComputedStyle(element).fontSize));
  expect(await sizeOf(".tml-prime")).toBeCloseTo(await sizeOf("math"), 1);

  await page.setViewportSize({ width: SCREENS.phone.width, height: 800 });
  const hidden = await page
    .locator(".formula > div")
    .evaluateAll((all) => all.map(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth));
  expect(Math.max(...hidden)).toBe(0);
});

test("an axis shows all the digits that its values differ in", async () => {
  const page = await opened("warm", ["solve", "test/inputs/reports/warm.yaml"]);
  expect(
    await page.getByText("300.00025").filter({ visible: true }).and(page.locator("text")).count(),
  ).toBe(1);
});

test("markup in a problem's name shows as text", async () => {
  const name = '</title></script><img src=x onerror="alert(1)">';
  const page = await opened("markup", ["solve", problemText("u'' = u", undefined, { name }).text]);
  expect([
    await page.locator("h1").textContent(),
    await page.locator("img, script").count(),
  ]).toEqual([name, 0]);
});

test("a standalone module runs in the browser", async () => {
  const { out } = generate({
    problem: "examples/bratu.yaml",
    standalone: true,
    out: scratch()("bratu.mjs"),
  });
  const page = await browser.newPage();
  await page.addScriptTag({
    type: "module",
    content: `${readFileSync(out, "utf8")}\nglobalThis.bratu = { solve };`,
  });
  await page.waitForFunction("globalThis.bratu");
  expect(await page.evaluate('bratu.solve({ tol: 1e-10 }).evaluate("u", 0.5)')).toBeCloseTo(
    0.1405392144004718,
    10,
  );
});
