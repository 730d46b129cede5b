import { Command, CommanderError } from "commander";
import { InputError } from "../../generator/input-error.js";
import { packageVersion } from "../package-files.js";
import { overriddenValues } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { EXIT, type Terminal, tell } from "./terminal.js";

/** Runs one command line, and returns its exit status. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  let status: number = EXIT.success;
  const program = new Command("splinegen")
    .description(
      "Derives spline methods for boundary value problems exactly, audits them, and emits tested solvers.",
    )
    .version(packageVersion())
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err })
    .showHelpAfterError("Add --help for the options and an example.")
    .addHelpText(
      "after",
      "\nExample:\n  splinegen derive parametric-spline --set k=2\n\nExit status: 0 for success, 1 for a negative finding, 2 for bad input.",
    );
  for (const { usage, description, options, example, run } of COMMANDS) {
    const command = program
      .command(usage)
      .description(description)
      .addHelpText("after", `\nExample:\n  splinegen ${example}`);
    const given = options().map((option) => {
      const values: string[] = [];
      command.addOption(option).on(`option:${option.name()}`, (value) => values.push(value));
      return { option, values };
    });
    command.action(async () => {
      for (const { option, values } of given) tell(terminal, overriddenValues(option, values));
      status = await run(command.args[0]?.trimStart(), command.opts() as never, {
        ...terminal,
        args,
      });
    });
  }
  try {
    // A formula may begin with a minus sign, which would read as a flag.
    const plain = args.map((arg) => (/^-(?!-).*=/s.test(arg) ? ` ${arg}` : arg));
    await program.parseAsync(plain, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
    if (terminal.interactive) terminal.err("\r\x1b[K");
    if (error instanceof RangeError && /allocation failed/.test(error.message)) {
      terminal.err("error: There is not enough memory for this. Use a smaller --n.\n");
      return EXIT.badInput;
    }
    if (!(error instanceof InputError)) {
      terminal.err(
        `This is a fault in splinegen. Please report it, with the input.\n${error instanceof Error ? error.stack : error}\n`,
      );
      return EXIT.fault;
    }
    terminal.err(`error: ${error.message}\n`);
    return EXIT.badInput;
  }
}
