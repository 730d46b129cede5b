import { transform } from "sucrase";

/** A comment that is followed by a blank line described a type, which is gone. */
const ORPHANED_COMMENT = /^ *\/\*\*(?:(?!\*\/)[^])*\*\/\n(?=\n)/gm;

/** Emitted TypeScript as readable JavaScript, without the compiler. sucrase leaves a gap for each type. */
export function withoutTypes(text: string): string {
  const { code } = transform(text, { transforms: ["typescript"], disableESTransforms: true });
  return code
    .replace(/ +$/gm, "")
    .replace(ORPHANED_COMMENT, "")
    .replace(/\n{3,}/g, "\n\n");
}
