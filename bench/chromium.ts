import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

/** The one on the PATH, or that which CHROMIUM names. */
export function launchChromium(): Promise<Browser> {
  const { CHROMIUM, PATH = "" } = process.env;
  const candidates = PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath)
    throw new Error(
      "Chromium is missing. Install it (apt-get install chromium), or set CHROMIUM to its path.",
    );
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
