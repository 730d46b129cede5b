// The layout of printed code: indents, brackets over several lines, comments and long lines.

export const LINE_WIDTH = 100;

export function indented(text: string, depth = 1): string {
  const indent = "  ".repeat(depth);
  return indent + text.replaceAll("\n", `\n${indent}`);
}

/** Entries on lines of their own, between brackets. */
export function stacked(open: string, entries: readonly string[], close: string): string {
  return entries.length === 0 ? open + close : `${open}\n${indented(entries.join("\n"))}\n${close}`;
}

/** Nothing in it can end a line comment, or read as a directive to a tool. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]+/gu, " ")
    .replace(/@(?=ts-|vitest|jest|jsx|__)/g, "(at)")
    .trimEnd();
}

/** Breaks a long statement at the shallowest operator or comma in the second half of each line. */
export function wrapped(line: string): string[] {
  const text = line.trimStart();
  const indent = line.slice(0, line.length - text.length);
  if (text === "") return [""];
  if (indent.length + text.length <= LINE_WIDTH || text.startsWith("//")) return [indent + text];
  const breaks: { at: number; depth: number }[] = [];
  let [depth, subscripts] = [0, 0];
  for (const { 0: mark, index } of text.matchAll(
    /"(?:[^"\\]|\\.)*"|[()]|(?<=\w)\[|\]| [-+?:] |, /g,
  )) {
    if (mark.startsWith('"')) continue;
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    else if (mark === "[" || mark === "]")
      subscripts = Math.max(0, subscripts + (mark === "[" ? 1 : -1));
    else if (subscripts === 0) breaks.push({ at: index + mark.length, depth });
  }
  const lines: string[] = [];
  for (let start = 0, next = 0; start < text.length;) {
    const lead = lines.length === 0 ? indent : `${indent}  `;
    const room = start + LINE_WIDTH - lead.length;
    let best = breaks[next];
    for (; next < breaks.length && breaks[next].at <= room; next++) {
      if (best.at < (start + room) / 2 || breaks[next].depth <= best.depth) best = breaks[next];
    }
    const end = text.length <= room || !best ? text.length : best.at;
    lines.push(lead + text.slice(start, end).trimEnd());
    start = end;
    while (next > 0 && breaks[next - 1].at > end) next--;
    while (next < breaks.length && breaks[next].at <= end) next++;
  }
  return lines;
}
