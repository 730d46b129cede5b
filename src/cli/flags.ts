// The flags that several commands share, as commander hands them over.
import type { SolveOptions } from "../study/prepare.js";
import { type InlineProblem, type Pairs, readNumber, splitList, splitPair } from "./arguments.js";
import type { OutputFlags } from "./output.js";

export interface SchemeFlags {
  readonly set?: Pairs;
  readonly param?: Pairs;
  readonly problem?: string;
  readonly digits?: number;
}

export interface SolveFlags extends SchemeFlags, InlineProblem, OutputFlags {
  readonly scheme?: string;
  readonly n?: number;
  readonly tol?: number;
  readonly at?: readonly string[];
  readonly derivatives?: number;
  readonly continue?: string;
  readonly effort?: number;
}

export function toSolveOptions({
  scheme,
  set,
  param,
  n,
  tol,
  digits,
  derivatives,
  at,
  continue: path,
}: SolveFlags): SolveOptions {
  const [parameter, from] = path === undefined ? [] : splitPair("--continue", path);
  const steered =
    parameter && from ? { parameter, from: readNumber("--continue", from) } : undefined;
  return {
    scheme,
    set,
    parameters: param,
    n,
    tol,
    digits,
    derivatives,
    at: at?.flatMap(splitList),
    continue: steered,
  };
}
