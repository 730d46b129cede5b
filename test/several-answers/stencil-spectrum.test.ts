import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { spectrum, verify } from "../../src/index.js";
import { problemText } from "../support/cli.js";
import { driverFor, relativeError } from "../support/drivers.js";
import { longTest } from "../support/size.js";

const stringWith = (equation) =>
  problemText(equation, "u(0) = 0, u(1) = 0", { "unknown-parameters": { lambda: 1 } });
const NUMEROV = { scheme: "parametric-spline", set: { k: 1 } };

/** The sines are Numerov's modes too. */
function numerovValue(index, n) {
  const cosine = Math.cos(((index + 1) * Math.PI) / n);
  return (12 * n * n * (1 - cosine)) / (5 + cosine);
}

test.each([
  [8, 1],
  [90, -1],
])("Numerov's scheme with n = %i has its n − 1 known eigenvalues, and no more", (n, sign) => {
  const result = spectrum(stringWith(`u'' + ${sign}*lambda*u = 0`), {
    ...NUMEROV,
    n,
    index: `0:${n}`,
  });
  expect(result.missing).toEqual([n - 1, n]);
  const errors = result.eigenvalues.map(({ index, value }) =>
    relativeError(value, sign * numerovValue(index, n)),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-11);
  const [first] = result.eigenvalues;
  expect(first.errorEstimate / relativeError(first.value, sign * Math.PI ** 2)).toBeCloseTo(1, 1);
});

test("its modes are the sines at the nodes", () => {
  const { eigenvalues } = driverFor("spectrum", stringWith("-u'' = lambda*u"), NUMEROV).spectrum({
    n: 10,
    index: [2],
  });
  for (const i of range(0, 10))
    expect(eigenvalues[0].mode.evaluate("u", i / 10)).toBeCloseTo(
      Math.SQRT2 * Math.sin(0.3 * Math.PI * i),
      12,
    );
});

test.each([
  ["paine", { scheme: "compact", set: { order: 4 } }, 4],
  ["tip-mass", "half-step", 4],
  ["clamped-beam", "compact", 6],
])("verify measures the order of the eigenvalues of %s", (name, scheme, order) => {
  const { status, schemes } = verify(`examples/spectra/${name}.yaml`, { scheme, index: "1" });
  expect(status).toBe("confirmed");
  expect(schemes).toMatchObject([{ index: 1, reference: "converged" }]);
  expect(Number(schemes[0].observedOrder)).toBeCloseTo(order, 0);
});

longTest("verify sees the order that a kink between the knots costs", () => {
  const problem = stringWith("-u'' + 100*abs(x - 1/3)*u = lambda*u");
  const { schemes } = verify(problem, { scheme: NUMEROV, n: [16, 64, 256], digits: 20 });
  expect(schemes[0].status).toBe("missed");
  expect(Number(schemes[0].observedOrder)).toBeCloseTo(2, 0);
});
