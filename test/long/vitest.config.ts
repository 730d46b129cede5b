import { defineConfig } from "vitest/config";
import quick from "../../vitest.config.js";

export default defineConfig({
  resolve: quick.resolve,
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**", "test/released/**"],
    env: { LONG_TESTS: "1" },
    maxWorkers: 2,
    testTimeout: 1_800_000,
    hookTimeout: 1_800_000,
    reporters: ["verbose"],
  },
});
