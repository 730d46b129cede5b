// Emitted TypeScript as JavaScript, and its declarations.
import { compiled } from "./project.js";

/** The compiler drops blank lines, but keeps comments. */
const BLANK = "// blank line";

export function javascriptOf(text: string): { code: string; declarations: string } {
  const header = /^(\/\/.*\n)*/.exec(text)?.[0] ?? "";
  const body = text.slice(header.length).replace(/^$/gm, BLANK);
  const { program, file } = compiled(body, {
    declaration: true,
    noCheck: true,
    verbatimModuleSyntax: false,
    useDefineForClassFields: false,
  });
  const output = { code: "", declarations: "" };
  program.emit(file, (path, emitted) => {
    const tidy = emitted
      .replace(new RegExp(`^( *${BLANK}\n)+`, "gm"), "\n")
      .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
    output[path.endsWith(".js") ? "code" : "declarations"] = `${header}${tidy.trimEnd()}\n`;
  });
  return output;
}
