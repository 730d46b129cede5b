#!/usr/bin/env node
import { fileError } from "../input/text-file.js";
import { main } from "./main.js";
import { EXIT } from "./terminal.js";

// A reader such as `head` may close the pipe early; that is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit();
  process.stderr.write(`error: ${fileError("write", "standard output", error).message}\n`);
  process.exit(EXIT.badInput);
});

process.exitCode = await main(process.argv.slice(2), {
  out: (text) => process.stdout.write(text),
  err: (text) => process.stderr.write(text),
  get interactive() {
    return process.stderr.isTTY;
  },
});
