// What reaches the terminal, and how.
import { expect, test } from "vitest";
import { progressLine } from "../../src/cli/terminal.js";

test("on a terminal, progress rewrites one line and then clears it", () => {
  let shown = "";
  const progress = progressLine({ err: (text) => (shown += text), interactive: true });
  progress(1, 4, "n = 8");
  progress.clear();
  expect(shown).toBe("\r\x1b[K1 of 4 done; n = 8\r\x1b[K");
});
