/** What the names in a text mean. */
export interface Scope {
  /** Names that stand for numbers. */
  readonly values?: readonly string[];
  readonly unknowns?: readonly string[];
  /** The independent variable: u(x) is then u, and du/dx is u'. */
  readonly variable?: string;
  /** A formula has samples such as u'[1/2] and sums, and any other name in it is a symbol. */
  readonly formula?: boolean;
  /** In a formula, the name that f(x[0], …) applies. */
  readonly applied?: string;
  /** Whether a bracket may be differentiated along the variable, as in (x*u')'. */
  readonly operator?: boolean;
  /** In a condition, an unknown needs its point, except under an integral. */
  readonly condition?: boolean;
  /** The name that `root(…)` solves for, where that is allowed. */
  readonly root?: string;
}
