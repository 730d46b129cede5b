// What a worker starts with. It is sent its real script packed, and unpacks that off the page's thread.
import { unpacked } from "../packing.js";
import type { Reply } from "../protocol.js";

self.onmessage = ({ data }: MessageEvent<string>) => {
  self.postMessage({ kind: "started" } satisfies Reply);
  unpacked(data)
    .then(async (script) => new Function(await script.text())())
    .catch(reportError);
};
