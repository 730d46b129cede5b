// Nothing in a YAML file is dropped or joined to something else.
import { expect, onTestFinished, test, vi } from "vitest";
import { Alias } from "yaml";
import { toText } from "../../generator/expression/print.js";
import { asEntries, readYaml } from "../../generator/yaml/read.js";
import { loadProblem } from "../../src/input/load.js";

const HEAD = "interval: [0, 1]\nequations:\n  - u'' = u\n";
const CLEAN = `${HEAD}conditions:\n  - u(0) = 1\n  - u(1) = 2\n`;
const meaning = (text) => {
  const { interval, equations, conditions } = loadProblem({ text });
  return [...interval, ...[...equations, ...conditions].map(({ residual }) => residual)].map((e) =>
    toText(e),
  );
};

test.each(
  Object.entries({
    "document marks at both ends": `---\n${CLEAN}---\n`,
    "a directive and an end mark": `%YAML 1.2\n---\n${CLEAN}...\n`,
    "a comment in a second document": `${CLEAN}---\n# the end\n`,
    "a ruled comment": `#${" -".repeat(150)}\n${CLEAN}`,
    "a ruled comment after a value": CLEAN.replace("[0, 1]", `[0, 1] #${" -".repeat(150)}`),
    "a half-open interval": CLEAN.replace("[0, 1]", "[0, 1) # open"),
    "an open interval": CLEAN.replace("[0, 1]", "(0, (1))"),
    "ends in brackets of their own": CLEAN.replace("[0, 1]", "(0), (1)"),
    "plain tags": CLEAN.replace("[0, 1]", "!!seq [!!int 0, !!float 1.0]"),
    "an alias": CLEAN.replace("[0, 1]", "[0, *one]").replace(/^/, "note: &one 1\n"),
    "a merge key": CLEAN.replace("interval: [0, 1]", "<<: {interval: [0, 1], equations: u' = 1}"),
    "a literal block": `${HEAD}conditions: |\n  u(0) = 1\n  u(1) = 2\n`,
    "a comma at the end of a line": `${HEAD}conditions:\n  u(0) = 1,\n  u(1) = 2\n`,
    "an equation on two lines": CLEAN.replace("u'' = u", "u''\n    = u"),
  }),
)("a file with %s means the same", (_, text) => {
  expect(meaning(text)).toEqual(meaning(CLEAN));
});

test.each([
  [`${CLEAN}  - *third\n`, 'problem:7:5: "*third" is an alias'],
  [`${CLEAN}guess: *start\nnote: &start x\n`, "problem:7:8:"],
  [`${CLEAN}note: &self [*self]\n`, '"*self" is an alias'],
  [`${CLEAN}parameters:\n  a: !sqrt 2\n`, "problem:8:12: The tag !sqrt"],
  [`${CLEAN}guess: !include x\n`, "The tag !include"],
  [`${CLEAN}guess: !!binary eA==\n`, "The tag !!binary"],
  [`${CLEAN}---\n${CLEAN}`, "problem:7:1: A second document"],
  [`${CLEAN}<<: 3\n`, "takes a map"],
  [`${CLEAN}Interval: [0, 2]\n`, "given twice"],
  [`${CLEAN.replaceAll(/\bu\b/g, "θ")}guess: {θ: x, theta: 1}\n`, '"theta" is given twice'],
  [`${HEAD}conditions:\n  u(0) = 1\n  u(1) = 2\n`, "problem:6: YAML joins this line"],
  [`${HEAD}conditions:\n  - u(0) = 1\n    - u(1) = 2\n`, "problem:6: YAML joins this line"],
  [`${HEAD}conditions:\n  -u(0) = 1\n  -u(1) = 2\n`, "problem:6: YAML joins this line"],
  [`${HEAD}conditions: >\n  u(0) = 1\n  u(1) = 2\n`, "problem:6: YAML joins this line"],
])("%j is refused: %s", (text, message) => {
  expect(() => meaning(text)).toThrow(message);
});

test("of merged maps, a map's own keys come first, and then the earlier base's", () => {
  const root = readYaml("a: 1\n<<: [{a: 2, b: 2}, {b: 3, c: 3}]\n", "file");
  const pairs = asEntries(root, "It").map(([key, value]) => key.text + value.place.text);
  expect(pairs).toEqual(["a1", "b2", "c3"]);
});

test("no alias is resolved by the parser, which would walk the whole file for each", () => {
  const resolve = vi.spyOn(Alias.prototype, "resolve");
  onTestFinished(() => resolve.mockRestore());
  const { items } = readYaml(`[&a x${", *a".repeat(20_000)}]`, "file");
  expect([items.length, items.at(-1).place.text, resolve.mock.calls.length]).toEqual([
    20_001,
    "x",
    0,
  ]);
});
