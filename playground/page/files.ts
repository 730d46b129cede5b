// Files that the user opens and saves.
import type { State } from "../state.js";
import { DOWNLOADS, type DownloadName, type PanelName } from "../views.js";
import { element, messageOf } from "./dom.js";
import { Runner } from "./runner.js";
import { announceWork, notify, offer } from "./status.js";

/** The largest of any file that a command reads, which is a table's. */
const FILE_BYTES = 32_000_000;

/** Testing a solver may take long, and neither holds up other work nor is stopped by an edit. */
const downloader = new Runner();

/** In whatever encoding the commands would read. */
export async function textOf(runner: Runner, file: File): Promise<string | undefined> {
  const { name, size } = file;
  try {
    if (size > FILE_BYTES) throw new Error(`${name} is larger than ${FILE_BYTES} bytes.`);
    return await runner.run("decode", { name, bytes: new Uint8Array(await file.arrayBuffer()) });
  } catch (error) {
    offer(messageOf(error));
    return undefined;
  }
}

export async function download(
  state: State,
  panel: PanelName,
  format: DownloadName,
): Promise<void> {
  const { extension } = DOWNLOADS[format];
  const name = `${format === "latex" || format === "csv" ? panel : "solver"}.${extension}`;
  const job = new AbortController();
  const work = announceWork(() => {
    job.abort();
    notify("Cancelled.");
  });
  work.describe(name);
  try {
    const { text, remark = "" } = await downloader.run(
      "download",
      { state, panel, format },
      { signal: job.signal, onProgress: (step) => work.describe(`${name}: ${step}`) },
    );
    save(name, text);
    notify(`Downloaded ${name}. ${remark}`);
  } catch (error) {
    if (!job.signal.aborted) offer(`There is no ${name}. ${messageOf(error)}`);
  } finally {
    work.end();
  }
}

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  // Some browsers read it only once the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
