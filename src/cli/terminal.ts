import type { Progress } from "../report.js";

/** Results go to `out`; messages and progress go to `err`. */
export interface Terminal {
  out(text: string): void;
  err(text: string): void;
  readonly interactive: boolean;
}

export const EXIT = { success: 0, finding: 1, badInput: 2, fault: 70 } as const;

export function tell(terminal: Terminal, messages: readonly string[]): void {
  for (const message of messages) terminal.err(`${message}\n`);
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
