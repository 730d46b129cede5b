// The errors of a stencil scheme's eigenvalue over a series of meshes.
import { InputError } from "../../generator/input-error.js";
import type { Problem } from "../../generator/problem/problem.js";
import type { Scheme } from "../../generator/scheme/scheme.js";
import { gapOf, sizeOf } from "../../numerics/arithmetic.js";
import { failed } from "../../numerics/outcome.js";
import { type Study, type StudyOptions, judgedSeries, meshSeries } from "./convergence.js";
import { accepted, compileDrivers } from "./drivers.js";
import { convergedEigenvalues } from "./eigenvalues.js";

/** An order shows once each half wave of the mode has so many intervals. The series has so many meshes from there, of which some always count. */
const SERIES = { perHalfWave: 4, meshes: 6, count: 4 };
/** An error within this multiple of the reference's, or of the matrix's round-off, says nothing. */
const NOISE_MARGIN = 8;
/** A mode to this power of the arithmetic's precision has an eigenvalue to nearly twice as many digits. */
const REFERENCE_POWER = 0.4;

export function studyEigenvalue(
  scheme: Scheme,
  problem: Problem,
  index: number,
  digits: number | undefined,
  { sizes, progress }: StudyOptions,
): Study {
  if (scheme.kind !== "stencil")
    throw new InputError("Only a stencil scheme has eigenvalues of its own to measure.");
  const { real, spectrum } = compileDrivers(scheme, problem, digits);
  const tol = digits === undefined ? undefined : real.epsilon ** REFERENCE_POWER;
  const converged = convergedEigenvalues(problem, { index: [index], tol, digits });
  if (converged.status === "solved" && converged.missing.length > 0)
    throw new InputError(`The problem has no eigenvalue of index ${index}.`);
  const order = Math.max(...problem.unknowns.map((unknown) => unknown.order));
  const plan =
    sizes ??
    meshSeries(scheme, problem, SERIES.meshes + Math.ceil(Math.log2(index + 1)))
      .filter((n) => n >= SERIES.perHalfWave * (index + 1))
      .slice(0, SERIES.meshes);
  const study = judgedSeries(scheme, plan, { sizes, count: SERIES.count, progress }, (n) => {
    const start = performance.now();
    const outcome =
      converged.status === "failed"
        ? converged
        : accepted(spectrum({ index: [index], n, order: converged.order }));
    const measured = { n, roundOff: false, milliseconds: performance.now() - start, warnings: [] };
    const [own, limit] = [outcome, converged].map(({ eigenvalues }) => eigenvalues?.at(0));
    if (outcome.status === "failed") return { ...measured, failure: outcome };
    if (!own || !limit)
      return {
        ...measured,
        failure: failed("unresolved", `This mesh has no eigenvalue of index ${index}.`),
      };
    const error = gapOf(real, own.value, limit.value);
    const relative = Math.max(limit.errorEstimate ?? 0, real.epsilon * (n / (index + 1)) ** order);
    return {
      ...measured,
      error,
      roundOff: error <= NOISE_MARGIN * relative * Math.max(1, sizeOf(real, limit.value)),
    };
  });
  return { ...study, reference: "converged" };
}
