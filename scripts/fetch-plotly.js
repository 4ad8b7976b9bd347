// Runs before each build, so that plain `trunk serve` works in a fresh clone.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/plotly.js-cartesian-dist-min")) {
  execSync("npm ci --no-audit --no-fund", { stdio: "inherit" });
}
