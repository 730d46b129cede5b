import { test } from "vitest";

/** `npm test` takes a sample of the costly cases, and `npm run test:long` all of them. */
export const quickOrLong = (quick, long) => (process.env.LONG_TESTS ? long : quick);

/** Rows of a table that only the long run has. */
export const longOnly = (...rows) => quickOrLong([], rows);

/** A whole test that only the long run has. */
export const longTest = quickOrLong(() => undefined, test);
