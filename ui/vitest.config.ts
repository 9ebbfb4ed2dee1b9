import { defineConfig } from "vitest/config";
import { PATIENCE } from "./test/browser/support/patience.ts";

export default defineConfig({
  test: {
    isolate: false,
    fileParallelism: false,
    // These only end a test that hangs.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "unit", include: ["test/unit/*.test.ts"] } },
      { extends: true, test: { name: "mcp", include: ["test/mcp/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "browser",
          include: ["test/browser/*.test.ts"],
          globalSetup: "test/browser/support/setup.ts",
          expect: { poll: { timeout: PATIENCE, interval: 25 } },
        },
      },
    ],
  },
});
