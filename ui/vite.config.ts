import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

/** Fails the build if all scripts together take more than so many bytes, gzipped. */
export function scriptBudget(most: number): Plugin {
  return {
    name: "script-budget",
    generateBundle(_, bundle) {
      const size = Object.values(bundle)
        .map((file) => (file.type === "chunk" ? gzipSync(file.code).length : 0))
        .reduce((a, b) => a + b, 0);
      if (size > most) this.error(`the scripts take ${size} bytes gzipped, and may take ${most}`);
    },
  };
}

const server = "http://127.0.0.1:9428";

export default defineConfig(({ command }) => ({
  root: "src",
  cacheDir: "../node_modules/.vite",
  base: command === "serve" ? "/select/vmui/" : "./",
  plugins: [scriptBudget(250_000)],
  server: { proxy: { "^/select/(?!vmui)": server, "^/(internal|loki|api/v1)/": server } },
  build: {
    outDir: "../target/classes/dev/cordwood/ui",
    emptyOutDir: true,
    // The page's policy allows no data: URLs.
    assetsInlineLimit: 0,
    modulePreload: false,
    chunkSizeWarningLimit: Infinity,
    license: { fileName: "licenses.md" },
  },
}));
