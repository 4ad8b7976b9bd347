// Writes notices.txt, with the licence of everything of other people's that a build contains.
// Without arguments it runs after each build of the site. For the command: notices.js FOLDER TARGET

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ name: string, version: string, license: string, folder: string }} Package */

const WASM = "wasm32-unknown-unknown";
const [output = process.env.TRUNK_STAGING_DIR ?? "dist", target = WASM] = process.argv.slice(2);

// A build for debugging is not handed on.
if (process.env.TRUNK_PROFILE === "debug") process.exit();

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
/** @param {string} command */
const cargo = (command) =>
  execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: Infinity });

/**
 * The crates that are linked into `roots`, apart from this project's own.
 * @param {string[]} roots
 * @returns {Package[]}
 */
function crates(roots) {
  const packages = roots.map((root) => `--package=${root}`).join(" ");
  const tree = cargo(`tree ${packages} --target ${target} -e normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  /** @type {{ packages: (Package & { source: string | null, manifest_path: string })[] }} */
  const metadata = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`));
  return metadata.packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

/**
 * plotly.js and the npm packages that its bundle draws on.
 * @returns {Package[]}
 */
function bundled() {
  /** @type {string[]} */
  const inputs = readJson("target/plotly-inputs.json");
  const folders = inputs.flatMap(
    (path) => path.match(/node_modules\/(.*node_modules\/)?(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)].map((folder) => ({ ...readJson(`${folder}/package.json`), folder }));
}

/**
 * @param {Package} found
 * @returns {string[]}
 */
function licences({ folder, license }) {
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|copyright|notice)/i.test(file))
    .map((file) => join(folder, file))
    .filter((path) => statSync(path).isFile())
    .map((path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim());
  if (texts.length === 0 && !license) throw new Error(`${folder} states no licence.`);
  return texts.length > 0 ? texts : [`Published under ${license}, with no licence file.`];
}

const packages = target === WASM ? [...bundled(), ...crates(["gtbr-web"])] : crates(["gtbr-cli"]);

// Many packages share a text, which is then given once.
/** @type {Map<string, string[]>} */
const users = new Map();
for (const found of packages) {
  for (const text of licences(found)) {
    users.set(text, [...(users.get(text) ?? []), `${found.name} ${found.version}`]);
  }
}

const sections = [
  "Token Bucket Entropy is under the MIT licence or the Apache License 2.0, as you choose.\n" +
    "So is Rust's standard library, which it contains with the packages listed below.\n\n" +
    readFileSync("LICENSE-MIT", "utf8").trim(),
  ...[...users].map(([text, names]) => `${names.join("\n")}\n\n${text}`),
];
// The mark tells a browser that this is UTF-8, whatever the server says.
writeFileSync(`${output}/notices.txt`, `\ufeff${sections.join(`\n\n${"=".repeat(80)}\n\n`)}\n`);
