// Serves one whole release from the cache. A new release takes over only once every file of it has arrived.
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// scripts/build writes these two.
const RELEASE = "";
/** @type {string[]} */
const FILES = [];

// Other sites on this origin have caches too.
const PREFIX = `eua-explorer ${scope.registration.scope} `;

async function install() {
  const cache = await caches.open(PREFIX + RELEASE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await scope.skipWaiting();
}

async function activate() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + RELEASE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  return (await caches.match(address, { cacheName: PREFIX + RELEASE, ignoreVary: true })) ?? fetch(request);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method === "GET" && request.url.startsWith(scope.registration.scope)) event.respondWith(answer(request));
});
