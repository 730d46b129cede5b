import { type Block, heading, paragraph } from "../document/document.js";
import { CATALOGUE, FAMILY_NAMES, familyNamed } from "../input/catalogue.js";
import { type ParameterValues, loadProblem, misfit } from "../input/load.js";
import type { Source } from "../input/text-file.js";
import type { Report } from "../report.js";

export interface ListOptions {
  /** List only the families that fit this problem. */
  readonly problem?: Source;
  readonly parameters?: ParameterValues;
}

export interface FamilyListing {
  readonly name: string;
  readonly summary: string;
  readonly fits: string;
  readonly source: string;
  /** Whether `show` prints it. */
  readonly isSchemeFile: boolean;
  readonly options: readonly {
    readonly name: string;
    readonly takes: string;
    readonly default?: string;
    readonly about: string;
  }[];
}

export interface ListResult {
  readonly families: readonly FamilyListing[];
}

export function listReport(options: ListOptions = {}): Report<ListResult> {
  const problem =
    options.problem === undefined ? undefined : loadProblem(options.problem, options.parameters);
  const families = FAMILY_NAMES.map(familyNamed)
    .filter((family) => !problem || !misfit(family, problem))
    .map(({ name, summary, fits, source, options }) => ({
      name,
      summary,
      fits,
      source,
      isSchemeFile: CATALOGUE.includes(name),
      options: Object.entries(options).map(([option, { takes, fallback, about }]) => ({
        name: option,
        takes,
        default: fallback,
        about,
      })),
    }));
  const title = problem ? `Families that fit ${problem.name ?? "this problem"}` : "Families";
  return { result: { families }, ok: true, title, blocks: () => families.flatMap(familyBlocks) };
}

function familyBlocks({
  name,
  summary,
  fits,
  source,
  isSchemeFile,
  options,
}: FamilyListing): Block[] {
  return [
    heading(`${name} (${source})`),
    paragraph(`  ${summary}.`),
    paragraph(`  Fits ${fits}.`),
    ...options.map((option) =>
      paragraph(
        `  --set ${option.name}=${option.default ?? "…"}: ${option.about} (${option.takes})`,
      ),
    ),
    ...(isSchemeFile ? [paragraph(`  Its file: splinegen show ${name}`)] : []),
  ];
}
