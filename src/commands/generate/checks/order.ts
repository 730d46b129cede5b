// The same rows and the same emitter on a manufactured problem, with enough digits for the order to show.
import { InputError } from "../../../../generator/input-error.js";
import { representativeOf } from "../../../../generator/problem/manufactured.js";
import type { Problem } from "../../../../generator/problem/problem.js";
import { type Scheme, isAdaptive } from "../../../../generator/scheme/scheme.js";
import { compileSolver } from "../../../compile/solver.js";
import {
  type Study,
  type StudyOptions,
  digitsToShowOrder,
  studyConvergence,
} from "../../../study/convergence.js";
import { type Subject, Unfit } from "../subject.js";

const LEAST_MESHES = 3;
/** Collocation mostly shows its order on these meshes already, whose errors need half the digits. */
const COARSE = { sizes: [2, 4], digits: (order: number) => Math.ceil(4 + 2.6 * order) };

/** Says what was seen. */
export function confirmOrder(subject: Subject): string {
  const { twin, manufactured } = smallestTrial(subject);
  if (twin.instability) throw new Unfit(twin.instability.reason);
  const study = (digits: number, options: StudyOptions): Study =>
    studyConvergence(compileSolver(twin, manufactured, digits), twin, manufactured, options);
  const quick =
    twin.kind === "element" && twin.adaptive
      ? study(COARSE.digits(twin.order), { sizes: COARSE.sizes })
      : undefined;
  const { verdict, observedOrder, meshes } =
    quick?.verdict === "confirmed"
      ? quick
      : study(digitsToShowOrder(twin, manufactured), { count: LEAST_MESHES });
  const failure = meshes.findLast((mesh) => mesh.failure)?.failure;
  if (verdict === "unsolved")
    throw new Unfit(`the scheme does not solve a manufactured problem: ${failure?.reason}`);
  const seen =
    observedOrder === undefined
      ? `${verdict === "confirmed" ? "" : "no "}convergence`
      : `order ${observedOrder.toFixed(2)} (derived: ${twin.order})`;
  const finding = `a manufactured solution shows ${seen}`;
  if (verdict !== "confirmed") throw new Unfit(finding);
  return finding;
}

interface Twin {
  readonly twin: Scheme;
  readonly manufactured: Problem;
}

/** Big floats cost the cube of a system's size, so a part stands for it, if it gets the same scheme. */
function smallestTrial(subject: Subject): Twin {
  const part = representativeOf(subject.problem);
  try {
    const trial = trialOn(subject, part);
    if (part === subject.problem || trial.twin.order === subject.scheme.order) return trial;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return trialOn(subject, subject.problem);
}

function trialOn({ method, settings, scheme, digits }: Subject, problem: Problem): Twin {
  const { settings: own, problem: manufactured } = method.trial(settings, problem);
  // Gauss points are the same for any problem, but their default number need not be.
  const twin = isAdaptive(scheme) ? scheme : method.derive(own, manufactured, digits);
  return { twin, manufactured };
}
