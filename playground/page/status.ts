// The bar that says what is running, and lets the user stop it. A notice goes before any work.
import { byId } from "./dom.js";

/** Quicker work is not announced, or the bar would flash at every key. */
const QUIET_MILLISECONDS = 500;
const NOTICE_MILLISECONDS = 6000;

interface Entry {
  text: string;
  readonly label: string;
  readonly act: () => void;
}

const running = new Set<Entry>();
let notice: Entry | undefined;

function render(): void {
  const entry = notice ?? [...running].at(-1);
  byId("status").hidden = !entry;
  if (!entry) return;
  byId("status-text").textContent = entry.text;
  Object.assign(byId("status-action"), { textContent: entry.label, onclick: entry.act });
}

function close(): void {
  notice = undefined;
  render();
}

export interface Work {
  describe(text: string): void;
  end(): void;
}

export function announceWork(cancel: () => void): Work {
  const end = (): void => {
    clearTimeout(timer);
    running.delete(entry);
    render();
  };
  const act = (): void => {
    cancel();
    end();
  };
  const entry = { text: "Starting…", label: "Cancel", act };
  const timer = setTimeout(() => {
    running.add(entry);
    render();
  }, QUIET_MILLISECONDS);
  close();
  return {
    describe(text) {
      entry.text = `${text}…`;
      render();
    },
    end,
  };
}

/** It stays until the user acts, or new work begins. */
export function offer(text: string, label = "Close", act = close): void {
  notice = { text, label, act };
  render();
}

export function notify(text: string): void {
  offer(text);
  const own = notice;
  setTimeout(() => notice === own && close(), NOTICE_MILLISECONDS);
}
