// Bundles the page and its worker. web/build runs it as: node bundle.js FOLDER PATH/TO/wasm_exec.js
import { argv } from "node:process";
import { build } from "esbuild";

/** @type {(string | undefined)[]} */
const [outdir, goLoader = ""] = argv.slice(2);

await build({
  entryPoints: { page: "src/main.ts", worker: "src/worker.ts", style: "src/style/index.css" },
  alias: { "go-loader": goLoader },
  outdir,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
  logLevel: "warning",
});
