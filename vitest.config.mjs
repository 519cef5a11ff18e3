import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: "source", include: ["test/{unit,property}/**/*.test.ts"], ...timeouts } },
      {
        test: {
          name: "built",
          include: ["test/{protocol,cli}/**/*.test.ts"],
          globalSetup: "scripts/vitest-setup.mjs",
          ...timeouts,
        },
      },
    ],
  },
});
