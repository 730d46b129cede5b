import { isHalfLine } from "../../../generator/problem/structure.js";
import { problemStatement } from "../../document/statement.js";
import { loadProblemTo } from "../../input/load.js";
import type { Source } from "../../input/text-file.js";
import type { Report } from "../../report.js";
import { cutOff } from "../../study/cut-off.js";
import { readIndices } from "../../study/eigenvalues.js";
import { verifyBlocks } from "./document.js";
import { type VerifyOptions, checkVerifyOptions, chosenMethods } from "./options.js";
import { type VerifiedScheme, verifyScheme } from "./scheme.js";

export interface VerifyResult {
  readonly status: "confirmed" | "not confirmed";
  readonly schemes: readonly VerifiedScheme[];
}

export function verifyReport(source: Source, options: VerifyOptions): Report<VerifyResult> {
  checkVerifyOptions(options);
  const goal = options.index === undefined ? "either" : "spectrum";
  const whole = loadProblemTo(goal, source, options.parameters);
  const eigenvalue = whole.purpose?.kind === "spectrum" ? whole.purpose.parameter : undefined;
  const isCut = isHalfLine(whole) && !eigenvalue;
  const { problem, note } = isCut ? cutOff(whole) : { problem: whole, note: undefined };
  const indices = eigenvalue ? readIndices(options.index ?? [0]) : [undefined];
  const schemes = chosenMethods(options).flatMap(({ method, settings }) =>
    indices.map((index) => {
      const verified = verifyScheme(method, settings, problem, options, index);
      return note ? { ...verified, finding: `${verified.finding} ${note}` } : verified;
    }),
  );
  const ok = schemes.every(({ status }) => status === "confirmed" || status === "exact");
  return {
    result: { status: ok ? "confirmed" : "not confirmed", schemes },
    ok,
    title: `Convergence on ${problem.name ?? "the problem"}`,
    statement: () => problemStatement(whole, { varied: eigenvalue }),
    blocks: () => verifyBlocks(schemes),
  };
}
