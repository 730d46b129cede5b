// The commands of LaTeX that mean something in a difference formula.
import { FUNCTION_NAMES } from "../../numerics/arithmetic.js";
import { GREEK_NAMES } from "../expression/greek.js";

/** Each sign, with its other spellings. */
const SPELLINGS: Readonly<Record<string, string>> = {
  "\\frac": "\\dfrac \\tfrac \\cfrac",
  "\\binom": "\\dbinom \\tbinom",
  "\\cdot": "\\times * \\ast \\star \\centerdot",
  "\\dots": "\\ldots \\cdots \\dotsb \\dotsc \\hdots",
  "\\approx": "\\simeq \\cong \\doteq \\approxeq \\thickapprox \\fallingdotseq",
  "\\equiv": "\\coloneqq \\eqqcolon \\triangleq \\coloneq",
  "\\Delta": "\\varDelta \\triangle \\bigtriangleup \\vartriangle \\increment",
  "\\nabla": "\\triangledown \\bigtriangledown",
  "\\bar": "\\overline \\widebar",
  "\\hat": "\\widehat",
  "\\tilde": "\\widetilde",
  "\\epsilon": "\\varepsilon",
  "\\theta": "\\vartheta",
  "\\phi": "\\varphi",
  "\\rho": "\\varrho",
  "\\quad": "\\qquad",
  "\\\\": "\\cr \\newline",
  "'": "\\prime",
  "[": "\\lbrack",
  "]": "\\rbrack",
  "\\{": "\\lbrace",
  "\\}": "\\rbrace",
  "|": "\\vert \\lvert \\rvert \\mid",
};
const CANONICAL = new Map(
  Object.entries(SPELLINGS).flatMap(([sign, others]) =>
    others.split(" ").map((other) => [other, sign] as const),
  ),
);

export function canonical(text: string): string {
  return CANONICAL.get(text) ?? text;
}

export const ACCENTS: ReadonlySet<string> = new Set(
  ["bar", "hat", "tilde", "check", "breve", "dot", "ddot", "dddot"].map((name) => `\\${name}`),
);

/** Each is one over another function. */
export const RECIPROCALS = {
  cot: "tan",
  sec: "cos",
  csc: "sin",
  cosec: "sin",
  coth: "tanh",
  sech: "cosh",
  csch: "sinh",
} as const;

export const FUNCTIONS: ReadonlySet<string> = new Set(
  [...FUNCTION_NAMES, ...Object.keys(RECIPROCALS), "ln"].map((name) => `\\${name}`),
);

export function isLetter(text: string): boolean {
  return (
    /^(?:[A-Za-z]|\\(?:ell|hbar|nabla|partial))$/.test(text) ||
    (text[0] === "\\" && GREEK_NAMES.has(text.slice(1)))
  );
}

export const isSign = (text = ""): boolean => /^(?:[-+]|\\pm|\\mp)$/.test(text);

/** What joins the sides of a formula. \equiv stands for every sign of a definition. */
export const isEquality = (text = ""): boolean => /^(?:=|\\approx|\\equiv)$/.test(text);

export const isOtherRelation = (text = ""): boolean =>
  /^(?:[<>]|\\(?:[lg]eq?(?:slant|q)?|ll|gg|neq?|(?:not)?in|sim|lesssim|propto|to|mapsto|(?:long)?(?:left|right)arrow|gets|subset(?:eq)?|forall))$/.test(
    text,
  );

export const CLOSERS: Readonly<Record<string, string>> = {
  "(": ")",
  "[": "]",
  "\\{": "\\}",
  "{": "}",
};

/** The environments that display mathematics. */
export const DISPLAYS =
  /^(?:equation|displaymath|(?:fl|x|xx)?align(?:at)?|gather|multline|(?:sub|IEEE)?eqnarray|dmath|dgroup|empheq|(?:sub)?numcases)\*?$/;
