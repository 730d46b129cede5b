// Any text as LaTeX that prints it, in ASCII, so that it compiles with any engine and no package.
import { GREEK } from "../../generator/expression/greek.js";

/** Pairs such as "≤le": a character, and the command that prints it. */
function commands(pairs: string, form: (command: string) => string): [string, string][] {
  return pairs.split(" ").map((pair) => [pair[0], form(`\\${pair.slice(1)}`)]);
}

const SIGNS: ReadonlyMap<string, string> = new Map([
  ...[..."{}$&#_%"].map((sign) => [sign, `\\${sign}`] as const),
  ...commands(
    "\\textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar …dots " +
      "–textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright " +
      "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi §S †dag",
    (command) => `${command}{}`,
  ),
  ...commands(
    "≤le ≥ge ≠ne ≈approx ≡equiv ∼sim ≪ll ≫gg ±pm ∓mp ×times ·cdot ⋅cdot ÷div •bullet ∞infty " +
      "∂partial ∇nabla ∫int ∑sum ∏prod √surd ∈in →to ←leftarrow ⇒Rightarrow ℓell ℏhbar",
    (command) => `$${command}$`,
  ),
  ...[...GREEK].map(([letter, name]) => [letter, `$\\${name}$`] as const),
  ...commands("εvarepsilon ϑvartheta φvarphi ςvarsigma", (command) => `$${command}$`),
  ["−", "$-$"],
  ["°", "$^\\circ$"],
  ["′", "$'$"],
  ["″", "$''$"],
  ["‴", "$'''$"],
  ["⁄", "/"],
]);

/** By the combining character. */
const ACCENTS: ReadonlyMap<string, string> = new Map(
  commands(
    "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0323d \u0327c",
    String,
  ),
);

const SUPERSCRIPTS = /[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱ]+/;
const SUBSCRIPTS = /[₀-₉₊₋₍₎ᵢⱼₖₙ]+/;
/** TeX would set '' as a closing quote. */
const PRIMES = /'{2,}|(?<=\b[a-zA-Z])'(?![a-zA-Z])/;
/** Each would join the character after it, as -- does into a dash. */
const LIGATURES = /-(?=-)|[!?`](?=`)/;
const PIECE = new RegExp(
  `(${SUPERSCRIPTS.source})|(${SUBSCRIPTS.source})|(${PRIMES.source})|(${LIGATURES.source})|[^]`,
  "gu",
);

export function latexText(text: string): string {
  const script = (letters: string): string => letters.normalize("NFKC").replaceAll("−", "-");
  return text
    .normalize("NFC")
    .replace(/[\p{Cc}\p{Z}]/gu, " ")
    .replace(
      PIECE,
      (letter, raised?: string, lowered?: string, primes?: string, joiner?: string) => {
        if (raised) return `$^{${script(raised)}}$`;
        if (lowered) return `$_{${script(lowered)}}$`;
        if (primes) return `$${primes}$`;
        return joiner ? `${joiner}{}` : latexLetter(letter);
      },
    );
}

/** One that LaTeX's own fonts lack is given by its number. */
function latexLetter(letter: string): string {
  const sign = SIGNS.get(letter);
  if (sign || letter <= "~") return sign ?? letter;
  const [base, mark, further] = letter.normalize("NFD");
  if (base <= "z" && ACCENTS.has(mark) && !further) return `${ACCENTS.get(mark)}{${base}}`;
  const plain = letter.normalize("NFKC");
  if (plain !== letter) return latexText(plain);
  return `[U+${letter.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;
}
