// A peer's process stays alive, so that it can take turns with us. It answers each line with a line.
import { type ChildProcessByStdio, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";

export class PeerProcess {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string, undefined>;

  constructor(command: string, args: readonly string[] = []) {
    this.child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  /** The numbers of the answer; none if the solve failed. */
  async ask(question: string): Promise<number[]> {
    this.child.stdin.write(`${question}\n`);
    const { value } = await this.lines.next();
    if (value === undefined) throw new Error(`${this.child.spawnfile} ended without an answer.`);
    return value.split(" ").filter(Boolean).map(Number);
  }

  close(): void {
    this.child.stdin.end();
  }
}
