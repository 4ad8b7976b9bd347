// Keeps one whole release for use offline. The build puts RELEASE in front of this file.
/* global RELEASE */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Sites under other sub-paths share this origin's caches.
const prefix = `gtbr ${worker.registration.scope} `;
const cacheName = prefix + RELEASE.folder;
const PATIENCE_MS = 4000;

async function keepRelease() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(RELEASE.folder)) {
    throw new Error("The server already has another release.");
  }
  const cache = await caches.open(cacheName);
  await cache.addAll(RELEASE.files.map((file) => `${RELEASE.folder}/${file}`));
  await cache.put("./", page);
}

async function dropOtherReleases() {
  for (const name of await caches.keys()) {
    if (name.startsWith(prefix) && name !== cacheName) await caches.delete(name);
  }
  await worker.clients.claim();
}

/**
 * The newest page if the server has one to give, otherwise the kept one.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function page(request) {
  const kept = () => caches.match("./", { cacheName });
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const answer = await fetch(request.url, { cache: "no-cache", redirect: "manual", signal });
    // Other refusals are meant, such as a request to sign in.
    const isFaulty = answer.status >= 500 || [408, 429].includes(answer.status);
    return (isFaulty && (await kept())) || answer;
  } catch {
    return (await kept()) ?? Response.error();
  }
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function file(request) {
  return (await caches.match(request, { cacheName })) ?? fetch(request);
}

// No skipWaiting: tabs that run the old release keep its files until they close.
worker.addEventListener("install", (event) => event.waitUntil(keepRelease()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOtherReleases()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.slice(worker.registration.scope.length);
  if (event.request.mode === "navigate" && /^(index\.html)?($|[?#])/.test(path)) {
    event.respondWith(page(event.request));
  } else if (path.startsWith(RELEASE.folder)) {
    event.respondWith(file(event.request));
  }
});
