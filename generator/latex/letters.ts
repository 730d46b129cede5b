// What letters stand for by custom, where the text says nothing.

const among = (letters: string): ((letter: string) => boolean) => {
  const set = new Set(letters.split(" "));
  return (letter) => set.has(letter);
};

/** The likeliest unknown first. */
export const UNKNOWNS: readonly string[] = "u y U Y \\psi \\phi \\Psi \\Phi w s S v z".split(" ");

/** A bracket after one of these holds its argument, not a factor. */
export const isFunctionLetter = (letter: string): boolean =>
  UNKNOWNS.includes(letter) || /^[fgFV]$/.test(letter);

/** With an index, these are the nodes of the mesh. */
export const isVariable = among("x t z r s y");

/** These can only be the step. */
export const isStep = (letter: string): boolean => /^(?:h|(?:\\[Dd]elta |d)\S+)$/.test(letter);

/** These are the step in a formula that has no other. */
export const mayBeStep = among("k \\tau \\Delta \\delta \\ell l H");

export const isIndexLetter = among("i j k l m n N M J I \\ell \\nu");

export const isOperatorLetter = among("\\delta \\Delta \\nabla \\mu \\partial E D I");

/** For the point at which a remainder is taken. */
export const isSomePoint = among("\\xi \\eta \\zeta c \\theta \\mu \\sigma \\gamma \\chi");

export const isErrorLetter = among("t T \\tau e E R r \\epsilon \\rho \\eta \\text");

/** The variable in a step such as \Delta x. */
export function variableOf(step: string): string | undefined {
  return /^(?:\\[Dd]elta |d)(\S+)$/.exec(step)?.[1];
}
