import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/**/*.test.ts"],
    setupFiles: "test/editor/support/print-logs-on-failure.ts",
    fileParallelism: false,
    testTimeout: 180_000,
    // The first run installs code-server.
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
