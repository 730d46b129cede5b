import type * as MlMatrix from "ml-matrix";
import { requirePackage } from "../../package-files.js";

/** Loaded on first use, so that other commands start without it. */
export const mlMatrix = (): typeof MlMatrix => requirePackage("ml-matrix") as typeof MlMatrix;
