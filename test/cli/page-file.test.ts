// Where --report writes, and what it leaves alone.
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { readPaper } from "../../src/commands/reproduce/paper.js";
import { writeFiles } from "../../src/input/write-file.js";
import { problemText, run, scratch } from "../support/cli.js";

const report = (path) => run("solve", problemText("u'' = u").text, "--report", path);

test.each([
  ["a page", { "real.html": "" }],
  ["a page that is yet to come", {}],
])("a symbolic link to %s is written through", async (_, files) => {
  const path = scratch(files);
  symlinkSync("real.html", path("link.html"));
  expect((await report(path("link.html"))).status).toBe(0);
  expect(lstatSync(path("link.html")).isSymbolicLink()).toBe(true);
  expect(readFileSync(path("real.html"), "utf8")).toContain("Solved with");
});

test("a file that is replaced keeps its permissions", () => {
  const path = scratch({ "private.html": "" })("private.html");
  chmodSync(path, 0o600);
  writeFiles([[path, "new"]]);
  expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", 0o600]);
});

test("a name may be as long as the disk allows, and a longer one is bad input", async () => {
  const path = scratch();
  const longest = "a".repeat(250) + ".html";
  expect((await report(path(longest))).status).toBe(0);
  expect(await report(path(`a${longest}`))).toMatchObject({
    status: 2,
    err: expect.stringContaining("the name is too long"),
  });
  expect(readdirSync(path())).toEqual([longest]);
});

test("if one file cannot be written, none is, and no draft stays", () => {
  const path = scratch({ first: "old" });
  const write = () =>
    writeFiles([
      [path("first"), "new"],
      [path(), "new"],
    ]);
  expect(write).toThrow("it is not a plain file");
  expect([readdirSync(path()), readFileSync(path("first"), "utf8")]).toEqual([["first"], "old"]);
});

test("a folder that cannot be entered is named as the cause", () => {
  const path = scratch();
  const NOBODY = 65534;
  const user = process.geteuid();
  chmodSync(path(), 0);
  // No folder is closed to root.
  if (user === 0) process.seteuid(NOBODY);
  try {
    expect(() => writeFiles([[path("in/page.html"), ""]])).toThrow("permission is denied");
    expect(() => readPaper(path())).toThrow("permission is denied");
  } finally {
    process.seteuid(user);
    chmodSync(path(), 0o700);
  }
});
