// A module's claims as a vitest file, which is run here before it is written.
import { loadModule } from "../../../compile/solver.js";
import { render } from "../../../compile/templates.js";
import { Unfit } from "../subject.js";
import type { Claim } from "./claims.js";
import type { Witnesses } from "./witnesses.js";

/** `specifier` is how the test imports its module. */
export function moduleTest(
  claims: readonly Claim[],
  { subject: { digits }, example }: Witnesses,
  specifier: string,
): string {
  const tables = [...new Set(claims.map(({ table }) => table))];
  const definitions = example.definitions(digits);
  const request = (members: string): string =>
    `{ ${definitions.length > 0 ? "...example, " : ""}${members} }`;
  return render("module-test", {
    module: JSON.stringify(specifier),
    big: digits !== undefined,
    typesRequests: tables.length + definitions.length > 0,
    definitions,
    tables: tables.map(({ source, points, columns }, i) => ({
      name: `table${i + 1}`,
      source,
      points: points.join(", "),
      columns: columns.map(({ unknown, derivative, scale, values }) => ({
        unknown,
        derivative,
        scale: roundedUp(scale),
        values: values.map((value) => (digits === undefined ? value : `"${value}"`)).join(", "),
      })),
    })),
    claims: claims.map((claim) => ({
      title: claim.title,
      table: `table${tables.indexOf(claim.table) + 1}`,
      ...("bound" in claim
        ? { coarse: false, request: request(claim.request), bound: roundedUp(claim.bound) }
        : {
            coarse: request(claim.coarse),
            fine: request(claim.fine),
            gain: Number(claim.gain.toPrecision(3)),
          }),
    })),
    empty: request(["n: 0", example.variant ?? []].flat().join(", ")),
  });
}

function roundedUp(value: number): string {
  const [digits, exponent] = value.toExponential(10).split("e");
  return `${Math.ceil(100 * Number(digits)) / 100}e${Number(exponent)}`;
}

/** Runs an emitted test on a module's exports, with as much of vitest as it uses. */
export function runTest(text: string, specifier: string, module: object): void {
  const test = (title: string, body: () => void): void => {
    try {
      body();
    } catch (error) {
      throw new Unfit(`it fails its test "${title}": ${(error as Error).message}`);
    }
  };
  const expect = (actual: number | string): object => {
    const matcher =
      (relation: string, holds: (expected: number | string) => boolean) =>
      (expected: number | string): void => {
        if (!holds(expected)) throw new Error(`${actual} is not ${relation}${expected}`);
      };
    return {
      toBe: matcher("", (expected) => actual === expected),
      toBeGreaterThan: matcher("above ", (expected) => actual > expected),
      toBeLessThanOrEqual: matcher("at most ", (expected) => actual <= expected),
    };
  };
  // The loader does not escape a quote in a file's name.
  const plain = text.replace(`from ${JSON.stringify(specifier)}`, 'from "module"');
  loadModule(plain, { vitest: { expect, test }, module });
}
