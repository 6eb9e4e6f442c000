import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "long" ? "test/**/*.long.ts" : "test/**/*.test.ts"],
    globalSetup: [".scripts/catalog.mjs"],
    setupFiles: ["test/support/seed.ts"],
    // The source keeps no mutable state that a test could see, so files share one module cache.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: mode === "long" ? 3_600_000 : 120_000,
    hookTimeout: 180_000,
  },
}));
