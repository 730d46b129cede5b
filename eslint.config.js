import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Imports run one way: src → generator → numerics ← generated. */
function forbidImports(files, regex, message) {
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

/** The command line, the API's entry, and the work on disks and threads that only they start. */
const NODE_SIDE = [
  "src/cli/**",
  "src/index.ts",
  "src/host/node.ts",
  "src/package-files.ts",
  "src/input/write-file.ts",
  "src/compile/{project,index-numerics}.ts",
  "src/commands/playground.ts",
  "src/commands/{sweep,reproduce}/**",
  "src/commands/generate/{generate,files,project,loading-advice}.ts",
];
const NO_NODE = "The core also runs in a browser. Ask #host instead.";

export default defineConfig(
  { ignores: ["dist", "coverage", "test/released/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: [
      "src/**/*.ts",
      "generator/**/*.ts",
      "numerics/**/*.ts",
      "bench/**/*.ts",
      "playground/**/*.ts",
    ],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  // An emitted kernel has the signatures that the runtime calls, whatever its problem needs.
  {
    files: ["generated/**"],
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { args: "none" }],
      // It also compiles under noUncheckedIndexedAccess.
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
  {
    files: ["src/**", "generator/**", "numerics/**", "playground/**"],
    ignores: NODE_SIDE,
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { patterns: [{ regex: `^(node:|(${builtinModules.join("|")})$)`, message: NO_NODE }] },
      ],
      "no-restricted-globals": [
        "error",
        ...["process", "Buffer", "require"].map((name) => ({ name, message: NO_NODE })),
      ],
    },
  },
  // Its `require` is the bundler's.
  {
    files: ["src/host/bundled-libraries.cts"],
    rules: { "no-restricted-globals": "off", "@typescript-eslint/no-require-imports": "off" },
  },
  forbidImports(
    ["src/**"],
    "/(generated|test|bench)/",
    "The runtime imports generator/ and numerics/.",
  ),
  forbidImports(
    ["generator/**"],
    "/(src|generated|test|bench)/",
    "The generator takes nothing from the runtime.",
  ),
  forbidImports(
    ["numerics/**"],
    "^[^.]|/(src|generator|generated)/",
    "numerics/ has no dependencies.",
  ),
  forbidImports(
    ["generated/**"],
    "^(?!splinegen/numerics$|vitest$|\\./)",
    "Emitted modules import splinegen/numerics alone.",
  ),
);
