import { InputError, suggestion } from "../../generator/input-error.js";
import { CATALOGUE, FAMILY_NAMES, catalogueText } from "../input/catalogue.js";

export interface ShowResult {
  readonly name: string;
  /** The scheme file, to copy and vary. */
  readonly text: string;
}

export function showFile(name: string): ShowResult {
  if (CATALOGUE.includes(name)) return { name, text: catalogueText(name) };
  throw new InputError(
    FAMILY_NAMES.includes(name)
      ? `${name} is a function of its options, so no scheme file states it. "splinegen derive ${name}" shows its formulas.`
      : `The catalogue has no "${name}".${suggestion(name, FAMILY_NAMES) || ' "splinegen list" shows what it has.'}`,
  );
}
