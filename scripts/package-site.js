// Runs after each build. It minifies the scripts and styles, and moves the release into a folder
// named by its contents, so that a page can only ever load files of its own release. Then it
// writes the service worker that caches it.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";

const serviceWorker = readFileSync("web/service-worker.js", "utf8");
process.chdir(process.env.TRUNK_STAGING_DIR ?? "dist");

/** @type {(text: string, loader: "js" | "css") => string} */
const minified = (text, loader) => transformSync(text, { loader, minify: true }).code;

const page = readFileSync("index.html", "utf8").replace(
  /(?<=<style[^>]*>)[^]*?(?=<\/style>)/g,
  (styles) => minified(styles, "css"),
);
/** @type {string[]} */
const files = readdirSync("app").sort();
for (const file of files.filter((name) => /(?<!\.min)\.js$/.test(name))) {
  writeFileSync(`app/${file}`, minified(readFileSync(`app/${file}`, "utf8"), "js"));
}
const hash = createHash("sha256").update(page).update(serviceWorker);
for (const file of files) hash.update(readFileSync(`app/${file}`));
const folder = `app-${hash.digest("hex").slice(0, 12)}`;

renameSync("app", folder);
writeFileSync("index.html", page.replaceAll('"app/', `"${folder}/`));
const release = JSON.stringify({ folder, files });
writeFileSync("service-worker.js", `const RELEASE = ${release};\n\n${serviceWorker}`);
