import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,apps}/*/src/**/*.test.{ts,tsx}", "test/**/*.test.ts"],
    // Tests that download large models run in `npm run test:models` only.
    exclude: ["**/node_modules/**", ...(process.env.ISOGLOT_TEST_MODELS ? [] : ["test/models/**"])],
    globalSetup: ["test/support/ocr-models.mjs"],
    setupFiles: ["test/support/isolate.ts"],
    // The default leaves a core free, and on two that is half the machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Other workspaces are loaded from their build by Node itself, as they are in the product.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
  },
});
