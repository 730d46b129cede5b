// The catalogue's methods and the files of examples/, each ready to be shown.
import examples from "#built/examples";
import { type ListResult, list, outlineOf, show } from "splinegen/browser";
import type { Example, Shelf } from "../protocol.js";
import { type Inputs, OPENING } from "../state.js";
import { VIEWS, type ViewName } from "../views.js";

/** A problem that shows what a method is for, where Bratu's does not. */
const TRIED_ON: Readonly<Record<string, string>> = {
  "parametric-spline": "papers/sarvari-2023/problems/example-1.yaml",
  "exponential-spline": "fourth-order.yaml",
  "third-order-split": "papers/khan-khan-2023/problems/example-1.yaml",
  "cubic-bspline": "papers/lang-xu-2010/problems/example-1.yaml",
  "petrov-galerkin": "papers/viswanadham-kiranmayi/problems/example-7.yaml",
  "corrected-slopes": "methods/problems/logarithm.yaml",
  "half-step": "methods/problems/value-and-slope.yaml",
  "mirk-four": "methods/problems/square-as-system.yaml",
  obrechkoff: "methods/problems/linear.yaml",
  "combined-compact": "methods/problems/logarithm.yaml",
  "geometric-mesh": "methods/problems/reaction-layer.yaml",
  "shishkin-mesh": "methods/problems/reaction-layer.yaml",
  "fitted-numerov": "methods/problems/decay-and-sine.yaml",
  "fitting-factor": "testset/t04.yaml",
  "singular-operator": "methods/problems/square-root.yaml",
  "schemes/beam.yaml": "fourth-order.yaml",
  "schemes/sextic-exponential.yaml": "fourth-order.yaml",
};

/** For the symbols that a scheme file leaves free. */
const SETTINGS: Readonly<Record<string, string>> = {
  "schemes/sextic-exponential.yaml": "k=1",
  "schemes/three-point.yaml": "alpha=1/6",
  "schemes/trigonometric.yaml": "k=1",
};

const BRANCHES: Readonly<Record<string, Partial<Inputs>>> = {
  "branches/bratu-slab.yaml": { range: "lambda=0.1:4", measure: "u(1/2)" },
  "branches/bratu-sphere.yaml": { range: "lambda=0.1:4", measure: "u(0)", until: "u(0) = 22" },
  "branches/carrier.yaml": { range: "eps=0.7:0.2", measure: "u(0)", sides: "on" },
  "branches/elastica.yaml": { range: "lambda=1:100", measure: "u(0)", sides: "on" },
  "branches/falkner-skan.yaml": {
    range: "beta=1:-0.25",
    measure: "f''(0)",
    until: "f''(0) = -0.125",
  },
  "branches/pellet.yaml": { range: "phi=0.1:0.9", measure: "u(0)" },
};

const FORMULAS = [
  { title: "A manuscript", about: "LaTeX, with a wrong sign", text: OPENING.inputs.formulas },
  {
    title: "A misprinted weight",
    about: "Numerov's rule, which should hold to h^6",
    text: "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 8*u''[0] + u''[1])/12\n",
    power: "6",
  },
  {
    title: "A whole scheme",
    about: "Its rows, its stability, and its order on a problem",
    text: examples["schemes/beam.yaml"],
  },
];

export function gallery(): Shelf[] {
  const problems = (title: string, view: ViewName, ...folders: string[]): Shelf => ({
    title,
    examples: folders.flatMap(filesIn).map((path) => problemExample(path, view)),
  });
  return [
    { title: "Methods", examples: list().families.map(familyExample) },
    {
      title: "Schemes to start from",
      examples: filesIn("schemes/").map((path) =>
        methodExample(path, nameOf(path), path, examples[path]),
      ),
    },
    problems("Problems", "solve", "", "trades/"),
    problems("Problems that trouble solvers", "solve", "field/"),
    problems("Systems", "solve", "systems/"),
    problems("From the Cash–Mazzia test set", "solve", "testset/"),
    problems("Several solutions", "search", "several/"),
    problems("Branches", "branch", "branches/"),
    problems("Spectra", "spectrum", "spectra/"),
    {
      title: "Audits",
      examples: FORMULAS.map(({ text, power = "", ...words }) => ({
        ...words,
        view: "audit",
        inputs: { formulas: text, power, let: "" },
      })),
    },
  ];
}

function filesIn(folder: string): string[] {
  return Object.keys(examples).filter(
    (path) => path.endsWith(".yaml") && folderOf(path) === folder,
  );
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

function nameOf(path: string): string {
  return outlineOf(examples[path])?.name ?? path;
}

/** The view's fields are emptied, and so have the command's defaults. */
function problemExample(path: string, view: ViewName): Example {
  const { editors, fields } = VIEWS[view];
  const emptied = Object.fromEntries(fields.map((field) => [field, ""]));
  const files = outlineOf(examples[path])?.tableFiles ?? [];
  return {
    title: nameOf(path),
    about: path,
    view,
    inputs: { ...emptied, ...BRANCHES[path], [editors[0]]: examples[path] },
    tables: Object.fromEntries(files.map((file) => [file, examples[folderOf(path) + file]])),
  };
}

function familyExample(family: ListResult["families"][number]): Example {
  const { name, summary, fits, isSchemeFile, options } = family;
  const remarks = [
    `${summary}.`,
    `It fits ${fits}.`,
    "It is a function, and no file. Its options:",
    ...options.map((option) => `  ${option.name}: ${option.about}`),
  ];
  const scheme = isSchemeFile
    ? show(name).text
    : `${name}\n\n${remarks.map((line) => `# ${line}\n`).join("")}`;
  return methodExample(name, name, summary, scheme);
}

function methodExample(key: string, title: string, about: string, scheme: string): Example {
  const { n, digits } = OPENING.inputs;
  const problem = examples[TRIED_ON[key] ?? "bratu.yaml"];
  const inputs = { scheme, problem, set: SETTINGS[key] ?? "", n, digits };
  return { title, about, view: "method", inputs };
}
