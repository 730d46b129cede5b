import { pathToFileURL } from "node:url";
import { writePlayground } from "../commands/playground.js";
import { overridden } from "./arguments.js";
import { EXIT, type Terminal, tell } from "./terminal.js";

export function runPlayground(
  file: string | undefined,
  { out, format }: { readonly out?: string; readonly format: string },
  terminal: Terminal,
): number {
  if (file && out) tell(terminal, overridden("The page", [file, out]));
  const result = writePlayground({ out: out ?? file });
  terminal.out(
    format === "json"
      ? `${JSON.stringify(result, null, 2)}\n`
      : `Wrote ${result.out}. Open it in a browser:\n${pathToFileURL(result.out)}\n`,
  );
  return EXIT.success;
}
