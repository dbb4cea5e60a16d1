// Installs the service worker of a release build, and tells the page when a newer release has replaced it.
if (document.querySelector("meta[name=workers]")?.getAttribute("content") && "serviceWorker" in navigator) {
  addEventListener("load", async () => {
    try {
      let hasRelease = navigator.serviceWorker.controller !== null;
      navigator.serviceWorker.addEventListener("controllerchange", () => {
        if (hasRelease) dispatchEvent(new Event("new-release"));
        hasRelease = true;
      });
      await (await navigator.serviceWorker.register("./service_worker.js")).update();
    } catch {
      // Offline, or storage is blocked: the page works as it is.
    }
  });
}
