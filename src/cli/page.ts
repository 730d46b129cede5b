// --report: one page that works offline.
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../../generator/input-error.js";
import { render } from "../compile/templates.js";
import type { Block } from "../document/document.js";
import { emptyDom } from "../document/figures.js";
import { asHtml, escaped } from "../document/html.js";
import { DOCUMENT_STYLE } from "../document/style.js";
import { fileError } from "../input/text-file.js";
import { writeFiles } from "../input/write-file.js";

export function writePage(path: string, title: string, blocks: readonly Block[]): void {
  let existing: string;
  try {
    existing = existsSync(path) ? readFileSync(path, "utf8") : "";
  } catch (error) {
    throw fileError("write", path, error);
  }
  if (existing && !existing.includes('<meta name="generator" content="splinegen">')) {
    throw new InputError(
      `${path} exists and is not a report of splinegen, so it is left as it is. Move it, or choose another name.`,
    );
  }
  const body = asHtml(blocks, emptyDom());
  writeFiles([[path, render("report", { title: escaped(title), style: DOCUMENT_STYLE, body })]]);
}
