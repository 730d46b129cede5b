import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { findAll } from "../../generator/expression/tree.js";
import { range } from "../../generator/lists.js";
import { bigArithmetic } from "../../numerics/big-arithmetic.js";
import { float64 } from "../../numerics/float64.js";
import { Interpolant } from "../../numerics/interpolant.js";
import { generate, solve, sweep, verify, watchProject } from "../../src/index.js";
import { loadProblem } from "../../src/input/load.js";
import { problemText, scratch } from "../support/cli.js";
import { quickOrLong } from "../support/size.js";

const beam = (table = "m.csv", more = {}) =>
  problemText("u'' = M(x)", "u(0) = u(1) = 0", { tables: { M: table }, ...more });

function rowsIn(content, table?) {
  const path = scratch({ "m.csv": content, "beam.yaml": beam(table).text });
  const [use] = findAll("table", loadProblem(path("beam.yaml")).equations[0].residual);
  return use.table.rows.map((row) => row.map(Number));
}

describe("a table is read", () => {
  const PLAIN = "0,-1.5\n0.25,1250.5\n1,0.003\n";
  const EUROPEAN = "0;-1,5\n0,25;1250,5\n1;3E-03\n";
  test.each(
    Object.entries({
      "with no header": PLAIN,
      "with a header": `x,M\n${PLAIN}`,
      "with a title": `Bending moment\n${PLAIN}`,
      "with a title that holds a number": `Load case,3\n${PLAIN}`,
      "with a title, details, a header and units": `Test rig\nRun,7\n\nposition,moment\nm,"N m"\n${PLAIN}`,
      "with semicolons and decimal commas": `Ort;Moment\n${EUROPEAN}`,
      "with Excel's line for the delimiter": `sep=;\n${EUROPEAN}`,
      "with quoted decimal commas": '0,"-1,5"\n"0,25","1250,5"\n1,"0,003"',
      "with tabs": PLAIN.replaceAll(",", "\t"),
      "with tabs and decimal commas": EUROPEAN.replaceAll(";", "\t"),
      "in aligned columns": "# x M\nRun 3 of 5\n  0.00  -1.5\n  0.25  1250.5\n  1.00   3D-3\n",
      "with a space after each comma": PLAIN.replaceAll(",", ", "),
      "with marks between thousands": "0;−1,5\n0,25;1.250,5\n1;0,003",
      "with a byte-order mark": `\ufeff${PLAIN}`,
      "in UTF-16": Buffer.from(`\ufeffx\tM\r\n${PLAIN.replaceAll(",", "\t")}`, "utf16le"),
      "in Windows-1252": Buffer.from(`Länge;Moment\n${EUROPEAN}`, "latin1"),
      "with blank rows, and CR alone": `\n,\n${PLAIN.replaceAll("\n", "\r,\r\r")}`,
      "with an empty column on each side": PLAIN.replace(/^(.+)$/gm, ",$1,"),
      "with falling x": PLAIN.trim().split("\n").reverse().join("\n"),
      "with its columns the other way round": `moment,x\n${PLAIN.replace(/^(.+),(.+)$/gm, "$2,$1")}`,
      "with a data frame's row numbers": `,a,b\n${PLAIN.replace(/^(?=.)/gm, "7,")}`,
      "with a column of remarks": PLAIN.replaceAll("\n", ",checked\n"),
      "among other columns, by its name": `x (m),V,M [N m]\n${PLAIN.replaceAll(",", ",9,")}`,
    }),
  )("%s", (_, content) => {
    expect(rowsIn(content)).toEqual([
      [0, -1.5],
      [0.25, 1250.5],
      [1, 0.003],
    ]);
  });

  test("from the columns that are asked for", () => {
    expect(rowsIn("a,b,c\n5,0,7\n4,1,8", { file: "m.csv", x: "b", y: 3 })).toEqual([
      [0, 7],
      [1, 8],
    ]);
  });
});

test.each([
  ["x,M\n0,1\n\n0.5,2\n0.5,3\n1,4", /m.csv:5: This x is given already, on line 4/],
  ["0,1\n1,2\n0.5,3", /m.csv:3: x rises up to 1, and turns back/],
  ['"two\nlines"\n0,1\n0.5,n/a\n1,4', /m.csv:4: This is not a number[^]*n\/a/],
  ["x,M\nabc,1\n0.5,2\n1,4", /m.csv:2: This is not a number/],
  ["0,\n0.5,2\n1,4", /m.csv:1: A value is missing/],
  ["0,1\n0.5,2\n#N/A,3\n1,4", /m.csv:3: This is not a number/],
  ["0,1\n1,1e999", /m.csv:2: .*float64/],
  ["0;1,5\n0.5;2\n1;4", /m.csv:2: .*another decimal mark than 1,5 on line 1/],
  ["0;1.000\n1;2.500", /m.csv:1: This is ambiguous/],
  ["x,M\n0,1,5\n1,2,5", /Say which two .* With decimal commas/],
  ["x,M\n0,1", /from 2 to 150000 rows, but this one has 1/],
  ["x,M\n", /No row has two numbers/],
])("%j is refused at its line", (content, message) => {
  expect(() => rowsIn(content)).toThrow(message);
});

describe.each([float64, bigArithmetic(30)])("in $name", (real) => {
  const tables = fc.array(
    fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -9, max: 9 })),
    {
      minLength: 2,
      maxLength: 9,
    },
  );
  const forAll = (interpolation, check) =>
    fc.assert(
      fc.property(tables, (steps) => {
        let x = -4;
        const rows = steps.map(([step, y]) => [(x += step), y]);
        const curve = new Interpolant(real, interpolation, rows.join());
        const at = (point, derivative = 0) => real.toNumber(curve.at(real.from(point), derivative));
        for (const [knot, y] of rows) expect(at(knot)).toBeCloseTo(y, 12);
        check(
          rows,
          at,
          (i, derivative) => at(rows[i][0], derivative) - at(rows[i][0] - 1e-9, derivative),
        );
      }),
      { seed: 5, numRuns: 40 },
    );

  test("the cubic spline has two continuous derivatives, and three at the knots next to its ends", () =>
    forAll("cubic", (rows, at, jump) => {
      for (const i of range(1, rows.length - 2)) {
        const highest = i === 1 || i === rows.length - 2 ? 3 : 2;
        for (const d of range(0, highest)) expect(jump(i, d)).toBeCloseTo(0, 5);
      }
      if (rows.length < 4) expect(at(rows[0][0], rows.length)).toBeCloseTo(0, 12);
    }));

  test("the monotone one has a continuous slope, and never turns between two rows", () =>
    forAll("monotone", (rows, at, jump) => {
      rows.slice(1).forEach(([end, y], i) => {
        const [start, before] = rows[i];
        expect([jump(i + 1, 0), jump(i + 1, 1)].map(Math.abs).every((size) => size < 1e-6)).toBe(
          true,
        );
        for (const share of [0, 0.1, 0.5, 0.9]) {
          const slope = at(start + share * (end - start), 1);
          expect(y === before ? -Math.abs(slope) : slope * (y - before)).toBeGreaterThan(-1e-12);
        }
      });
    }));
});

test("one row among many is not missed", () => {
  const count = quickOrLong(4_000, 99_999);
  const spike = count / 4 - ((count / 4) % 1);
  const text = range(0, count)
    .map((i) => `${i},${i === spike ? count : 0}`)
    .join("\n");
  const problem = problemText(`u'' = M(${count}*x)`, "u(0) = u'(0) = 0", {
    tables: { M: { file: "m.csv", interpolation: "linear" } },
  });
  const { values } = solve({ ...problem, files: { "m.csv": text } }, { tol: 1e-9, at: [1] });
  expect(Number(values.u[0])).toBeCloseTo(1 - spike / count, 9);
});

const LINE = { x: [0, 0.5, 1], y: [1, 2, 3] };

test.each([
  ["u'' = M(2*x)", {}, /covers 0 to 1, but at x = 1 it is read at 2/],
  ["u'' = M(x - 0.1)", { scheme: "compact", n: 16 }, /at x = 0 it is read at -0.1/],
  ["u'' = -20*M(u)", {}, /covers 0 to 1, but at x = .* it is read at/],
  ["u'' = M(3)", {}, /it is read at 3/],
])("%s reads beyond its table, and fails", (equation, options, reason) => {
  const result = solve(problemText(equation, undefined, { tables: { M: LINE } }), options);
  expect(result).toMatchObject({ cause: "undefined-term", reason: expect.stringMatching(reason) });
});

test.each(["u'' = piecewise(x < 0.5, M(2*x), 3)", "u'' = M(u) - 1"])(
  "%s stays within its table",
  (equation) => {
    expect(solve(problemText(equation, undefined, { tables: { M: LINE } })).status).toBe("solved");
  },
);

test("a table's decimals are exact with more digits", () => {
  const table = { x: [0, 0.1, 0.7, 1], y: [0, 0.001, 0.343, 1] };
  const { values } = solve(beam(table), { digits: 40, tol: 1e-35, at: [0.5] });
  expect(values.u[0]).toMatch(/^-0\.023437(5|49{28}|50{28})/);
});

test("verify chooses meshes that have the knots", () => {
  const [{ status, meshes }] = verify("examples/field/tabulated-moment.yaml", {
    scheme: "gauss-collocation",
    set: { k: 2 },
  }).schemes;
  expect([status, meshes[0].n]).toEqual(["confirmed", 30]);
});

test("a sweep's workers find the table beside the problem", async () => {
  const path = scratch({
    "m.csv": "0,0\n2,12",
    "beam.yaml": problemText("u'' = M(a*x)", "u(0) = u'(0) = 0", {
      tables: { M: "m.csv" },
      parameters: { a: 1 },
    }).text,
  });
  const { rows } = await sweep(path("beam.yaml"), {
    over: { parameter: "a", from: 1, to: 3, count: 3 },
    at: [1],
  });
  expect(rows.map((row) => row.cause ?? Number(row.values.u[0]))).toEqual([
    expect.closeTo(1, 9),
    expect.closeTo(2, 9),
    "undefined-term",
  ]);
});

test("--watch and --check follow a table's file", async () => {
  const path = scratch({
    "m.csv": "0,0\n1,6",
    "beam.yaml": beam().text,
    "splinegen.yaml": "modules: [{out: beam.ts, problem: beam.yaml}]",
  });
  const rounds = [];
  const stop = watchProject((modules) => rounds.push(modules[0].status), {
    config: path("splinegen.yaml"),
  });
  try {
    await vi.waitUntil(() => rounds.length === 1, 60_000);
    writeFileSync(path("m.csv"), "0,0\n1,7.125");
    await vi.waitUntil(() => rounds.length === 2, 60_000);
  } finally {
    stop();
  }
  expect(rounds).toEqual(["written", "written"]);
  expect(readFileSync(path("beam.ts"), "utf8")).toContain("1 7.125");
  const check = () =>
    generate({ problem: path("beam.yaml"), out: path("beam.ts"), check: true }).status;
  expect(check()).toBe("current");
  writeFileSync(path("m.csv"), "0,0\n1,8");
  expect(check()).toBe("stale");
});
