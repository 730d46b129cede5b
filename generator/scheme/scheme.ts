import { ENDS } from "../problem/problem.js";
import type { Role } from "../weights/frame.js";
import type { BasisScheme } from "./basis.js";
import type { Exhibit, Instability, SchemeFacts, Stated } from "./description.js";
import type { ElementScheme } from "./element.js";
import type { StencilScheme } from "./stencil.js";

/** A method, derived for the structure of one problem. Each kind has its emitter. */
export type Scheme = StencilScheme | ElementScheme | BasisScheme;

export type { Exhibit, Instability, Role, SchemeFacts, Stated };

/** Whether the scheme can choose its own mesh for a tolerance. */
export function isAdaptive(scheme: Scheme): boolean {
  return scheme.kind === "element" && scheme.adaptive;
}

export function endRowCounts({ relations }: SchemeFacts): number[] {
  return ENDS.map((end) => relations.filter(({ role }) => role === end).length);
}
