// What the page has: its inputs, its panels of results, and the views that put them together.

export interface EditorSpec {
  readonly label: string;
  /** The name by which messages place an error in it. */
  readonly file: string;
  readonly language: "yaml" | "latex" | "plain";
}

export const EDITORS = {
  scheme: { label: "Scheme", file: "scheme.yaml", language: "yaml" },
  problem: { label: "Problem", file: "problem.yaml", language: "yaml" },
  eigenproblem: { label: "Eigenvalue problem", file: "eigenproblem.yaml", language: "yaml" },
  formulas: { label: "Formulas or manuscript", file: "formulas", language: "latex" },
} as const satisfies Record<string, EditorSpec>;

export interface FieldSpec {
  readonly label: string;
  /** The command line's name for it, which messages use. */
  readonly flag: string;
  /** A field without one is a switch, and its text is "on" or empty. */
  readonly placeholder?: string;
}

/** In the order in which they are shown. */
export const FIELDS = {
  set: { label: "Options", flag: "--set", placeholder: "name=value …" },
  n: { label: "Intervals", flag: "--n", placeholder: "" },
  index: { label: "Indices", flag: "--index", placeholder: "0:4" },
  range: { label: "Range", flag: "--param", placeholder: "name=from:to" },
  measure: { label: "Measure", flag: "--measure", placeholder: "the norm" },
  until: { label: "End at", flag: "--until", placeholder: "the range's end" },
  tol: { label: "Tolerance", flag: "--tol", placeholder: "1e-8" },
  digits: { label: "Digits", flag: "--digits", placeholder: "float64" },
  effort: { label: "Effort", flag: "--effort", placeholder: "1" },
  sides: { label: "Side branches", flag: "--sides" },
  power: { label: "Claimed power of h", flag: "--power", placeholder: "none" },
  let: { label: "Notation", flag: "--let", placeholder: "M = u''; …" },
} as const satisfies Record<string, FieldSpec>;

export const DOWNLOADS = {
  latex: { label: "LaTeX", extension: "tex" },
  csv: { label: "CSV", extension: "csv" },
  javascript: { label: "JavaScript solver", extension: "mjs" },
  typescript: { label: "TypeScript solver", extension: "ts" },
} as const;

export interface PanelSpec {
  readonly title: string;
  readonly downloads: readonly DownloadName[];
}

const WITH_SOLVER = ["csv", "latex", "javascript", "typescript"] as const;

export const PANELS = {
  derivation: { title: "Derivation", downloads: ["latex"] },
  solution: { title: "Solution", downloads: WITH_SOLVER },
  convergence: { title: "Convergence", downloads: ["csv", "latex"] },
  solutions: { title: "Solutions", downloads: WITH_SOLVER },
  branch: { title: "Branch", downloads: WITH_SOLVER },
  spectrum: { title: "Spectrum", downloads: WITH_SOLVER },
  audit: { title: "Audit", downloads: ["latex"] },
} as const satisfies Record<string, PanelSpec>;

export interface ViewSpec {
  readonly title: string;
  readonly about: string;
  readonly editors: readonly EditorName[];
  readonly fields: readonly FieldName[];
  /** In the order in which they are computed. */
  readonly panels: readonly PanelName[];
}

export const VIEWS = {
  method: {
    title: "Method",
    about: "State a scheme. It is derived in exact arithmetic, and tried on the problem.",
    editors: ["scheme", "problem"],
    fields: ["set", "n", "digits"],
    panels: ["derivation", "solution", "convergence"],
  },
  solve: {
    title: "Solve",
    about: "State a problem. It is solved to a tolerance, with no mesh, guess or Jacobian.",
    editors: ["problem"],
    fields: ["tol", "digits"],
    panels: ["solution"],
  },
  search: {
    title: "Search",
    about:
      "State a nonlinear problem. It is solved from many starts, in search of all its solutions.",
    editors: ["problem"],
    fields: ["tol", "digits", "effort"],
    panels: ["solutions"],
  },
  branch: {
    title: "Branch",
    about: "Name a parameter and its range. The solution is followed round its folds.",
    editors: ["problem"],
    fields: ["range", "measure", "until", "digits", "effort", "sides"],
    panels: ["branch"],
  },
  spectrum: {
    title: "Spectrum",
    about: "State a problem whose one unknown parameter is the eigenvalue. It needs no guess.",
    editors: ["eigenproblem"],
    fields: ["index", "digits", "effort"],
    panels: ["spectrum"],
  },
  audit: {
    title: "Audit",
    about: "Paste formulas, one a line, or a whole manuscript. A slip is found and repaired.",
    editors: ["formulas"],
    fields: ["power", "let"],
    panels: ["audit"],
  },
} as const satisfies Record<string, ViewSpec>;

export type EditorName = keyof typeof EDITORS;
export type FieldName = keyof typeof FIELDS;
export type InputName = EditorName | FieldName;
export type DownloadName = keyof typeof DOWNLOADS;
export type PanelName = keyof typeof PANELS;
export type ViewName = keyof typeof VIEWS;

export function namesOf<Table extends object>(table: Table): (keyof Table)[] {
  return Object.keys(table) as (keyof Table)[];
}
