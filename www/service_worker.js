// Serves one whole release from the cache. A new release takes over only once every file of it has arrived.
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// scripts/build writes these two.
const RELEASE = "";
/** @type {string[]} */
const FILES = [];

// Other sites on this origin have caches too.
const PREFIX = `eua-explorer ${scope.registration.scope} `;

/** @param {string[]} files */
async function store(files) {
  const cache = await caches.open(PREFIX + RELEASE);
  const stored = await Promise.all(files.map((file) => cache.match(file)));
  await cache.addAll(files.filter((_, index) => !stored[index]).map((file) => new Request(file, { cache: "no-cache" })));
}

// A first visit leaves the job runner until the page asks; an upgrade must bring everything that it replaces.
async function install() {
  await store(FILES.filter((file) => scope.registration.active !== null || !file.includes("/job_runner")));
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
scope.addEventListener("message", (event) => event.waitUntil(store(FILES).catch(() => {})));
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method === "GET" && request.url.startsWith(scope.registration.scope)) event.respondWith(answer(request));
});
