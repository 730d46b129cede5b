// The bar that says what is running, and lets the user stop it.
import { byId } from "./dom.js";

/** Quicker work is not announced, or the bar would flash at every key. */
const QUIET_MILLISECONDS = 500;
const NOTICE_MILLISECONDS = 6000;

const [bar, words, action] = ["status", "status-text", "status-action"].map((id) => byId(id));
let timer: ReturnType<typeof setTimeout> | undefined;
/** Whatever took the bar last. Earlier work may no longer change it. */
let owner: object | undefined;

function take(text: string, label: string, act: () => void): object {
  clearTimeout(timer);
  words.textContent = text;
  action.textContent = label;
  action.onclick = act;
  return (owner = {});
}

function hide(): void {
  clearTimeout(timer);
  bar.hidden = true;
}

export interface Work {
  describe(text: string): void;
  end(): void;
}

export function announceWork(cancel: () => void): Work {
  const own = take("Working…", "Cancel", cancel);
  timer = setTimeout(() => (bar.hidden = false), QUIET_MILLISECONDS);
  return {
    describe: (text) => void (owner === own && (words.textContent = `${text}…`)),
    end: () => void (owner === own && hide()),
  };
}

/** It stays until the user acts. */
export function offer(text: string, label = "Close", act = hide): void {
  take(text, label, act);
  bar.hidden = false;
}

export function notify(text: string): void {
  offer(text);
  timer = setTimeout(hide, NOTICE_MILLISECONDS);
}
