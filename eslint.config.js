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

export default defineConfig(
  { ignores: ["dist", "coverage", "test/released/"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["src/**/*.ts", "generator/**/*.ts", "numerics/**/*.ts", "bench/**/*.ts"],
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
  forbidImports(
    ["src/**"],
    "/(generated|test|bench)/",
    "The runtime imports generator/ and numerics/.",
  ),
  forbidImports(
    ["generator/**"],
    "^node:|/(src|generated|test|bench)/",
    "The generator is pure: no I/O, and nothing from the runtime.",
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
