import { readFileSync, readdirSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PROBLEM_KEYS } from "../../generator/problem-file/read.js";
import { SCHEME_KEYS } from "../../generator/scheme-file/variants.js";
import { MODULE_KEYS } from "../../src/commands/generate/project.js";
import { readJson } from "../support/corpus.js";

test("the JSON Schemas have the readers' keys, and accept the examples", () => {
  const [problem, schemeFile, project] = ["problem", "scheme", "splinegen"].map((name) =>
    readJson(`schemas/${name}.schema.json`),
  );
  expect(
    [problem, schemeFile, project.properties.modules.items].map(({ properties }) =>
      Object.keys(properties).sort(),
    ),
  ).toEqual([PROBLEM_KEYS, SCHEME_KEYS, MODULE_KEYS].map((keys) => keys.toSorted()));
  const ajv = new Ajv({ allowUnionTypes: true, strictRequired: false });
  const examples = readdirSync("examples", { recursive: true }).filter((path) =>
    path.endsWith(".yaml"),
  );
  for (const [path, schema] of [
    ["splinegen.yaml", project],
    ...examples.map((name) => [
      `examples/${name}`,
      name.startsWith("schemes") ? schemeFile : problem,
    ]),
  ]) {
    expect(
      ajv.validate(schema, parse(readFileSync(path, "utf8"))),
      `${path}: ${ajv.errorsText()}`,
    ).toBe(true);
  }
  expect(ajv.validate(problem, { interval: [0, 1] })).toBe(false);
});
