/** A piece of the user's input, and where it stands. */
export interface Snippet {
  readonly text: string;
  /** A file's name, or a phrase such as "--param eta". */
  readonly origin?: string;
  /** Of the text's first character in the file, from 1. */
  readonly line?: number;
  readonly column?: number;
}

/** Bad input. The message gives the place, the cause and, where there is one, the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message without its place. */
  readonly reason: string;

  constructor(reason: string, snippet?: Snippet, offset?: number) {
    super(snippet ? placed(reason, snippet, offset) : reason);
    this.reason = reason;
  }
}

/** The result, or the InputError in its place. */
export function attempt<Result>(compute: () => Result): Result | InputError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** How much of a long line is shown on each side of the caret. */
const CONTEXT = 60;

function placed(reason: string, { text, origin, line, column }: Snippet, offset?: number): string {
  const place = [origin, line, line && column && column + (offset ?? 0)].filter(Boolean).join(":");
  const heading = place ? `${place}: ${reason}` : reason;
  if (text === "") return heading;
  const from = Math.max(0, (offset ?? 0) - CONTEXT);
  const to = from + 2 * CONTEXT;
  const shown = `${from > 0 ? "…" : ""}${text.slice(from, to)}${to < text.length ? "…" : ""}`;
  const caret =
    offset === undefined ? "" : `\n    ${" ".repeat(offset - from + (from > 0 ? 1 : 0))}^`;
  return `${heading}\n    ${shown.replace(/\p{Cc}/gu, " ")}${caret}`;
}

/** ` Did you mean "x"?`, or nothing if no candidate is close. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  const tolerance = word.length <= 2 ? 0 : word.length <= 5 ? 1 : 2;
  const [best] = [...candidates]
    .filter((candidate) => Math.abs(candidate.length - word.length) <= tolerance)
    .map((candidate) => ({
      candidate,
      distance: editDistance(word.toLowerCase(), candidate.toLowerCase()),
    }))
    .filter(({ distance }) => distance <= tolerance)
    .sort((p, q) => p.distance - q.distance);
  return best ? ` Did you mean "${best.candidate}"?` : "";
}

/** Insertions, deletions, replacements and swaps of neighbours. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** "1 condition", "2 conditions" */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
