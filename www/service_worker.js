// Serves one whole release from the cache. A new release takes over only once its files have arrived.
// The page itself is asked of the host first, which may have edited it, or may no longer serve this app at all.
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

// scripts/hooks/release.js writes these two.
const RELEASE = "";
/** @type {string[]} */
const FILES = [];

// Other sites on this origin have caches too.
const PREFIX = `eua-explorer ${scope.registration.scope} `;

const PAGE = "./";
const HOST_PATIENCE_MS = 2500;
/** The files that read a visitor's own. Release 0.1.0 had them in its job runner. */
const FILE_READER = /\/(file_reader|job_runner)[^/]*$/;
/** An address with a hash of the content in it, which therefore never changes. */
const HASHED = /-[0-9a-f]{12}/;

/** @param {string} page @returns {string | undefined} */
const releaseOf = (page) => page.match(/workers-([0-9a-f]{12})\//)?.[1];

/** A navigation refuses a response that remembers a redirect. @param {Response} response */
const withoutRedirect = (response) => new Response(response.body, { headers: response.headers });

/** The page has just downloaded its code, and on a first visit the dataset, so the browser's own cache has them. @param {string} file */
async function download(file) {
  const isFresh = HASHED.test(file) || (file.startsWith("data/") && !scope.registration.active);
  const known = isFresh ? await fetch(file, { cache: "force-cache" }) : undefined;
  return known?.ok ? known : fetch(file, { cache: "no-cache" });
}

/** @param {string[]} files */
async function store(files) {
  const cache = await caches.open(PREFIX + RELEASE);
  const storeOne = async (/** @type {string} */ file) => {
    if (await cache.match(file)) return;
    const response = await download(file);
    // A cache on the way may still hold the last release's page.
    const isStale = file === PAGE && releaseOf(await response.clone().text()) !== RELEASE;
    if (!response.ok || isStale) throw new Error(`${file} of release ${RELEASE} has not arrived`);
    await cache.put(file, withoutRedirect(response));
  };
  await Promise.all(files.map(storeOne));
}

const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

// The file reader is left until a file is opened, but a visitor who has it offline keeps it through every upgrade.
async function install() {
  const kept = await Promise.all((await ownCaches()).map(async (name) => (await caches.open(name)).keys()));
  const hasFileReader = kept.flat().some(({ url }) => FILE_READER.test(url));
  await store(FILES.filter((file) => hasFileReader || !FILE_READER.test(file)));
  await scope.skipWaiting();
}

/** @param {string} [spared] */
async function deleteCaches(spared) {
  await Promise.all((await ownCaches()).filter((name) => name !== spared).map((name) => caches.delete(name)));
}

async function activate() {
  await deleteCaches(PREFIX + RELEASE);
  await scope.clients.claim();
}

/** @param {string} address */
const cached = (address) => caches.match(address, { cacheName: PREFIX + RELEASE, ignoreVary: true });

/** @param {Request} request */
async function answerWithPage(request) {
  const kept = await cached(PAGE);
  if (!kept) return fetch(request);
  try {
    const fresh = await fetch(PAGE, { cache: "no-cache", signal: AbortSignal.timeout(HOST_PATIENCE_MS) });
    const release = releaseOf(await fresh.clone().text());
    if (fresh.ok && release === RELEASE) {
      await (await caches.open(PREFIX + RELEASE)).put(PAGE, withoutRedirect(fresh.clone()));
      return withoutRedirect(fresh);
    }
    const isAnotherSite = fresh.ok ? release === undefined : [404, 410].includes(fresh.status);
    if (isAnotherSite) return await Promise.all([deleteCaches(), scope.registration.unregister()]).then(() => fetch(request));
  } catch {
    // Offline, or the host is slow.
  }
  return kept;
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/index\.html$/, "");
  if (address === scope.registration.scope) return answerWithPage(request);
  if (FILE_READER.test(address)) await store(FILES.filter((file) => address.endsWith(file))).catch(() => {});
  return (await cached(address)) ?? fetch(request);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("message", (event) => event.waitUntil(store(FILES).catch(() => {})));
scope.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method === "GET" && request.url.startsWith(scope.registration.scope)) event.respondWith(answer(request));
});
