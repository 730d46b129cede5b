import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { range } from "../../generator/lists.js";
import { drawFigure } from "../../src/document/figures.js";
import { ticksFor } from "../../src/document/ticks.js";
import { pageOf, textsOf } from "../support/pages.js";

function plotOf(...curves) {
  const { svg, legend } = drawFigure({
    kind: "plot",
    x: { label: "x" },
    y: { label: "y" },
    curves,
  });
  return { legend, svg: parseHTML(svg).document };
}

const valueOf = (label) =>
  Number(
    label
      .replace(/^(−?)10(?=[⁻⁰-⁹¹²³])/, "$11×10")
      .replace("×10", "e")
      .normalize("NFKC")
      .replaceAll("−", "-"),
  );

test("on any range, there are a few ticks inside it, and each label reads as its value", () => {
  const end = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -200, max: 200 }));
  const spread = fc.integer({ min: -18, max: 60 });
  fc.assert(
    fc.property(
      end,
      spread,
      fc.integer({ min: 3, max: 8 }),
      fc.boolean(),
      ([digits, power], wider, count, log) => {
        const low = (log ? Math.abs(digits) + 1 : digits) * 10 ** power;
        const { domain, values, label } = ticksFor([low, low + 10 ** (power + wider)], count, log);
        expect(values.length).toBeGreaterThanOrEqual(1);
        expect(values.length).toBeLessThanOrEqual(3 * count);
        expect(values.filter((value) => value < domain[0] || value > domain[1])).toEqual([]);
        expect(new Set(values).size).toBe(values.length);
        expect(values.map((value) => valueOf(label(value)))).toEqual(values);
      },
    ),
    { seed: 17, numRuns: 1000 },
  );
});

test("a curve that turns back is drawn in its own order, with a gap where it has no value", () => {
  const points = [
    [0, 0],
    [2, 1],
    [1, 2],
    [NaN, NaN],
    [3, 3],
    [0, 4],
  ];
  const path = plotOf({ name: "u", style: "line", points }).svg.querySelector(
    '[aria-label="line"] path',
  );
  const [, first, second] = path.getAttribute("d").split("M");
  const [a, b, c] = first.split("L").map((point) => Number.parseFloat(point));
  expect([a < c && c < b, second.split("L").length]).toEqual([true, 2]);
});

test("dozens of curves have a colour each, and the parts of one curve share theirs", () => {
  const curves = range(1, 40).map((i) => ({
    name: `u${i}`,
    style: "line",
    points: [
      [0, 0],
      [1, i],
    ],
  }));
  const { legend } = plotOf(...curves, curves[0], { ...curves[0], style: "dashed" });
  expect([legend.length, new Set(legend.map(({ colour }) => colour)).size]).toEqual([41, 40]);
  expect(legend[40].colour).toBe(legend[0].colour);
});

test("marked points lie over the lines, whatever the order of the curves", () => {
  const { svg } = plotOf(
    { name: "fold", style: "dots", points: [[1, 1]] },
    {
      name: "branch",
      style: "line",
      points: [
        [0, 0],
        [1, 1],
      ],
    },
  );
  expect(textsOf(svg, "title")).toEqual(["branch", "fold"]);
});

test("a slope that two schemes share is named once", async () => {
  const schemes = ["--scheme", "compact order=4", "--scheme", "offstep-spline"];
  const page = await pageOf("verify", "examples/bratu.yaml", ...schemes, "--n", "8,16,32");
  expect(textsOf(page, ".key")).toEqual(["compact order=4", "slope 4", "offstep-spline"]);
});

test("reproduce draws the line on which printed and computed agree, and states its problem", async () => {
  const page = await pageOf("reproduce", "examples/papers/ding-wong-2018", "--table", "3");
  expect(textsOf(page, "svg:first-child [stroke-dasharray] title")).toEqual(["printed = computed"]);
  expect(textsOf(page, "h2")).toEqual([expect.stringMatching(/^example/), "Results"]);
});
