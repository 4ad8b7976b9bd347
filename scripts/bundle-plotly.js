// Runs before each build. It bundles plotly.js with only the trace types that crates/chart uses.

import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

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

/**
 * New contents for those of plotly.js's source files whose paths end in `files`.
 * @typedef {{ files: string, rewrite: (source: string) => string }} Patch
 */

// The core also brings its tools for drawing on a plot and for menus, which no figure here has.
const UNUSED =
  "annotations3d errorbars grid images modebar rangeselector rangeslider selections shapes sliders updatemenus";
/** plotly.js skips whatever a component lacks, except these few things. */
const standIn = (/** @type {string} */ name) => `module.exports = {
  moduleType: "component", name: "${name}", clearOutline() {}, manage() {},
  supplyLayoutDefaults(_, layout) {
    Object.assign(layout, { modebar: { orientation: "h" }, shapes: [], images: [] });
  },
};`;
const DESCRIPTION = /description: (\[[^]*?\]\.join\('[^']*'\)|'([^'\\]|\\.)*')/g;

/** @type {Patch[]} */
const patches = [
  ...UNUSED.split(" ").map((name) => ({
    files: `components/${name}/(index|draw)`,
    rewrite: () => standIn(name),
  })),
  // Only the menus, histograms and a developer's checks use these.
  ...[
    "fonts/ploticon",
    "traces/histogram2d/calc",
    "plot_api/validate",
    "plot_api/template_api",
  ].map((files) => ({ files, rewrite: () => "module.exports = {};" })),
  // Each attribute's documentation, which plotly.js's own bundles leave out too.
  {
    files: ".*(attributes|config)",
    rewrite: (source) => source.replace(DESCRIPTION, "description: ''"),
  },
];
const unmatched = new Set(patches);

/** @type {import("esbuild").Plugin} */
const patching = {
  name: "patching",
  setup({ onLoad }) {
    for (const patch of patches) {
      // A dot stands for either system's separator.
      const filter = new RegExp(`plotly\\.js.src.${patch.files.replaceAll("/", ".")}\\.js$`);
      onLoad({ filter }, ({ path }) => {
        const source = readFileSync(path, "utf8");
        const contents = patch.rewrite(source);
        if (contents !== source) unmatched.delete(patch);
        return { contents };
      });
    }
  },
};

const { metafile, outputFiles } = await build({
  stdin: { contents, resolveDir: "." },
  outfile: "target/plotly.min.js",
  write: false,
  bundle: true,
  minify: true,
  metafile: true,
  plugins: [patching],
  define: { global: "window" },
  // The one style sheet is for maps.
  loader: { ".css": "empty" },
  banner: { js: `/*! plotly.js\n${readFileSync("node_modules/plotly.js/LICENSE", "utf8")}*/` },
});
if (unmatched.size > 0) {
  const names = [...unmatched].map(({ files }) => files).join(", ");
  throw new Error(`These patches match nothing in this version of plotly.js: ${names}`);
}
mkdirSync("target", { recursive: true });
for (const { path, contents } of outputFiles) writeFileSync(path, contents);
// For scripts/notices.js.
writeFileSync("target/plotly-inputs.json", JSON.stringify(Object.keys(metafile.inputs)));
