import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";

const USE = `
import { solve as solveFile } from "splinegen";
import { solve } from "./bratu.js";
const result = solve({ tol: 1e-10, parameters: { eta: 2 } });
const whole = solveFile("bratu.yaml", { at: [0.5], parameters: { eta: 2 } });
if (result.status === "solved" && whole.status === "solved") console.log(result.evaluate("u", 0.5), Number(whole.values.u[0]));
`;

const IN_A_PAGE = `
import { solve } from "splinegen/browser";
const result = solve({ text: "{interval: [0, 1], equations: u'' = 2, conditions: u(0) = u(1) = 0}" }, { at: [0.5] });
export const middle: number = result.status === "solved" ? Number(result.values.u[0]) : NaN;
`;

// The git source is the last commit, not the working tree.
test.each(["a tarball", "git"])(
  "installed from %s, the command, the API, the core and a module work",
  (origin) => {
    const path = scratch({
      "package.json": '{"type": "module"}',
      "bratu.yaml": readFileSync("examples/bratu.yaml"),
      "use.ts": USE,
      "page.ts": IN_A_PAGE,
    });
    const inside = (command, ...args) =>
      execFileSync(command, args, { cwd: path(), encoding: "utf8" });
    const source =
      origin === "git"
        ? `git+file://${process.cwd()}`
        : path(
            execFileSync("npm", ["pack", "--silent", "--pack-destination", path()], {
              encoding: "utf8",
            }).trim(),
          );
    inside("npm", "install", "--no-audit", "--no-fund", source);
    const splinegen = (...args) => inside(path("node_modules/.bin/splinegen"), ...args);

    expect(splinegen("solve", "bratu.yaml", "--at", "0.5", "--report", "page.html")).toContain(
      "0.14053921",
    );
    expect(splinegen("sweep", "bratu.yaml", "--param", "eta=1:2:2")).toContain("0.32895242");
    expect(splinegen("audit", "u[1] - u[0] = h*u'[0]")).toContain("nerdamer agrees");
    splinegen("generate", "--problem", "bratu.yaml", "--out", "bratu.ts");
    splinegen("generate", "compact", "--standalone", "--out", "compact.ts");
    expect(existsSync(path("compact.test.ts"))).toBe(true);
    inside(
      process.execPath,
      `${process.cwd()}/node_modules/typescript/bin/tsc`,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
      "page.ts",
    );
    expect(inside(process.execPath, "use.js").split(" ").map(Number)).toEqual([
      expect.closeTo(0.328952421341, 10),
      expect.closeTo(0.328952421341, 8),
    ]);

    splinegen("playground", "--out", "playground.html");
    expect(readFileSync(path("playground.html"), "utf8")).toContain('<script id="worker"');
    const [bundle] = buildSync({
      entryPoints: [path("page.js")],
      bundle: true,
      platform: "browser",
      globalName: "page",
      write: false,
    }).outputFiles;
    expect(runInNewContext(`${bundle.text}; page.middle`)).toBeCloseTo(-0.25, 12);
  },
);
