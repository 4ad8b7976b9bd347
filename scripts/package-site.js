// Runs after each build. It moves the release into a folder named by its contents, so that a
// page can only ever load files of its own release, and writes the service worker that caches it.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const serviceWorker = readFileSync("web/service-worker.js", "utf8");
process.chdir(process.env.TRUNK_STAGING_DIR ?? "dist");

const page = readFileSync("index.html", "utf8");
/** @type {string[]} */
const files = readdirSync("app").sort();
const hash = createHash("sha256").update(page).update(serviceWorker);
for (const file of files) hash.update(readFileSync(`app/${file}`));
const folder = `app-${hash.digest("hex").slice(0, 12)}`;

renameSync("app", folder);
writeFileSync("index.html", page.replaceAll('"app/', `"${folder}/`));
const release = JSON.stringify({ folder, files });
writeFileSync("service-worker.js", `const RELEASE = ${release};\n\n${serviceWorker}`);
