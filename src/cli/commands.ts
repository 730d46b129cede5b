// Each command's flags, and the function behind it, which is loaded only when it runs.
import { Option } from "commander";
import { InputError } from "../../generator/input-error.js";
import {
  digitsOption,
  formatOption,
  inlineProblemOptions,
  listOption,
  numberOption,
  overridden,
  paramOption,
  problemSource,
  reportOption,
  setOption,
} from "./arguments.js";
import { type SchemeFlags, type SolveFlags, toSolveOptions } from "./flags.js";
import { type OutputFlags, present } from "./output.js";
import { EXIT, type Terminal, progressLine, tell } from "./terminal.js";

interface CommandSpec {
  readonly usage: string;
  readonly description: string;
  readonly example: string;
  options(): Option[];
  /** The argument is undefined only where the usage has it in square brackets. */
  run(argument: string, flags: never, terminal: Terminal): Promise<number>;
}

const problemOption = (description: string): Option => new Option("--problem <file>", description);

const effortOption = (description: string): Option =>
  numberOption("--effort <e>", `${description} (default: 1)`);
const fineToleranceOption = (what: string): Option =>
  numberOption(
    "--tol <t>",
    `the error allowed in ${what} (default: 1e-10, or 8 digits less than --digits)`,
  );

function solveOptions(): Option[] {
  return [
    numberOption("--tol <t>", "the error allowed, relative to max(1, |u|) (default: 1e-8)"),
    new Option("--scheme <scheme>", "a family or a scheme file (default: gauss-collocation)"),
    setOption(),
    numberOption("--n <n>", "a fixed number of intervals, or the size of a basis"),
    paramOption(),
    digitsOption(),
    listOption("--at <x,x,...>", "the points to report, as constant expressions"),
    numberOption("--derivatives <k>", "also report the derivatives up to this order"),
    new Option(
      "--continue <name=start>",
      "reach the problem from a value of a parameter at which it is easy",
    ),
    ...inlineProblemOptions(),
    formatOption("table", "csv", "json"),
    reportOption(),
  ];
}

export const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "derive <scheme>",
    description: "derive a scheme's relations, end conditions and truncation errors",
    example: "derive parametric-spline --set k=2 --steps",
    options: () => [
      setOption(),
      problemOption("derive for this problem's equation and conditions"),
      paramOption(),
      new Option("--steps", "show each ansatz, its Taylor conditions and their solution"),
      formatOption("text", "latex", "json"),
      reportOption(),
    ],
    async run(scheme, flags: SchemeFlags & OutputFlags & { steps?: boolean }, terminal) {
      const { deriveReport } = await import("../commands/derive/derive.js");
      return present(deriveReport(scheme, { ...flags, parameters: flags.param }), flags, terminal);
    },
  },
  {
    usage: "generate [scheme]",
    description: "emit, type-check and test a solver module, or those that splinegen.yaml lists",
    example: "generate parametric-spline --set k=2 --problem examples/bratu.yaml --out bratu.ts",
    options: () => [
      problemOption("inline this problem; without one, the module takes a callback"),
      new Option("--out <file>", "the module, as .ts, .js or .mjs; its test goes beside it"),
      setOption(),
      paramOption(),
      digitsOption(),
      new Option("--standalone", "inline what the module needs, so that it has no imports"),
      new Option(
        "--spectrum",
        "export spectrum(), as an eigenproblem with no normalisation does anyway",
      ),
      new Option("--branch <parameter>", "export branch(), which varies this parameter"),
      new Option("--all", "export solveAll() beside solve()"),
      new Option("--config <file>", "the list of modules (default: splinegen.yaml)"),
      new Option("--check", "write nothing, and fail if a module is stale"),
      new Option("--watch", "regenerate the listed modules after every edit"),
    ],
    run: async (scheme, flags, terminal) =>
      (await import("./generate.js")).runGenerate(scheme, flags, terminal),
  },
  {
    usage: "solve [problem]",
    description: "solve a problem to a tolerance, or with a scheme on a fixed mesh",
    example: "solve examples/bratu.yaml --tol 1e-10 --at 0.25,0.5 --derivatives 1",
    options: () => [
      ...solveOptions(),
      new Option("--all", "search for every solution, from varied starts"),
      effortOption("with --all: a multiple of the usual number of starts"),
    ],
    async run(problem, flags: SolveFlags & { all?: boolean }, terminal) {
      if (flags.all)
        return (await import("./several-answers.js")).runSolveAll(problem, flags, terminal);
      if (flags.effort !== undefined) throw new InputError("--effort goes with --all.");
      const { solveReport } = await import("../commands/solve/solve.js");
      return present(
        solveReport(problemSource(problem, flags), toSolveOptions(flags)),
        flags,
        terminal,
      );
    },
  },
  {
    usage: "spectrum [problem]",
    description: "find real eigenvalues by index, with their modes",
    example: "spectrum examples/spectra/paine.yaml --index 0:4,50",
    options: () => [
      listOption("--index <i:j,k>", "counted from 0, with both ends of a range; by default 0:4"),
      fineToleranceOption("each eigenvalue and mode"),
      new Option("--scheme <scheme>", "a stencil scheme, for its own eigenvalues"),
      setOption(),
      numberOption("--n <n>", "with --scheme: the number of intervals"),
      paramOption(),
      digitsOption(),
      new Option("--modes", "also list the modes, at their own nodes"),
      listOption("--at <x,x,...>", "list the modes at these points"),
      numberOption("--derivatives <k>", "list the modes with their derivatives up to this order"),
      effortOption("a multiple of the usual limit on the work"),
      ...inlineProblemOptions(),
      new Option("--eigenvalue <name>", "with --equation: its name (default: lambda)"),
      formatOption("table", "csv", "json"),
      reportOption(),
    ],
    run: async (problem, flags, terminal) =>
      (await import("./several-answers.js")).runSpectrum(problem, flags, terminal),
  },
  {
    usage: "branch [problem]",
    description: "follow a solution round its folds as a parameter varies",
    example: 'branch examples/branches/bratu-slab.yaml --param lambda=0.1:4 --measure "u(0.5)"',
    options: () => [
      paramOption("; NAME=FROM:TO names the one to vary, and its range"),
      new Option(
        "--measure <expression>",
        "the number to report, as in u(0) (default: the L2 norm)",
      ),
      new Option("--until <equation>", 'also stop where this holds, as in "u(0) = 20"'),
      new Option("--sides", "also follow the branches that cross it"),
      fineToleranceOption("folds, branch points and ends"),
      digitsOption(),
      effortOption("a multiple of the usual limits on the points and the work"),
      ...inlineProblemOptions(),
      formatOption("table", "csv", "json"),
      reportOption(),
    ],
    run: async (problem, flags, terminal) =>
      (await import("./several-answers.js")).runBranch(problem, flags, terminal),
  },
  {
    usage: "verify [problem]",
    description: "measure errors and the observed order over a series of meshes",
    example: 'verify examples/bratu.yaml --scheme "parametric-spline k=1" --scheme compact',
    options: () => [
      listOption(
        "--scheme <scheme>",
        'a family or a scheme file, with any settings of its own after it, as in "compact order=4"',
      ),
      setOption(),
      paramOption("; a list, as in eps=1e-2,1e-4, gives the errors uniform in it"),
      listOption("--n <n,n,...>", "the meshes; by default a doubling series"),
      listOption(
        "--index <i:j,k>",
        "for an eigenproblem: the eigenvalues to measure; by default 0",
      ),
      digitsOption(),
      ...inlineProblemOptions(),
      formatOption("table", "csv", "latex", "json"),
      reportOption(),
    ],
    run: async (problem, flags, terminal) =>
      (await import("./verify.js")).runVerify(problem, flags, terminal),
  },
  {
    usage: "audit <formula|file|family>",
    description: "check a formula, a manuscript or a whole scheme, and find the wrong weight",
    example: `audit "u[-1] - 2*u[0] + u[1] = h^2*(u''[-1] + 8*u''[0] + u''[1])/12" --power 6`,
    options: () => [
      numberOption("--power <p>", "the claim that left minus right is O(h^p)"),
      new Option("--constant <c>", "the claimed constant of the leading term"),
      listOption("--let <name=derivative>", `a name for a derivative, as in "M = u''"`),
      setOption(),
      problemOption("for a scheme: try problems with this one's structure"),
      paramOption(),
      formatOption("text", "latex", "json"),
      reportOption(),
    ],
    async run(subject, flags: SchemeFlags & OutputFlags & { power?: number }, terminal) {
      const { auditReport } = await import("../commands/audit/audit.js");
      const progress = progressLine(terminal);
      const report = auditReport(subject, { ...flags, parameters: flags.param, progress });
      progress.clear();
      const status = await present(report, flags, terminal);
      return report.result.formulas.some(({ verdict }) => verdict === "unreadable")
        ? EXIT.badInput
        : status;
    },
  },
  {
    usage: "reproduce <folder>",
    description: "recompute a paper's tables beside its printed figures",
    example: "reproduce examples/papers/ding-wong-2018 --table 1",
    options: () => [
      listOption("--table <name>", "only this table"),
      formatOption("table", "csv", "latex", "json"),
      reportOption(),
    ],
    async run(folder, flags: OutputFlags & { table?: string[] }, terminal) {
      const { reproduceReport } = await import("../commands/reproduce/reproduce.js");
      const progress = progressLine(terminal, true);
      const report = reproduceReport(folder, { tables: flags.table, progress });
      progress.clear();
      return present(report, flags, terminal);
    },
  },
  {
    usage: "sweep [problem]",
    description: "solve for each value of a parameter, on all cores",
    example: "sweep examples/bratu.yaml --param eta=0.5:3.5:7 --at 0.5 --format csv",
    options: () => [
      ...solveOptions(),
      new Option("--shard <i/n>", "only part i, from 1, of n consecutive parts"),
      numberOption("--workers <count>", "threads to use (default: one for each core)"),
    ],
    run: async (problem, flags, terminal) =>
      (await import("./sweep.js")).runSweep(problem, flags, terminal),
  },
  {
    usage: "list [problem]",
    description: "list the families with their options, or those that fit a problem",
    example: "list examples/bratu.yaml",
    options: () => [
      problemOption("the same as naming the problem"),
      paramOption(),
      formatOption("text", "json"),
    ],
    async run(problem, flags: SchemeFlags & OutputFlags, terminal) {
      if (problem && flags.problem)
        tell(terminal, overridden("The problem", [flags.problem, problem]));
      const { listReport } = await import("../commands/list.js");
      return present(
        listReport({ problem: problem ?? flags.problem, parameters: flags.param }),
        flags,
        terminal,
      );
    },
  },
  {
    usage: "show <name>",
    description: "print a scheme file of the catalogue, to copy and vary",
    example: "show fitted-numerov",
    options: () => [formatOption("text", "json")],
    async run(name, { format }: OutputFlags, terminal) {
      const result = (await import("../commands/show.js")).showFile(name);
      terminal.out(format === "json" ? `${JSON.stringify(result, null, 2)}\n` : result.text);
      return EXIT.success;
    },
  },
  {
    usage: "playground [file]",
    description: "write one page that runs splinegen in a browser, with no server or network",
    example: "playground --out page.html",
    options: () => [
      new Option("--out <file.html>", "the same as naming the file (default: playground.html)"),
      formatOption("text", "json"),
    ],
    run: async (file, flags, terminal) =>
      (await import("./playground.js")).runPlayground(file, flags, terminal),
  },
];
