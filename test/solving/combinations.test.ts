import { test } from "vitest";
import { drawCombinations, expectDerivedOrder } from "../support/combinations.js";

test.each(drawCombinations(6, 5))(
  "$label: the derived order shows, and the Jacobian is right",
  expectDerivedOrder,
);
