// Time and memory for each interval, as the mesh grows tenfold.
import { asText } from "../src/document/text.js";
import { packagePath } from "../src/package-files.js";
import { inFreshProcess } from "./fresh-process.js";
import { hardware } from "./timing.js";

const WIDE = [1e3, 1e4, 1e5, 1e6];
/** In float64, a high order allows no finer mesh. */
const FIFTH_ORDER = { problem: "papers/lang-xu-2010/problems/example-2.yaml", sizes: [100, 1000] };
const SERIES = [
  { scheme: "gauss-collocation", problem: "bratu.yaml", sizes: WIDE },
  { scheme: "parametric-spline", problem: "bratu.yaml", sizes: WIDE },
  { scheme: "compact", problem: "papers/khlefha/problems/example-1.yaml", sizes: WIDE },
  {
    scheme: "spline-collocation",
    problem: "papers/mahmoud-2014/problems/example-1a.yaml",
    sizes: [1e3, 1e4],
  },
  { scheme: "bspline-collocation", problem: "bratu.yaml", sizes: [1e3, 1e4] },
  { scheme: "bspline-galerkin", problem: "bratu.yaml", sizes: [1e3, 1e4] },
  { scheme: "cubic-bspline", ...FIFTH_ORDER },
  { scheme: "petrov-galerkin", ...FIFTH_ORDER },
];

const rows = SERIES.flatMap(({ scheme, problem, sizes }) =>
  sizes.map((n) => {
    const { seconds, arrayBytes, error } = inFreshProcess({
      problem: packagePath("examples", problem),
      scheme,
      n,
    });
    return [
      scheme,
      `${n}`,
      ((1e6 * seconds) / n).toPrecision(3),
      `${Math.round(arrayBytes / n)}`,
      error.toExponential(1),
    ];
  }),
);
console.log(
  asText(`For each interval. ${hardware()}`, [
    { kind: "table", columns: ["family", "n", "microseconds", "bytes", "error"], rows },
  ]),
);
