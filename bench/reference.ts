// The values against which true errors are measured.
import { ExactSolution } from "../src/study/exact.js";
import type { Case } from "./cases.js";
import { type Contender, type Values, errorOf } from "./contest.js";

/** Tried in turn, since round-off may put the first out of reach. */
const TOLERANCES = [1e-13, 1e-12, 1e-11];
/** A tenth of the tightest target. */
const AGREEMENT = 1e-11;

/** The exact solution; or else the peer's best one, if ours confirms it. Undefined without a peer. */
export async function referenceFor(
  item: Case,
  ours: Contender,
  peer: Contender | undefined,
): Promise<Values | undefined> {
  if (item.problem.exact.size > 0) return exactValues(item);
  if (!peer) return undefined;
  const [reference, check] = [await tightest(peer, item), await tightest(ours, item)];
  if (reference && errorOf(check, reference) <= AGREEMENT) return reference;
  throw new Error(`${item.name} has no reference: the solvers do not agree to ${AGREEMENT}.`);
}

function exactValues({ problem, points }: Case): Values {
  const exact = new ExactSolution(problem, undefined);
  const { real } = exact;
  return points.flatMap((x) =>
    problem.unknowns.map(({ name }) => real.toNumber(exact.at(name, real.fromDouble(x)) ?? NaN)),
  );
}

async function tightest(contender: Contender, item: Case): Promise<Values | undefined> {
  for (const tolerance of TOLERANCES) {
    const values = await contender.values(item, tolerance);
    if (values) return values;
  }
  return undefined;
}
