import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const PAGES = ["index.html", "flock/index.html"];

export default defineConfig({
  build: { rolldownOptions: { input: PAGES.map((page) => fileURLToPath(new URL(page, import.meta.url))) } },
  // Cross-origin isolation makes the timer fine enough for a frame of about a millisecond.
  server: { headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" } },
});
