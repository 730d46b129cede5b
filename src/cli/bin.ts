#!/usr/bin/env node
import { fileError } from "../input/text-file.js";
import { main } from "./main.js";
import { EXIT } from "./terminal.js";

const args = process.argv.slice(2);
const owesPage = args.some((arg) => /^--report(?:=|$)/.test(arg));
let isOutputOpen = true;

// A reader such as `head` may close the pipe early. That is no error, and ends all work but a page's.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (isOutputOpen && error.code !== "EPIPE") {
    process.stderr.write(`error: ${fileError("write", "standard output", error).message}\n`);
    process.exitCode = EXIT.badInput;
  }
  isOutputOpen = false;
  if (!owesPage) process.exit();
});
// There is nowhere left to say that a message was lost.
process.stderr.on("error", () => undefined);

const status = await main(args, {
  out: (text) => isOutputOpen && process.stdout.write(text),
  err: (text) => process.stderr.write(text),
  drained: () =>
    new Promise((resolve) =>
      isOutputOpen ? process.stdout.write("", (error) => resolve(!error)) : resolve(false),
    ),
  get interactive() {
    return process.stderr.isTTY;
  },
});
process.exitCode ??= status;
