/** Far above real use, and low enough that input beyond them is refused at once. */
export const LIMITS = {
  fileBytes: 1_000_000,
  /** Of brackets, in an expression or in YAML. */
  nesting: 100,
  /** Numbers, names and operators in one expression, after sums are written out. */
  tokens: 20_000,
  /** Operations above any one number or name, as in a sum of so many terms. */
  depth: 500,
  /** The same in a problem, with its definitions put in. */
  problemDepth: 1_000,
  derivativeOrder: 64,
  /** The sum of the orders of a problem's unknowns. */
  totalOrder: 64,
  parameters: 200,
  definitions: 500,
  tableRows: 150_000,
  /** Of a table's own file. */
  tableBytes: 32_000_000,
  /** Of a numerator or denominator written in, or computed from, the input. */
  exactDigits: 3_000,
  /** How far from its centre a formula may reach, in steps. */
  stencilReach: 100,
  /** Undetermined coefficients in one row. */
  coefficients: 60,
  /** Of a row or a "where" line, with its named values written out. */
  rowTerms: 1_000,
  whereLines: 100,
  /** At a node of a stencil, for each function. */
  nodalUnknowns: 6,
  fittedFunctions: 20,
  /** Terms of a polynomial in symbolic parameters. */
  polynomialTerms: 2_000,
  /** Of a manuscript: all its displays, and the equations in them that look like difference formulas. */
  displays: 10_000,
  differenceFormulas: 1_500,
  /** Characters and commands: from the macros and included files of a manuscript, in a display, in a formula. */
  expandedTokens: 1_000_000,
  displayTokens: 50_000,
  formulaTokens: 3_000,
  /** How far from its centre a formula may reach, in steps that are unequal. */
  unequalReach: 6,
  digits: 300,
  sweepCount: 1_000_000,
} as const;
