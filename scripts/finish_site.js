// Turns Trunk's output into a release: adds the dataset if given, and stamps every part with one content hash.
// usage: finish_site.js SITE_FOLDER [DATASET_FOLDER]
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const DATASET = ["site-optus-melbCBD.csv", "users-melbcbd-generated.csv"];
const [site, dataset] = process.argv.slice(2);

/** @returns {string[]} every file of the site, relative to it */
function files() {
  const entries = fs.readdirSync(site, { recursive: true, encoding: "utf8" }).sort();
  return entries.filter((entry) => fs.statSync(path.join(site, entry)).isFile()).map((entry) => entry.replaceAll(path.sep, "/"));
}

/** @param {string} text @param {string} from @param {string} to */
function replaced(text, from, to) {
  if (!text.includes(from)) throw new Error(`cannot find ${from}`);
  return text.replace(from, to);
}

let page = fs.readFileSync(path.join(site, "index.html"), "utf8");
if (dataset) {
  const missing = DATASET.filter((name) => !fs.existsSync(path.join(dataset, name)));
  if (missing.length > 0) {
    console.error(`error: EUA_DATA (${dataset}) does not hold ${missing.join(" or ")}`);
    process.exit(1);
  }
  for (const name of DATASET) fs.cpSync(path.join(dataset, name), path.join(site, "data", name));
  page = replaced(page, 'name="bundled-dataset" content=""', 'name="bundled-dataset" content="data/"');
}
fs.copyFileSync("LICENSE", path.join(site, "LICENSE.txt"));

const hash = createHash("sha256");
for (const file of files()) hash.update(fs.readFileSync(path.join(site, file)));
const release = hash.digest("hex").slice(0, 12);

const workers = `workers-${release}/`;
fs.mkdirSync(path.join(site, workers));
for (const file of files().filter((name) => /^(worker|helper)/.test(name))) {
  fs.renameSync(path.join(site, file), path.join(site, workers, file));
}
fs.writeFileSync(path.join(site, "index.html"), replaced(page, 'name="workers" content=""', `name="workers" content="${workers}"`));

const cached = files().map((file) => (file === "index.html" ? "./" : file));
const stamped = replaced(fs.readFileSync("www/service_worker.js", "utf8"), 'RELEASE = ""', `RELEASE = "${release}"`);
fs.writeFileSync(path.join(site, "service_worker.js"), replaced(stamped, "FILES = []", `FILES = ${JSON.stringify(cached)}`));
console.error(`==> Release ${release} is in ${site}/`);
