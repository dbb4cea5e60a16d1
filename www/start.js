// Starts the page from the two links that Trunk.toml asks for, so that it needs no inline script. Then keeps it for offline use.
export {};

/** @param {string} id */
const addressOf = (id) => /** @type {HTMLLinkElement} */ (document.getElementById(id)).href;

/** Installs the service worker, and tells the page when a newer release has replaced it. @param {ServiceWorkerContainer} workers */
async function keepOffline(workers) {
  let hasRelease = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    if (hasRelease) dispatchEvent(new Event("new-release"));
    hasRelease = true;
  });
  // The service worker has not seen a download that came before it was in control.
  addEventListener("file-reader-loaded", async () => (await workers.ready).active?.postMessage("cache everything"));
  await (await workers.register("./service_worker.js")).update();
}

/** @type {Promise<WebAssembly.Module | null> | undefined} */
let solver;

/** The solver's code, which is fetched again only after a failure. A worker that is sent null fails to load. */
function solverCode() {
  const folder = document.querySelector("meta[name=workers]")?.getAttribute("content");
  const compiled = async () => WebAssembly.compile(await (await fetch(`./${folder}solver_bg.wasm`)).arrayBuffer());
  return (solver ??= compiled().catch(() => ((solver = undefined), null)));
}

solverCode();
Object.assign(globalThis, { solverCode });
const { default: start } = await import(addressOf("app-bindings"));
await start({ module_or_path: addressOf("app-code") });

const isRelease = document.querySelector("meta[name=release]")?.getAttribute("content");
const isEmbedded = new URLSearchParams(location.search).has("embed");
if (isRelease && !isEmbedded && "serviceWorker" in navigator) {
  // Offline, or where storage is blocked, the page works as it is.
  keepOffline(navigator.serviceWorker).catch(() => {});
}
