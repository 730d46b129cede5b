// The built-in methods: those written in TypeScript, and the scheme files of catalogue/.
import texts from "#built/catalogue";
import { host } from "#host";
import type { Family } from "../../generator/families/family.js";
import { CODED_FAMILIES } from "../../generator/families/index.js";
import { schemeFileMethod } from "../../generator/scheme-file/method.js";
import { readSchemeFamily } from "../../generator/scheme-file/variants.js";

const OF_PAPERS = [
  "exponential-spline",
  "midknot-spline",
  "offstep-spline",
  "exponential-fd-spline",
  "second-order-split",
  "third-order-split",
  "quintic-spline",
];

/** These names once meant a user's file, so such a file still comes first. */
const CLASSICAL = [
  "corrected-slopes",
  "half-step",
  "off-step-six",
  "mirk-four",
  "obrechkoff",
  "combined-compact",
  "extrapolated-collocation",
  "geometric-mesh",
  "shishkin-mesh",
  "fitted-numerov",
  "fitting-factor",
  "singular-operator",
];

export const CATALOGUE: readonly string[] = [...OF_PAPERS, ...CLASSICAL];

/** In the order in which they are listed: the papers' stencils follow the coded ones. */
export const FAMILY_NAMES: readonly string[] = [
  ...CODED_FAMILIES.flatMap(({ name }) =>
    name === "parametric-spline" ? [name, ...OF_PAPERS] : [name],
  ),
  ...CLASSICAL,
];

export function catalogueText(name: string): string {
  return texts[name];
}

const loaded = new Map<string, Family>(CODED_FAMILIES.map((family) => [family.name, family]));

/** One of `FAMILY_NAMES`. A file is read when it is first asked for. */
export function familyNamed(name: string): Family {
  const family = loaded.get(name) ?? schemeFileMethod(readSchemeFamily(catalogueText(name), name));
  loaded.set(name, family);
  return family;
}

/** `path` is the file that the name would otherwise mean. */
export function isFamilyName(source: unknown, path = source): boolean {
  if (typeof source !== "string" || !FAMILY_NAMES.includes(source)) return false;
  return !CLASSICAL.includes(source) || host.files.kindOf(String(path)) !== "file";
}
