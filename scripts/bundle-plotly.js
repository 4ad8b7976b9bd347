// Runs before each build. It bundles plotly.js with only the trace types that the plotter uses.

import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";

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

// The core also brings its tools for drawing on a plot and for menus, which no figure here has.
// plotly.js skips whatever a component lacks, except the few things in the stand-in below.
const UNUSED =
  "annotations3d errorbars grid images modebar rangeselector rangeslider selections shapes sliders updatemenus";
/** @type {import("esbuild").Plugin} */
const withoutUnused = {
  name: "without-unused",
  setup({ onLoad }) {
    const folders = UNUSED.replaceAll(" ", "|");
    const filter = new RegExp(
      `plotly\\.js.src.(components.(${folders}).(index|draw)|fonts.ploticon)\\.js$`,
    );
    onLoad({ filter }, ({ path }) => {
      const name = basename(dirname(path));
      const contents = `module.exports = {
        moduleType: "component", name: "${name}", clearOutline() {}, manage() {},
        supplyLayoutDefaults(_, layout) {
          Object.assign(layout, { modebar: { orientation: "h" }, shapes: [], images: [] });
        },
      };`;
      return { contents };
    });
    // Only histograms and a developer's checks call these.
    onLoad(
      { filter: /src.(traces.histogram2d.calc|plot_api.(validate|template_api))\.js$/ },
      () => ({
        contents: "module.exports = {};",
      }),
    );
    // Each attribute's documentation, which plotly.js's own bundles leave out too.
    onLoad({ filter: /plotly\.js.src.*(attributes|config)\.js$/ }, ({ path }) => {
      const description = /description: (\[[^]*?\]\.join\('[^']*'\)|'([^'\\]|\\.)*')/g;
      return { contents: readFileSync(path, "utf8").replace(description, "description: ''") };
    });
  },
};

const { metafile } = await build({
  stdin: { contents, resolveDir: "." },
  outfile: "target/plotly.min.js",
  bundle: true,
  minify: true,
  metafile: true,
  plugins: [withoutUnused],
  define: { global: "window" },
  // The one style sheet is for maps.
  loader: { ".css": "empty" },
  banner: { js: `/*! plotly.js\n${readFileSync("node_modules/plotly.js/LICENSE", "utf8")}*/` },
});
// For scripts/notices.js.
writeFileSync("target/plotly-inputs.json", JSON.stringify(Object.keys(metafile.inputs)));
