import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/cli/install.test.ts"], testTimeout: 600_000 } });
