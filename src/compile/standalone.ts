import { inlined } from "./inline.js";
import { strictest } from "./strictest.js";

/** A module with no imports, all of which compiles under the strictest settings. */
export function standalone(text: string): string {
  return inlined(strictest(text));
}
