// Runs before each build. It bundles plotly.js with only the trace types that the plotter uses.

import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

// So that plain `trunk serve` works in a fresh clone.
if (!existsSync("node_modules")) {
  execSync("npm ci --no-audit --no-fund", { stdio: "inherit" });
}
const { build } = await import("esbuild");

// The core has the scatter trace already.
const contents = `
  import Plotly from "plotly.js/lib/core.js";
  import bar from "plotly.js/lib/bar.js";
  import heatmap from "plotly.js/lib/heatmap.js";
  Plotly.register([bar, heatmap]);
  globalThis.Plotly = Plotly;
`;

const { metafile } = await build({
  stdin: { contents, resolveDir: "." },
  outfile: "target/plotly.min.js",
  bundle: true,
  minify: true,
  metafile: true,
  define: { global: "window" },
  // The one style sheet is for maps.
  loader: { ".css": "empty" },
  banner: { js: `/*! plotly.js\n${readFileSync("node_modules/plotly.js/LICENSE", "utf8")}*/` },
});
// For scripts/notices.js.
writeFileSync("target/plotly-inputs.json", JSON.stringify(Object.keys(metafile.inputs)));
