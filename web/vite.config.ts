// Two builds: a folder to serve, and then one file that holds everything, for a disk.

import { createHash } from "node:crypto";
import { defineConfig, type Plugin } from "vite";
import { viteSingleFile } from "vite-plugin-singlefile";

/** Has the browser refuse every other script, and every connection that could carry an input away. */
function policy(isSingle: boolean): Plugin {
  return {
    name: "policy",
    enforce: "post",
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const page = bundle["index.html"];
        if (page?.type !== "asset") throw new Error("the bundle has no page");
        const html = String(page.source);
        const script = /<script[^>]*>([^]*)<\/script>/.exec(html)?.[1] ?? "";
        const scripts = isSingle ? `'sha256-${createHash("sha256").update(script).digest("base64")}'` : "'self'";
        const own = isSingle ? "data:" : "'self'";
        const rules = `default-src 'none'; script-src ${scripts} 'wasm-unsafe-eval'; worker-src blob:; connect-src ${own}; font-src ${own}; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
        page.source = html.replace(
          "<title>",
          `<meta http-equiv="Content-Security-Policy" content="${rules}" /><title>`,
        );
        if (isSingle) {
          this.emitFile({ type: "asset", fileName: "verdict.html", source: page.source });
          delete bundle["index.html"];
        }
      },
    },
  };
}

export default defineConfig(({ mode }) => {
  const isSingle = mode === "single";
  return {
    base: "./",
    logLevel: "warn",
    plugins: [isSingle && viteSingleFile(), policy(isSingle)],
    define: { IS_SINGLE_FILE: isSingle },
    build: { emptyOutDir: !isSingle, assetsInlineLimit: 0, modulePreload: false, chunkSizeWarningLimit: 1000 },
  };
});
