// The table, findings and plot of a convergence study.
import { type Block, type Curve, figure, paragraph } from "../../document/document.js";
import type { VerifiedScheme } from "./scheme.js";

const CAPTIONS = {
  exact: "Largest error at the nodes, against the exact solution",
  "finer mesh": "Largest error at the nodes, against the next finer mesh",
  converged: "Error of the eigenvalue, against its converged value",
};

export function verifyBlocks(verified: readonly VerifiedScheme[]): Block[] {
  const schemes = verified.map((each) =>
    each.index === undefined ? each : { ...each, scheme: `${each.scheme}, index ${each.index}` },
  );
  const several = schemes.length > 1;
  return [
    {
      kind: "table",
      caption: CAPTIONS[schemes[0].reference],
      columns: [...(several ? ["scheme"] : []), "n", "digits", "error", "order", "ms", "note"],
      rows: schemes.flatMap(({ scheme, meshes }) =>
        meshes.map(({ n, digits, error, order, milliseconds, note }) => [
          ...(several ? [scheme] : []),
          `${n}`,
          `${digits ?? "float64"}`,
          error ?? "",
          order ?? "",
          milliseconds,
          note ?? "",
        ]),
      ),
    },
    ...schemes.map(({ scheme, status, finding }) =>
      paragraph(
        `${scheme}: ${finding}`,
        status === "confirmed" || status === "exact" ? "good" : "bad",
      ),
    ),
    convergenceFigure(schemes),
  ];
}

export function convergenceFigure(schemes: readonly VerifiedScheme[]): Block {
  const curves = schemes.flatMap(({ scheme, order, meshes }): Curve[] => {
    const measured = meshes.filter(
      ({ digits, error }) => digits === meshes.at(-1)?.digits && Number(error) > 0,
    );
    const points = measured.map(({ n, error }) => [n, Number(error)] as const);
    const [n, error] = points[measured.findLastIndex((mesh) => mesh.order !== null)] ?? [];
    const slope: Curve[] =
      order === null || !n
        ? []
        : [
            {
              name: `slope ${order}`,
              style: "dashed",
              points: points.map(([size]) => [size, (error / 3) * (n / size) ** order]),
            },
          ];
    return [{ name: scheme, style: "joined dots", points }, ...slope];
  });
  return figure("Errors against n. A dashed line has the derived slope.", () => ({
    kind: "plot",
    x: { label: "n", log: true },
    y: { label: "error", log: true },
    curves,
  }));
}
