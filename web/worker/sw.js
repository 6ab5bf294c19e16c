// The service worker. It holds one release whole, and serves only that.
// The site builder puts RELEASE before this file.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Copies of the site under other paths share this origin's caches.
const PREFIX = `trellis ${scope} `;
const CACHE = PREFIX + RELEASE.id;

/** The page is checked by its mark, not its hash, since some hosts add to HTML. */
async function fetchPage() {
  const response = await fetch("index.html", { cache: "no-cache" });
  const html = await response.text();
  if (!response.ok || !html.includes(RELEASE.id)) throw new Error("index.html is from another release");
  // A new Response, because one that was redirected may not answer a navigation.
  return new Response(html, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

async function install() {
  const cache = await caches.open(CACHE);
  // Nothing serves from this cache unless every file arrives intact.
  await Promise.all([
    fetchPage().then((page) => cache.put("index.html", page)),
    ...Object.entries(RELEASE.files).map(async ([name, integrity]) => {
      const response = await fetch(name, { integrity }).catch(() => fetch(name, { integrity, cache: "reload" }));
      await cache.put(name, response);
    }),
  ]);
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.data === "activate" && worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  const name = address.slice(scope.length) || "index.html";
  if (event.request.method !== "GET" || !address.startsWith(scope) || (name !== "index.html" && !Object.hasOwn(RELEASE.files, name))) return;
  event.respondWith(caches.match(name, { cacheName: CACHE, ignoreVary: true }).then((held) => held ?? fetch(event.request)));
});
