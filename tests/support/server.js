// A plain static server for the built site, under a sub-path.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";

const PATH = "/some/sub-path/";
/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".wasm": "application/wasm",
};
/** @type {Map<string, Buffer>} */
const gzipped = new Map();

/**
 * Serves the folder `site.root`, and lists in `site.sent` each file's name and gzipped size.
 * While `site.fault` is set, it answers every request with that status.
 * @param {string} root
 */
export async function serve(root = "dist") {
  const server = createServer((request, response) => {
    if (site.fault) return response.writeHead(site.fault).end();
    const { pathname } = new URL(request.url ?? "", site.url);
    const name = pathname.slice(PATH.length) || "index.html";
    let contents;
    try {
      contents = readFileSync(`${site.root}/${pathname.startsWith(PATH) ? name : ""}`);
    } catch {
      return response.writeHead(404).end();
    }
    const etag = `"${createHash("sha1").update(contents).digest("hex")}"`;
    if (request.headers["if-none-match"] === etag) return response.writeHead(304).end();
    const body = gzipped.get(etag) ?? gzipSync(contents);
    gzipped.set(etag, body);
    site.sent.push({ name, bytes: body.length });
    const headers = { "content-type": TYPES[extname(name)], "content-encoding": "gzip", etag };
    return response.writeHead(200, headers).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const site = {
    root,
    fault: 0,
    url: `http://127.0.0.1:${port}${PATH}`,
    sent: /** @type {{ name: string, bytes: number }[]} */ ([]),
    close: () => server.close().closeAllConnections(),
  };
  return site;
}
