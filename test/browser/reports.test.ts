// With SCREENSHOTS=FOLDER, each page is also saved there as a picture.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { problemText, run, scratch } from "../support/cli.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
if (!executablePath)
  throw new Error(
    "Chromium is missing. Install it (apt-get install chromium), or set CHROMIUM to its path.",
  );
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});
afterAll(() => browser.close());

async function opened(name, args) {
  const file = scratch()(`${name}.html`);
  await run(...args, "--report", file);
  const page = await browser.newPage({ viewport: { width: 960, height: 800 }, offline: true });
  const troubles = [];
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  await page.goto(pathToFileURL(file).href);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  expect(troubles).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(960);
  return page;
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
