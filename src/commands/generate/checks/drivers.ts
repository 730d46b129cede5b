// The test of a module for a spectrum or a branch. Its values come from another module, with other code.
import type { Problem } from "../../../../generator/problem/problem.js";
import { parameterValues } from "../../../../generator/problem/constants.js";
import { writtenOf } from "../../../../generator/problem/structure.js";
import { type Scheme, isAdaptive } from "../../../../generator/scheme/scheme.js";
import { leastSize } from "../../../../generator/emit/module.js";
import { gapOf } from "../../../../numerics/arithmetic.js";
import * as numerics from "../../../../numerics/index.js";
import { fineTolerance } from "../../../../numerics/request.js";
import { arithmeticFor, compileSolver, loadModule } from "../../../compile/solver.js";
import { render } from "../../../compile/templates.js";
import { DEFAULT_FAMILY, deriveScheme, loadMethod } from "../../../input/load.js";
import { type Drivers, compileDrivers } from "../../../study/drivers.js";
import { type Subject, Unfit } from "../subject.js";
import type { CheckedModule } from "./check-module.js";
import { runTest } from "./module-test.js";

interface DriverClaim {
  readonly title: string;
  readonly request: string;
  /** Reads the value from `result`. */
  readonly computed: string;
  readonly expected: string;
  readonly bound: string;
}

/** No module has so many Gauss points by default, so the witness shares no table and no unrolled code with it. */
const WITNESS_POINTS = 9;
/** The witness takes this tolerance, and the two may differ by a few times that. More digits would only slow the test. */
const TESTED = { tolerance: 1e-10, times: 4 };
const TESTED_INDICES = [0, 1];
/** From a mesh to one so much finer, a stencil scheme's error must fall by this gain, as it does even at a jump. */
const STENCIL = { intervals: 20, finer: 4, gain: 2 };
/** The branch is followed for this share of its parameter, or of 1. */
const SHORT_WAY = 1 / 64;
/** It is measured this far along the interval, or at its middle node: inside, even if an end moves. */
const MEASURED_SHARE = 3 / 8;

/** Throws Unfit. `specifier` is how the test will import the module. */
export function checkDriver(text: string, subject: Subject, specifier: string): CheckedModule {
  const module = loadModule<Drivers>(text, { "splinegen/numerics": numerics });
  const isBranch = subject.problem.purpose?.kind === "branch";
  const found = isBranch ? branchClaims(subject) : spectrumClaims(subject, module);
  const size = isAdaptive(subject.scheme) ? "" : `n: ${STENCIL.intervals}, `;
  const test = render("driver-test", {
    module: JSON.stringify(specifier),
    big: subject.digits !== undefined,
    entry: isBranch ? "branch" : "spectrum",
    claims: typeof found === "string" ? [] : found,
    refusal: isBranch
      ? {
          title: "a range with no length is refused",
          request: `{ from: 1, to: 1, measure: ${measureCode(subject.single, 0)} }`,
        }
      : { title: "a negative index is refused", request: `{ ${size}index: [-1] }` },
  });
  runTest(test, specifier, module);
  const warnings =
    typeof found === "string"
      ? [`Its test compares no values. For the default parameters: ${found}`]
      : [];
  return { test, warnings };
}

function witnessScheme(problem: Problem): Scheme {
  return deriveScheme(loadMethod(DEFAULT_FAMILY), { k: WITNESS_POINTS }, problem);
}

/** Or why there are none. */
function spectrumClaims(
  { scheme, problem, digits }: Subject,
  module: Drivers,
): DriverClaim[] | string {
  const witness = compileDrivers(witnessScheme(problem), problem).spectrum({
    index: TESTED_INDICES,
  });
  if (witness.status === "failed") return witness.reason;
  if (witness.eigenvalues.length === 0) return "There is no eigenvalue.";
  const real = arithmeticFor(digits);
  const tol = Math.max(TESTED.tolerance, fineTolerance(real));
  return witness.eigenvalues.map(({ index, value, errorEstimate = 0 }): DriverClaim => {
    const common = { computed: "result.eigenvalues?.[0]?.value", expected: `${value}` };
    const least = TESTED.times * Math.max(tol, errorEstimate);
    if (isAdaptive(scheme)) {
      const title = `eigenvalue ${index} is that of collocation at ${WITNESS_POINTS} points`;
      return {
        ...common,
        title,
        request: `{ index: [${index}], tol: ${tol} }`,
        bound: least.toExponential(0),
      };
    }
    const n = STENCIL.intervals * Math.ceil(leastSize(scheme, problem) / STENCIL.intervals);
    const [coarse, fine] = [n, STENCIL.finer * n].map((size) => {
      const outcome = module.spectrum({ index: [index], n: size, order: witness.order });
      const [own] = outcome.eigenvalues ?? [];
      if (own)
        return gapOf(real, own.value, real.from(value)) / Math.max(1, Math.abs(value as number));
      throw new Unfit(
        `with n = ${size} it has no eigenvalue ${index}. ${outcome.status === "failed" ? outcome.reason : ""}`,
      );
    });
    const noise =
      real.epsilon * (STENCIL.finer * n) ** Math.max(...problem.unknowns.map(({ order }) => order));
    const floor = Math.max(least, noise);
    if (fine > Math.max(coarse / STENCIL.gain, floor))
      throw new Unfit(`its eigenvalue ${index} does not tend to ${value} as n grows.`);
    const title = `with n = ${STENCIL.finer * n}, eigenvalue ${index} is near that of collocation`;
    const request = `{ index: [${index}], n: ${STENCIL.finer * n}, order: "${witness.order}" }`;
    return {
      ...common,
      title,
      request,
      bound: Math.max(STENCIL.gain * fine, floor).toExponential(1),
    };
  });
}

function branchClaims({ problem, single }: Subject): DriverClaim[] | string {
  const name = problem.purpose?.kind === "branch" ? problem.purpose.parameter : "";
  const { real, solve } = compileSolver(witnessScheme(single), single);
  const from = real.toNumber(parameterValues(single.parameters, real)(name));
  const first = solve({ tol: TESTED.tolerance });
  if (first.status === "failed") return first.reason;
  // Towards 0, since most problems have a solution there.
  const to = Number((from - SHORT_WAY * (from || -1)).toPrecision(6));
  const last = solve({ tol: TESTED.tolerance, parameters: { [name]: to }, start: first });
  if (last.status === "failed") return last.reason;
  const nodes = last.nodes();
  const [a, b] = [nodes[0], nodes[nodes.length - 1]].map(real.toNumber);
  const point = Math.min(a + MEASURED_SHARE * (b - a), real.toNumber(nodes[nodes.length >> 1]));
  const expected = last.evaluate(writtenOf(single).unknowns[0].name, point);
  return [
    {
      title: `it ends at the solution that collocation at ${WITNESS_POINTS} points gives for ${name} = ${to}`,
      request: `{ from: ${from}, to: ${to}, tol: ${TESTED.tolerance}, measure: ${measureCode(single, point)} }`,
      computed: "result.points[result.points.length - 1]?.value",
      expected: `${expected}`,
      bound: (TESTED.times * TESTED.tolerance).toExponential(0),
    },
  ];
}

function measureCode(problem: Problem, x: number): string {
  return `(solution) => solution.evaluate(${JSON.stringify(writtenOf(problem).unknowns[0].name)}, ${x})`;
}
