import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { run, scratch } from "./cli.js";

/** The DOM of the page that a command writes. */
export async function pageOf(...args) {
  const path = scratch()("page.html");
  await run(...args, "--report", path);
  return parseHTML(readFileSync(path, "utf8")).document;
}

export const textsOf = (root, selector) =>
  [...root.querySelectorAll(selector)].map(({ textContent }) => textContent);
