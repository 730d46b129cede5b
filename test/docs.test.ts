// The manual is run page by page, in a scratch project that has splinegen installed.
// A block with a title is written to that file, and if it is TypeScript it is run, and must print its
// trailing comments. A console block's commands must print the lines after them, where … is any text.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { list } from "../src/index.js";
import { run, scratch } from "./support/cli.js";

const ROOT = process.cwd();
const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function enterProject() {
  const path = scratch({ "package.json": '{"type": "module"}' });
  mkdirSync(path("node_modules"));
  symlinkSync(ROOT, path("node_modules/splinegen"));
  symlinkSync(join(ROOT, "examples"), path("examples"));
  process.chdir(path());
  onTestFinished(() => process.chdir(ROOT));
}

function patternOf(shown) {
  const parts = shown.trim().split(/\s*…\s*/);
  return new RegExp(parts.map((part) => part.replace(/[^\w\s]/g, "\\$&")).join("[^]*"));
}

async function expectCommand(line, shown = "") {
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(
    (match) => match[1] ?? match[2] ?? match[3],
  );
  const { out, err, status } = await run(...words.slice(words.indexOf("splinegen") + 1));
  expect(out + err, line).toMatch(patternOf(shown));
  // Only a command whose output is shown may end in a negative finding or an error.
  const worst = shown.startsWith("error") ? 2 : shown.trim() ? 1 : 0;
  expect(status, `${line}\n${err}`).toBeLessThanOrEqual(worst);
}

function expectProgram(file, code) {
  buildSync({
    entryPoints: [file],
    absWorkingDir: process.cwd(),
    outfile: "program.js",
    bundle: true,
    format: "esm",
    packages: "external",
  });
  const printed = execFileSync(process.execPath, ["program.js"], { encoding: "utf8" });
  const shown = [...code.matchAll(/; \/\/ (.*)/g)].map(([, comment]) =>
    expect.stringMatching(patternOf(comment)),
  );
  expect(printed.trim().split("\n")).toEqual(shown);
}

test.each(PAGES)("the links and examples of %s work", async (page) => {
  const text = readFileSync(page, "utf8");
  const links = [...text.matchAll(/\]\(([^)#]+)[^)]*\)/g)].map(([, link]) =>
    join(dirname(page), link),
  );
  expect(links.filter((link) => !existsSync(link))).toEqual([]);

  enterProject();
  for (const [, language, title, body] of text.matchAll(
    /^```(\w+)(?: title="(.*)")?\n([^]*?)^```/gm,
  )) {
    if (title) writeFileSync(title, body);
    if (language === "ts") expectProgram(title, body);
    if (language !== "console") continue;
    for (const step of body.split(/^\$ /m).slice(1)) {
      const [line, ...shown] = step.split("\n");
      await expectCommand(line, shown.join("\n"));
    }
  }
});

test.each([
  "derive",
  "generate",
  "solve",
  "spectrum",
  "branch",
  "verify",
  "audit",
  "reproduce",
  "sweep",
  "list",
  "show",
])("the example in the help of %s works", async (command) => {
  const [, example] = /Example:\n\s+(.*)/.exec((await run(command, "--help")).out);
  enterProject();
  await expectCommand(example, command === "audit" ? "Repair 1" : "");
});

test("the table of families has each one with its options", () => {
  const rows = readFileSync("docs/families.md", "utf8").split("\n");
  for (const { name, options } of list().families) {
    const cell = rows.find((row) => row.startsWith(`| \`${name}\``)).split("|")[3];
    expect(cell.match(/[\w-]+/g) ?? [], name).toEqual(options.map((option) => option.name));
  }
});
