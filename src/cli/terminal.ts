import type { Progress } from "../report.js";

/** Results go to `out`; messages and progress go to `err`. */
export interface Terminal {
  out(text: string): void;
  err(text: string): void;
  /** Waits until all that went to `out` is written. False if nobody reads it any more. */
  drained?(): Promise<boolean>;
  readonly interactive: boolean;
  /** The arguments of the running command. */
  readonly args?: readonly string[];
}

export const EXIT = { success: 0, finding: 1, badInput: 2, fault: 70 } as const;

export function tell(terminal: Terminal, messages: readonly string[]): void {
  for (const message of messages) terminal.err(`${message}\n`);
}

/** What a pipe holds. */
const CHUNK_LENGTH = 65_536;

/** Prints no faster than the reader reads, so that output of any length takes little memory. */
export async function stream(terminal: Terminal, pieces: Iterable<string>): Promise<void> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    terminal.out(chunk);
    chunk = "";
    if ((await terminal.drained?.()) === false) return;
  }
  terminal.out(chunk);
}

const CLEAR_LINE = "\r\x1b[K";
/** In a log, one line in this many milliseconds is enough. */
const LOG_INTERVAL = 2000;

/** One line that is rewritten on a terminal. `logged` work also leaves a few lines elsewhere. */
export function progressLine(terminal: Terminal, logged = false): Progress & { clear(): void } {
  let last = -Infinity;
  const show: Progress = (done, total, next) => {
    const text = `${done} of ${total} done${next ? `; ${next.replace(/\p{Cc}/gu, " ")}` : ""}`;
    if (terminal.interactive) terminal.err(CLEAR_LINE + text);
    else if (logged && (done === total || performance.now() - last > LOG_INTERVAL)) {
      terminal.err(`${text}\n`);
      last = performance.now();
    }
  };
  return Object.assign(show, {
    clear: () => (terminal.interactive ? terminal.err(CLEAR_LINE) : undefined),
  });
}
