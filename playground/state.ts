// All that the user has chosen. The results follow from this alone, so a link can hold it.
import bratu from "../examples/bratu.yaml";
import mathieu from "../examples/spectra/mathieu.yaml";
import type { InputName, ViewName } from "./views.js";

export type Inputs = Readonly<Record<InputName, string>>;

export interface State {
  readonly view: ViewName;
  readonly inputs: Inputs;
  /** The texts of the files that a problem's tables name. */
  readonly tables: Readonly<Record<string, string>>;
}

/** What an example or a link says. The other inputs stay as they are. */
export interface Preset {
  readonly view: ViewName;
  readonly inputs: Partial<Inputs>;
  readonly tables?: State["tables"];
}

export function withPreset(state: State, { view, inputs, tables }: Preset): State {
  return { view, inputs: { ...state.inputs, ...inputs }, tables: { ...state.tables, ...tables } };
}

/** The parts of "eta=0.1:4", if the text has that form. */
export function rangeOf(text: string): { parameter: string; from: string; to: string } | undefined {
  const [parameter, from, to, more] = text.split(/[=:]/).map((part) => part.trim());
  return parameter && from && to && more === undefined ? { parameter, from, to } : undefined;
}

const NUMEROV = `name: Numerov's rule
solves: u'' = f
# Try 1/6 for 1/12, or a letter to have it derived.
interior: u[-1] - 2*u[0] + u[1] =
  h^2*(f[0] + 1/12*(f[-1] - 2*f[0] + f[1]))
`;

const MANUSCRIPT = String.raw`We solve $y'' = f(x, y)$ with a spline $s$,
and write $m_i = s'(x_i)$.
\begin{align}
  \delta^2 y_i &= h^2 (1 + \tfrac{1}{12}\delta^2) f_i
    + O(h^6), \label{numerov} \\
  m_{i-1} + 4m_i + m_{i+1} &=
    \frac{3}{h}(y_{i+1} + y_{i-1}). \label{slopes}
\end{align}
`;

export const OPENING: State = {
  view: "method",
  inputs: {
    scheme: NUMEROV,
    problem: bratu,
    eigenproblem: mathieu,
    formulas: MANUSCRIPT,
    set: "",
    n: "16",
    tol: "",
    digits: "",
    index: "0:4",
    range: "eta=0.1:4",
    measure: "u(1/2)",
    until: "",
    sides: "",
    effort: "",
    power: "",
    let: "",
  },
  tables: {},
};
