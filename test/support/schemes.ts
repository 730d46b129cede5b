export const schemeText = (keys) => ({ text: JSON.stringify(keys) });

/** The coefficients of a product, lowest power first. */
export const product = (factors) =>
  factors.reduce(
    (p, q) =>
      Array.from({ length: p.length + q.length - 1 }, (_, k) =>
        p.reduce((sum, coefficient, i) => sum + coefficient * (q[k - i] ?? 0n), 0n),
      ),
    [1n],
  );

/** Its parasitic root is −1.02, but its one end row stands at the left. */
export const SLOWLY_UNSTABLE = schemeText({
  solves: "u' = f",
  interior: "u[1] + u[0]/50 - 51/50*u[-1] = h*(a*f[0] + b*f[-1])",
  left: "u[1] - u[0] = h*(f[0] + f[1])/2",
  right: [],
});
