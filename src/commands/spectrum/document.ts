import { counted } from "../../../generator/input-error.js";
import type { Problem } from "../../../generator/problem/problem.js";
import { writtenOf } from "../../../generator/problem/structure.js";
import { roughly } from "../../../numerics/outcome.js";
import { type Block, figure, paragraph } from "../../document/document.js";
import type { Eigenvalues } from "../../study/eigenvalues.js";
import { overlays } from "../solve/overlay.js";
import type { ListedEigenvalue, SpectrumFound, SpectrumResult } from "./result.js";

interface Setting {
  readonly parameter: string;
  readonly scheme: string;
  /** For a stencil scheme. */
  readonly n: number | undefined;
}

const EVIDENCE = {
  count: "Each index is proved by Sturm's count of zeros.",
  meshes: "The indices rest on meshes that agree. No count proves them for this kind of problem.",
  matrix: "The indices are those of the scheme's own matrix.",
};

const ORDERS = {
  rising: [],
  falling: ["There is no lowest eigenvalue, so the indices count from the highest down."],
  nonnegative: [
    "The eigenvalues go on without end on both sides, so the indices count from the least that is not negative. For the others, change the sign of the eigenvalue in the problem.",
  ],
};

/** So many modes are drawn together, and so many eigenvalues make a picture of their own. */
const DRAWN = { modes: 6, leastValues: 3 };
/** A longer list of missing indices is cut short. */
const NAMED_INDICES = 8;

export function spectrumBlocks(
  result: SpectrumResult,
  { driver, outcome }: Eigenvalues,
  problem: Problem,
  { parameter, scheme, n }: Setting,
): Block[] {
  const { eigenvalues } = result;
  const mesh = n === undefined ? "" : ` with n = ${n}`;
  const found = `Found ${counted(eigenvalues.length, "eigenvalue")}${mesh} (${scheme}, ${driver.real.name}).`;
  const modes = (outcome.eigenvalues ?? [])
    .slice(0, DRAWN.modes)
    .map(
      ({ index, value, mode }) =>
        [`${index}: ${roughly(driver.real.toNumber(value))}`, mode] as const,
    );
  const which = modes.length < eigenvalues.length ? `first ${modes.length} ` : "";
  return [
    ...(eigenvalues.length > 0
      ? [paragraph(`${found} ${EVIDENCE[eigenvalues[0].evidence]}`, "good")]
      : []),
    ...(result.status === "failed"
      ? [paragraph(`Not solved: ${result.reason}`, "bad")]
      : [...ORDERS[result.order].map((text) => paragraph(text, "doubtful")), ...shortage(result)]),
    ...(eigenvalues.length > 0 ? [valueTable(eigenvalues, parameter, n !== undefined)] : []),
    ...overlays(
      `The ${which}modes, by index and eigenvalue. The square of each has the integral 1.`,
      modes,
      problem,
      driver,
    ),
    ...valueFigures(eigenvalues, parameter, n !== undefined),
    ...modeTable(eigenvalues, writtenOf(problem).variable),
  ];
}

function shortage({ missing, count = 0, continuum }: SpectrumFound): Block[] {
  if (missing.length === 0) return [];
  const named =
    missing.length > NAMED_INDICES
      ? `${missing[0]}, ${missing[1]}, …, ${missing.at(-1)}`
      : missing.join(", ");
  const subject = missing.length === 1 ? `Index ${named} does` : `Indices ${named} do`;
  const all =
    count === 0
      ? "there is no eigenvalue"
      : `there ${count === 1 ? "is" : "are"} only ${counted(count, "eigenvalue")}`;
  const edge = Number(continuum);
  const rest =
    continuum === undefined
      ? ""
      : Number.isFinite(edge)
        ? ` before the continuous spectrum, which begins at ${roughly(edge)}`
        : " outside the continuous spectrum, which is the whole line";
  return [paragraph(`${subject} not exist: ${all}${rest}.`, "bad")];
}

function valueTable(
  eigenvalues: readonly ListedEigenvalue[],
  parameter: string,
  isStencil: boolean,
): Block {
  const own = isStencil ? ["converged", "relative error"] : ["estimated error", "index by"];
  return {
    kind: "table",
    columns: ["index", parameter, ...own, "multiplicity"],
    rows: eigenvalues.map(({ index, value, converged, errorEstimate, evidence, multiplicity }) => [
      `${index}`,
      value,
      ...(isStencil ? [converged ?? "", errorEstimate ?? ""] : [errorEstimate ?? "", evidence]),
      `${multiplicity}`,
    ]),
  };
}

function valueFigures(
  eigenvalues: readonly ListedEigenvalue[],
  parameter: string,
  isStencil: boolean,
): Block[] {
  if (eigenvalues.length < DRAWN.leastValues) return [];
  const label = isStencil ? "relative error" : parameter;
  const points = eigenvalues.map(
    ({ index, value, errorEstimate }) =>
      [index, Number(isStencil ? errorEstimate : value)] as const,
  );
  return [
    figure(isStencil ? "The scheme's error for each index." : "The eigenvalues.", () => ({
      kind: "plot",
      x: { label: "index" },
      y: { label, log: isStencil },
      curves: [{ name: "", style: "dots", points }],
    })),
  ];
}

function modeTable(eigenvalues: readonly ListedEigenvalue[], variable: string): Block[] {
  const names = Object.keys(eigenvalues.at(0)?.mode?.values ?? {});
  if (names.length === 0) return [];
  const rows = eigenvalues.flatMap(({ index, mode }) =>
    (mode?.x ?? []).map((x, i) => [
      `${index}`,
      x,
      ...names.map((name) => mode?.values[name][i] ?? ""),
    ]),
  );
  return [{ kind: "table", caption: "The modes", columns: ["index", variable, ...names], rows }];
}
