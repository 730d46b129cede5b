// The result of a study over a parameter, and its table, words and plot.
import type { Failure } from "../../../numerics/outcome.js";
import {
  type Block,
  type Cell,
  type Curve,
  type Mark,
  figure,
  paragraph,
} from "../../document/document.js";
import type { Reference } from "../../study/nodal-errors.js";
import type { UniformVerdict } from "../../study/uniform-verdict.js";

export interface UniformCell {
  readonly n: number;
  /** Null if a solve failed. */
  readonly error: string | null;
  /** From this n to the next. */
  readonly order: string | null;
  readonly failure?: Pick<Failure, "cause" | "reason">;
  readonly note?: string;
}

export interface UniformScheme {
  readonly scheme: string;
  /** On the values and meshes tried. Only "failed" is a negative finding. */
  readonly status: "uniform" | "not uniform" | "inconclusive" | "failed";
  /** As derived, for a fixed value of the parameter. */
  readonly order: number | null;
  /** The last order of the uniform error. */
  readonly uniformOrder: string | null;
  readonly reference: Reference;
  readonly rows: readonly { readonly value: string; readonly meshes: readonly UniformCell[] }[];
  /** The largest error over the rows, for each n. */
  readonly uniform: readonly UniformCell[];
  readonly finding: string;
}

export interface UniformResult {
  readonly status: "measured" | "failed";
  readonly parameter: string;
  /** Null for float64. */
  readonly digits: number | null;
  readonly schemes: readonly UniformScheme[];
}

const MEASURES: Readonly<Record<Reference, string>> = {
  exact: "Largest error at the nodes, against the exact solution",
  "bisected mesh":
    "With no exact solution, by the double-mesh principle: largest difference at the nodes from the solution on the same mesh, bisected",
  "finer mesh":
    "With no exact solution, by the double-mesh principle: largest difference at the nodes from the solution for",
};

const MARKS: Readonly<Record<UniformScheme["status"], Mark>> = {
  uniform: "good",
  "not uniform": "doubtful",
  inconclusive: "doubtful",
  failed: "bad",
};

export function uniformFinding(
  verdict: UniformVerdict,
  parameter: string,
  { rows, uniform, uniformOrder }: Pick<UniformScheme, "rows" | "uniform" | "uniformOrder">,
): string {
  const open = `so these figures do not show convergence uniform in ${parameter}`;
  switch (verdict.kind) {
    case "uniform":
      return `For these values the errors fall uniformly in ${parameter}, with order ${uniformOrder} from n = ${uniform[verdict.column].n} to ${uniform[verdict.column + 1].n}.`;
    case "stalls":
      return `On these meshes the scheme is not uniform in ${parameter}: the largest error over ${parameter} stalls or grows with n, and ends at ${uniform.at(-1)?.error}.`;
    case "unsettled":
      return `The largest error over ${parameter} does not fall steadily, ${open}. Try finer meshes, and values with thinner layers.`;
    case "row stalls":
      return `The largest error falls, but that for ${parameter} = ${rows[verdict.row].value} does not, ${open}. Try finer meshes with --n.`;
    case "grows with the parameter":
      return `The errors fall with n, but still grow as ${parameter} goes to ${rows[verdict.row].value}, ${open}. Add values beyond that one.`;
    case "round-off":
      return "The errors may be round-off alone, so no uniform order shows. If more --digits make them smaller, they are.";
    case "unsolved": {
      const unknown = uniform.filter(({ error }) => error === null).map(({ n }) => n);
      return `The uniform error is unknown for n = ${unknown.join(", ")}, where a solve failed.`;
    }
  }
}

export function uniformBlocks({ parameter, digits, schemes }: UniformResult): Block[] {
  const precision = digits === null ? "" : `, with ${digits} digits`;
  return schemes.flatMap((study): Block[] => {
    const { scheme, status, rows, uniform, finding } = study;
    const [title, label] = schemes.length > 1 ? [["scheme"], [scheme]] : [[], []];
    return [
      {
        kind: "table",
        caption: `${measureOf(study)}${precision}. Under each, the order from that n to the next.`,
        columns: [...title, parameter, "figure", ...uniform.map(({ n }) => `n = ${n}`)],
        rows: [...rows, { value: "uniform", meshes: uniform }].flatMap(({ value, meshes }) => [
          [...label, value, "error", ...meshes.map(errorCell)],
          [...label, value, "order", ...meshes.map(orderCell)],
        ]),
      },
      paragraph(`${scheme}: ${finding}`, MARKS[status]),
      ...remarksOn(parameter, study),
      uniformFigure(parameter, study),
    ];
  });
}

function measureOf({ reference, order }: UniformScheme): string {
  const finer = order === null ? " a larger basis" : " 2n";
  return MEASURES[reference] + (reference === "finer mesh" ? finer : "");
}

function errorCell({ error, failure }: UniformCell): Cell {
  return error ?? { text: failure ? "failed" : "unknown", mark: "bad" };
}

function orderCell({ order, note }: UniformCell): Cell {
  return order ?? (note === "round-off" ? note : "");
}

/** Each row's first failure, and its last warning, which is the gravest. */
function remarksOn(parameter: string, { rows }: UniformScheme): Block[] {
  return rows.flatMap(({ value, meshes }) => {
    const failed = meshes.find(({ failure }) => failure);
    const warned = meshes.findLast(({ note }) => note && note !== "round-off");
    const place = ({ n }: UniformCell): string => `${parameter} = ${value}, n = ${n}`;
    return [
      ...(failed ? [paragraph(`${place(failed)}: ${failed.failure?.reason}`, "bad")] : []),
      ...(warned ? [paragraph(`${place(warned)}: ${warned.note}`, "doubtful")] : []),
    ];
  });
}

function uniformFigure(parameter: string, { scheme, rows, uniform }: UniformScheme): Block {
  const curve = (name: string, style: Curve["style"], cells: readonly UniformCell[]): Curve => ({
    name,
    style,
    points: cells.flatMap(({ n, error }) => (error === null ? [] : [[n, Number(error)] as const])),
  });
  return figure(
    `${scheme}: errors against n. The dashed line is the largest over ${parameter}.`,
    () => ({
      kind: "plot",
      x: { label: "n", log: true },
      y: { label: "error", log: true },
      curves: [
        ...rows.map(({ value, meshes }) => curve(`${parameter} = ${value}`, "joined dots", meshes)),
        curve("uniform error", "dashed", uniform),
      ],
    }),
  );
}
