import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/editor/**", "test/cli/install.test.ts"],
    globalSetup: "scripts/vitest-setup.mjs",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
