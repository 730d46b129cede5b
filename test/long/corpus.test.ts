import { test } from "vitest";
import { PAPERS, expectCellsToMatch } from "../support/corpus.js";

test.each(PAPERS)("every cell of %s matches the independent computation", (paper) => {
  expectCellsToMatch(paper);
});
