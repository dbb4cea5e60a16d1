// Makes a release of index.html and the bound binaries, with one hash of its content in every cached name.
// It follows index.html's `data-trunk` tags, so that `trunk serve` shows the same page while developing.
// usage: assemble_site.js BOUND_BINARIES SITE_FOLDER [DATASET_FOLDER]
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const DATASET = ["site-optus-melbCBD.csv", "users-melbcbd-generated.csv"];
/** Stands for the hash until every file is known. */
const RELEASE = "@release@";
const WORKERS = `workers-${RELEASE}/`;
const [binaries, site, dataset] = process.argv.slice(2);

/** @type {Map<string, Buffer>} the site's files by name */
const files = new Map();

/** @param {string} source @param {string} name @returns {string} the name */
function ship(source, name) {
  files.set(name, fs.readFileSync(source));
  return name;
}

/** @param {string} source */
const stampedName = (source) => path.basename(source).replace(".", `-${RELEASE}.`);

/** @param {string} binary @param {boolean} isWorker @returns {string} the tags that start it */
function shipBinary(binary, isWorker) {
  const [script, code] = [`${binary}.js`, `${binary}_bg.wasm`].map((name) =>
    ship(path.join(binaries, binary, name), isWorker ? WORKERS + name : stampedName(name)),
  );
  if (isWorker) return "";
  const preload = `<link rel="preload" href="${code}" as="fetch" type="application/wasm" crossorigin />`;
  return `${preload}\n    <script type="module">import start from "./${script}"; await start({ module_or_path: "./${code}" });</script>`;
}

/** Ships what a `data-trunk` tag names. @param {string} tag @returns {string} what stands in its place */
function resolved(tag) {
  const attributes = Object.fromEntries([...tag.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value]));
  const { rel, href, src } = attributes;
  if (src) return `<script src="${ship(src, stampedName(src))}" defer></script>`;
  if (rel === "css") return `<link rel="stylesheet" href="${ship(href, stampedName(href))}" />`;
  if (rel === "rust") return shipBinary(attributes["data-bin"], attributes["data-type"] === "worker");
  if (rel !== "copy-file") throw new Error(`index.html has a tag that only Trunk understands: ${tag}`);
  ship(href, (href.includes("worker") ? WORKERS : "") + path.basename(href));
  return "";
}

/** @param {string} text @param {string} from @param {string} to */
function replaced(text, from, to) {
  if (!text.includes(from)) throw new Error(`cannot find ${from}`);
  return text.replace(from, to);
}

/** @param {string} name @param {string | Buffer} content */
function write(name, content) {
  fs.mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
  fs.writeFileSync(path.join(site, name), content);
}

let page = fs.readFileSync("index.html", "utf8").replace(/<link data-trunk [^>]*>|<script data-trunk .*?<\/script>/g, resolved);
page = replaced(page, 'name="workers" content=""', `name="workers" content="${WORKERS}"`).replace(/^ +\n/gm, "");
if (dataset) {
  const missing = DATASET.filter((name) => !fs.existsSync(path.join(dataset, name)));
  if (missing.length > 0) {
    console.error(`error: EUA_DATA (${dataset}) does not hold ${missing.join(" or ")}`);
    process.exit(1);
  }
  for (const name of DATASET) ship(path.join(dataset, name), `data/${name}`);
  page = replaced(page, 'name="bundled-dataset" content=""', 'name="bundled-dataset" content="data/"');
}
ship("LICENSE", "LICENSE.txt");

const hash = createHash("sha256").update(page);
for (const content of files.values()) hash.update(content);
const release = hash.digest("hex").slice(0, 12);
const stamped = (/** @type {string} */ text) => text.replaceAll(RELEASE, release);

fs.rmSync(site, { recursive: true, force: true });
for (const [name, content] of files) write(stamped(name), content);
write("index.html", stamped(page));
const serviceWorker = replaced(fs.readFileSync("www/service_worker.js", "utf8"), 'RELEASE = ""', `RELEASE = "${release}"`);
write("service_worker.js", replaced(serviceWorker, "FILES = []", `FILES = ${stamped(JSON.stringify(["./", ...files.keys()]))}`));
console.error(`==> Release ${release} is in ${site}/`);
