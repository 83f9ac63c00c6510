import { defineConfig } from "vite";

// "dikin" resolves through package.json to dist/, as it does for any user.
export default defineConfig({
  base: "./",
  worker: { format: "es" },
  // Cross-origin isolation lets threads share memory. The page works without it, on one thread.
  server: { headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" } },
});
