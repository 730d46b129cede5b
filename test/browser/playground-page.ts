// The playground as a user has it: written by the command, and opened from disk with the network off.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "../../bench/chromium.js";
import { run, scratch } from "../support/cli.js";

const browser = await launchChromium();
afterAll(() => browser.close());

export const linkTo = (preset) => `#${deflateSync(JSON.stringify(preset)).toString("base64url")}`;

/** The test fails if the page asks for anything, logs anything, or throws. */
export async function opened(hash = "", options = {}) {
  const file = scratch()("page.html");
  expect((await run("playground", "--out", file)).status).toBe(0);
  const viewport = { width: 1440, height: 900 };
  const page = await browser.newPage({ viewport, offline: true, ...options });
  const troubles = [];
  page.on("request", (request) => {
    if (!request.isNavigationRequest() && !request.url().startsWith("blob:"))
      troubles.push(request.url());
  });
  page.on("console", (message) => troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  onTestFinished(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(pathToFileURL(file).href + hash);
  // The page sets itself up once its first worker has started.
  await page.locator(".panel").first().waitFor();
  return page;
}

/** Of every panel, once none is out of date. */
export async function headlines(page) {
  await page.waitForFunction(
    'document.querySelector(".panel") && !document.querySelector("[data-state=stale], [data-state=sketched]")',
  );
  return page.locator(".panel .headline").allTextContents();
}

export const editor = (page, name) => page.getByRole("textbox", { name, exact: true });
export const textIn = (page, name) => editor(page, name).innerText();
export const marked = (page) => page.locator(".cm-lintRange-error").allTextContents();
export const showView = (page, name) => page.getByRole("tab", { name, exact: true }).click();

export async function paste(page, name, text) {
  await editor(page, name).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** The saved file's path and text. */
export async function downloaded(page, panel, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.locator(`#${panel}`).getByRole("button", { name }).click(),
  ]);
  const path = scratch()(download.suggestedFilename());
  await download.saveAs(path);
  return { path, text: readFileSync(path, "utf8") };
}

/** Only with SCREENSHOTS=FOLDER. */
export async function photograph(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}
