/** Each letter, by the name that stands for it in expressions and in LaTeX. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  (
    "αalpha βbeta γgamma δdelta εepsilon ϵepsilon ζzeta ηeta θtheta ϑtheta ιiota κkappa λlambda " +
    "μmu µmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi ϕphi χchi ψpsi ωomega " +
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega"
  )
    .split(" ")
    .map((entry) => [entry[0], entry.slice(1)]),
);

export const GREEK_NAMES: ReadonlySet<string> = new Set(GREEK.values());

/** A name as the user typed it, with Greek letters and subscripts spelt out. */
export function plainName(name: string): string {
  return [...name].map((letter) => GREEK.get(letter) ?? letter.normalize("NFKC")).join("");
}
