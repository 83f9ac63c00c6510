import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    // The generated JavaScript kernel is loaded by Node itself: Vitest's transform would slow its inner loops.
    server: { deps: { external: [/generated\/scalar\.js$/] } },
  },
});
