import * as libraries from "./bundled-libraries.cjs";
import type { Host, Libraries } from "./host.js";

function unreadable(): never {
  throw new Error("there are no files here, so its text must be given");
}

export const host: Host = {
  files: {
    kindOf: () => "missing",
    read: unreadable,
    readStandardInput: unreadable,
    beside: (_path, name) => name,
    sharesFolder: () => false,
  },
  libraries: libraries as unknown as Libraries,
};
