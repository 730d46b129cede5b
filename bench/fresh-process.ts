// One module on one mesh, in a process of its own so that its memory can be told.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { range } from "../generator/lists.js";
import { approximate } from "../generator/problem/constants.js";
import { compileSolver } from "../src/compile/solver.js";
import { deriveScheme, loadMethod, loadProblem } from "../src/input/load.js";
import { ExactSolution } from "../src/study/exact.js";
import { median, secondsOf, warmSeconds } from "./timing.js";

export interface Job {
  readonly problem: string;
  readonly scheme: string;
  readonly n: number;
}

export interface Cost {
  /** Warm, for one solve. */
  readonly seconds: number;
  /** Of the whole process, after its first solve. */
  readonly peakBytes: number;
  /** What that solve allocates in typed arrays. */
  readonly arrayBytes: number;
  readonly error: number;
}

const SELF = fileURLToPath(import.meta.url);

export function inFreshProcess(job: Job): Cost {
  return JSON.parse(
    execFileSync(process.execPath, [SELF, JSON.stringify(job)], { encoding: "utf8" }),
  ) as Cost;
}

/** Counted at the constructors, since the engine's own figures depend on when it collects. */
function countingBytes<Result>(work: () => Result): { result: Result; bytes: number } {
  const originals = { Float64Array, Int32Array };
  let bytes = 0;
  for (const [name, original] of Object.entries(originals)) {
    const construct = (target: typeof original, args: unknown[]): object => {
      const array = Reflect.construct(target, args) as ArrayBufferView;
      bytes += array.byteLength;
      return array;
    };
    Object.assign(globalThis, { [name]: new Proxy(original, { construct }) });
  }
  const result = work();
  Object.assign(globalThis, originals);
  return { result, bytes };
}

function measure({ problem: path, scheme, n }: Job): Cost {
  const problem = loadProblem(path);
  const { solve } = compileSolver(deriveScheme(loadMethod(scheme), {}, problem), problem);
  const start = performance.now();
  const { result: outcome, bytes: arrayBytes } = countingBytes(() => solve({ n }));
  const isLong = performance.now() - start > 100;
  const peakBytes = 1024 * process.resourceUsage().maxRSS;
  if (outcome.status === "failed") throw new Error(outcome.reason);
  const [a, b] = problem.interval.map((end) => approximate(problem.parameters, end));
  const error =
    new ExactSolution(problem, undefined).largestError(
      outcome,
      problem.unknowns[0].name,
      range(1, 199).map((i) => a + ((b - a) * i) / 200),
    ) ?? NaN;
  const seconds = isLong
    ? median(range(1, 3).map(() => secondsOf(() => solve({ n }))))
    : warmSeconds(() => solve({ n }), 0.5);
  return { seconds, peakBytes, arrayBytes, error };
}

if (process.argv[1] === SELF)
  console.log(JSON.stringify(measure(JSON.parse(process.argv[2]) as Job)));
