/** Numbers between −1 and 1 that look random, and are the same for the same seed. By Lehmer's rule. */
export function scatterFrom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1 + ((seed * 2654435761 + 40503) % (modulus - 1));
  return () => {
    state = (state * 48271) % modulus;
    return (2 * state) / modulus - 1;
  };
}
