// The site on loopback, and functions that the tests run inside the page.
import { listen, staticFiles } from "../../scripts/static_server.js";
import { withoutDataset } from "../browser/explorer.js";

const TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0" fill="#fff"/></svg>';

/** Opens the control's door first, if it lies behind one. */
export function press(text) {
  const found = [...document.querySelectorAll("button, label")].find((control) => (control.ariaLabel || control.title || control.innerText).trim() === text);
  found.closest(".menu:not(:popover-open)")?.previousElementSibling.click();
  if (!found.checkVisibility()) throw new Error(`${text} is not shown`);
  found.click();
}

export function select([label, value]) {
  const found = document.querySelector(`select[aria-label="${label}"]`);
  found.value = value;
  found.dispatchEvent(new Event("change", { bubbles: true }));
}

export function pointOf({ lat, lon }) {
  const map = document.querySelector("[data-testid=map]");
  const [[x, y, scale], box] = [map.dataset.view.split(" ").map(Number), map.getBoundingClientRect()];
  const north = Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI);
  return [box.x + box.width / 2 + (lon / 360 + 0.5 - x) * scale, box.y + box.height / 2 + (0.5 - north - y) * scale];
}

/** Another scenario can change the legend's height, and the map is then fitted again a frame later. */
export function isMapAtRest() {
  const [map, status] = ["map", "status"].map((id) => document.querySelector(`[data-testid=${id}]`));
  return map.dataset.drawn === status.dataset.revision && Math.abs(map.height / devicePixelRatio - map.clientHeight) < 2;
}

export function serve() {
  const onLoopback = (page) => withoutDataset(page).replace(/(name="tile-url" content=")[^"]*/, "$1/tiles/{z}/{x}/{y}");
  const files = staticFiles("dist", "/", (name, content) => (name === "index.html" ? onLoopback(String(content)) : content));
  return listen((request, response) => (request.url.startsWith("/tiles/") ? response.setHeader("content-type", "image/svg+xml").end(TILE) : files(request, response)));
}
