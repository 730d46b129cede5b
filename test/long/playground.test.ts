import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { list } from "../../src/index.js";
import { downloaded, headlines, linkTo, opened } from "../browser/playground-page.js";

/** These are there to show what is said of a problem with no solution. */
const UNSOLVABLE = ["Heated rod with a prime left out", "Bratu's problem at lambda = 4"];

test("every example of the playground gives its results", async () => {
  const page = await opened();
  const cards = page.locator("#shelves button");
  const browse = async () => {
    await page.getByRole("button", { name: "Examples" }).click();
    await page.getByRole("dialog").waitFor();
    return cards.allTextContents();
  };
  const examples = await browse();
  expect(await cards.locator("b").allTextContents()).toEqual(
    expect.arrayContaining(list().families.map(({ name }) => name)),
  );
  await page.keyboard.press("Escape");
  const failures = [];
  for (const example of examples) {
    await cards.nth((await browse()).indexOf(example)).click();
    const shown = await headlines(page);
    const isAudit = (await page.locator("#audit").count()) > 0;
    const bad = isAudit ? 0 : await page.locator(".panel .headline[data-mark=bad]").count();
    if (bad > 0 || shown.includes("no result")) failures.push(example);
  }
  expect(failures).toEqual(UNSOLVABLE.map((name) => expect.stringContaining(name)));
});

test.each([
  ["search", "solutions", "solveAll().solutions.length", 2],
  [
    "branch",
    "branch",
    'branch({ from: 0.1, to: 4, measure: (u) => u.evaluate("u", 0.5) }).events[0].parameter',
    3.513830719125161,
  ],
  ["spectrum", "spectrum", "spectrum({ index: [0] }).eigenvalues[0].value", -0.110248816992095],
])("the solver from the view %s has that view's function", async (view, panel, call, expected) => {
  const page = await opened(linkTo({ view }));
  await headlines(page);
  const { path } = await downloaded(page, panel, "JavaScript solver");
  const program = `import * as solver from "${pathToFileURL(path)}"; console.log(solver.${call});`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program]);
  expect(Number(printed)).toBeCloseTo(expected, 9);
});
