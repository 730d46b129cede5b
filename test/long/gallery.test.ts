import { expect, test } from "vitest";
import { list } from "../../src/index.js";
import { headlines, opened } from "../browser/playground-page.js";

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
