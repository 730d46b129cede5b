import { isHalfLine } from "../../generator/problem/structure.js";
import { problemStatement } from "../document/statement.js";
import { loadProblem } from "../input/load.js";
import type { Source } from "../input/text-file.js";
import type { Report } from "../report.js";
import { cutOff } from "../study/cut-off.js";
import { verifyBlocks } from "./verify-document.js";
import { type VerifyOptions, checkVerifyOptions, chosenMethods } from "./verify-options.js";
import { type VerifiedScheme, verifyScheme } from "./verify-scheme.js";

export interface VerifyResult {
  readonly status: "confirmed" | "not confirmed";
  readonly schemes: readonly VerifiedScheme[];
}

export function verifyReport(source: Source, options: VerifyOptions): Report<VerifyResult> {
  checkVerifyOptions(options);
  const whole = loadProblem(source, options.parameters);
  const { problem, note } = isHalfLine(whole) ? cutOff(whole) : { problem: whole, note: undefined };
  const schemes = chosenMethods(options).map(({ method, settings }) => {
    const verified = verifyScheme(method, settings, problem, options);
    return note ? { ...verified, finding: `${verified.finding} ${note}` } : verified;
  });
  const ok = schemes.every(({ status }) => status === "confirmed" || status === "exact");
  return {
    result: { status: ok ? "confirmed" : "not confirmed", schemes },
    ok,
    title: `Convergence on ${problem.name ?? "the problem"}`,
    statement: () => problemStatement(whole),
    blocks: () => verifyBlocks(schemes),
  };
}
