// A paper's tables beside ours, and the problems that they are of.
import { plainName } from "../../../generator/expression/greek.js";
import { derivativeName } from "../../../generator/expression/print.js";
import { groupBy, uniqueBy } from "../../../generator/lists.js";
import { type Block, type Curve, type Mark, figure, paragraph } from "../../document/document.js";
import { problemStatement } from "../../document/statement.js";
import { loadProblem } from "../../input/load.js";
import type { Paper } from "./paper.js";
import type { ReproduceResult, ReproducedCell } from "./result.js";

const MARKS: Record<ReproducedCell["verdict"], Mark> = {
  reproduced: "good",
  "round-off": "doubtful",
  different: "bad",
  failed: "bad",
};
const pairs = (values: object): string[] =>
  Object.entries(values).map(([name, value]) => `${name}=${value}`);
const DESCRIPTIONS: Record<string, (cell: ReproducedCell) => string> = {
  problem: ({ problem, parameters }) => [problem, ...pairs(parameters)].join(" "),
  method: ({ family, set }) => [family, ...pairs(set)].join(" "),
  quantity: ({ measure, unknown, derivative, grid }) => {
    const name = derivativeName(unknown, derivative);
    return measure === "value-at"
      ? name
      : measure === "error-at"
        ? `error of ${name}`
        : `largest error of ${name} ${grid ? `on ${grid} points` : "at the nodes"}`;
  },
  n: ({ n }) => `${n}`,
  x: ({ x }) => x ?? "",
};

/** Each problem once, without the values of the parameters that the tables vary. */
export function paperStatement(paper: Paper, cells: readonly ReproducedCell[]): Block[] {
  return [...groupBy(cells, ({ problem }) => problem)].flatMap(([title, same]) => {
    const problem = loadProblem(paper.problemPath(same[0]), same[0].parameters);
    const varies = (name: string): boolean =>
      uniqueBy(same, ({ parameters }) => parameters[name]).length > 1;
    const names = same.flatMap(({ parameters }) => Object.keys(parameters));
    return problemStatement(problem, {
      title,
      varied: [...new Set(names)].filter(varies).map(plainName),
    });
  });
}

export function reproductionBlocks({ counts, cases }: ReproduceResult): Block[] {
  const criteria = [
    ...(cases.some(({ measure }) => measure !== "value-at") ? ["within 3%"] : []),
    "to their printed digits",
  ];
  const summary =
    `Of ${cases.length} cells, ${counts.reproduced} are reproduced ${criteria.join(" or ")}, ${counts["round-off"]} agree but for the paper's round-off, ` +
    `and ${counts.different} differ from the text we read${counts.failed > 0 ? `; ${counts.failed} could not be computed` : ""}.`;
  const curves = [
    ...groupBy(
      cases.filter(({ measure }) => measure !== "value-at"),
      ({ verdict }) => verdict,
    ),
  ].map(([name, cells]): Curve => ({
    name,
    style: "dots",
    mark: MARKS[name],
    points: cells.map(({ computed, printed }) => [Number(computed), Number(printed)]),
  }));
  return [
    paragraph(summary),
    ...(counts.different > 0
      ? [
          paragraph(
            "A difference may lie in the scan, in our reading of the method, or in the paper.",
          ),
        ]
      : []),
    figure("Printed against computed errors.", () => ({
      kind: "plot",
      x: { label: "computed", log: true },
      y: { label: "printed", log: true },
      curves: [...curves, diagonalThrough(curves)],
    })),
    ...[...groupBy(cases, ({ table }) => table)].map(([table, cells]) => tableOf(table, cells)),
  ];
}

function diagonalThrough(curves: readonly Curve[]): Curve {
  const sizes = curves.flatMap(({ points }) => points.flat()).filter((size) => size > 0);
  const ends = [Math.min(...sizes), Math.max(...sizes)];
  return { name: "printed = computed", style: "dashed", points: ends.map((end) => [end, end]) };
}

/** What all of a table's cells share goes into its caption. */
function tableOf(table: string, cells: readonly ReproducedCell[]): Block {
  const keys = Object.keys(DESCRIPTIONS);
  const varying = keys.filter((key) => new Set(cells.map(DESCRIPTIONS[key])).size > 1);
  const shared = keys
    .filter((key) => !varying.includes(key) && DESCRIPTIONS[key](cells[0]))
    .map((key) => (key.length === 1 ? `${key} = ` : "") + DESCRIPTIONS[key](cells[0]));
  return {
    kind: "table",
    caption: `Table ${table}: ${shared.join("; ")}`,
    columns: [...varying, "printed", "computed", "verdict"],
    rows: cells.map((cell) => [
      ...varying.map((key) => DESCRIPTIONS[key](cell)),
      cell.printed,
      cell.computed ?? cell.reason ?? "",
      { text: cell.verdict, mark: MARKS[cell.verdict] },
    ]),
  };
}
