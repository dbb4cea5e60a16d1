// Fails if Rust files import each other in a circle, or a layer imports one above it. docs/architecture.md has the layers.
import fs from "node:fs";
import path from "node:path";

/** From the bottom up. A file may use its own layer and those before it. */
const LAYERS = [
  ...["text", "error", "names", "random", "model", "solve", "simulate", "generate", "formats", "picture", "builder", "experiment", "cli"],
  ...["document", "explain", "course", "session", "scene", "textbook", "jobs", "browser", "ui"].map((layer) => `app/${layer}`),
];
const root = process.argv[2] ?? "src";

/** @typedef {{ uses: string[][], exported: Map<string, string[]> }} Module */

/** The paths in a tree such as `a::{b, c::{self, d}}`. @param {string} tree @returns {string[][]} */
function expanded(tree) {
  const group = /([\w:]*)\{([^{}]*)\}/;
  let flat = tree.replace(/\s+as\s+\w+/g, "").replace(/\s/g, "");
  while (group.test(flat)) {
    flat = flat.replace(group, (_, prefix, /** @type {string} */ items) => items.split(",").filter(Boolean).map((item) => prefix + item).join());
  }
  return flat.split(",").map((item) => item.replace(/::self$/, "").split("::"));
}

/** Tests may use anything, so they are left out. @param {string} file @returns {Module} */
function parsed(file) {
  const source = fs.readFileSync(path.join(root, file), "utf8").replace(/\/\/.*/g, "").split(/#\[cfg\(test\)\]\s*mod tests \{/)[0];
  /** @type {Module} */
  const module = { uses: [], exported: new Map() };
  const rest = source.replace(/^\s*(pub\S* )?use ([^;]+);/gm, (_, isExport, tree) => {
    for (const item of expanded(tree)) {
      if (isExport && item.length > 1) module.exported.set(item[item.length - 1], item);
      else module.uses.push(item);
    }
    return "";
  });
  for (const [inline] of rest.matchAll(/\b(crate|super)(::\w+)+/g)) module.uses.push(inline.split("::"));
  // A file that only gathers its folder's exports is looked through. One with code of its own depends on them.
  if (/^(pub\S* )?(async )?(fn|struct|enum|trait|const|type|impl)\b/m.test(rest)) {
    const children = [...rest.matchAll(/\bmod (\w+);/g)].map((match) => [match[1]]);
    module.uses.push(...module.exported.values(), ...children);
  }
  return module;
}

const files = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll(path.sep, "/"));
const sources = files.filter((file) => file.endsWith(".rs") && !/^bin\/|(\b|_)test(s|ing)\b/.test(file));
const modules = new Map(sources.map((file) => [file.replace(/(^lib|\/mod)?\.rs$/, ""), parsed(file)]));

/** The module that defines what `item` names, seen from the module `from`. @param {string} from @param {string[]} item @returns {string} */
function definer(from, [first, ...rest]) {
  if (first === undefined) return from;
  if (first === "crate") return definer("", rest);
  if (first === "super") return definer(from.replace(/\/?\w+$/, ""), rest);
  const child = path.posix.join(from, first);
  const exported = modules.get(from)?.exported.get(first);
  // `solve` is both a module and a function that the root exports.
  if (exported && (rest.length === 0 || !modules.has(child))) return definer(from, [...exported, ...rest]);
  return modules.has(child) ? definer(child, rest) : from;
}

const imports = new Map([...modules].map(([name, { uses }]) => [name, new Set(uses.map((item) => definer(name, item)).filter((used) => used !== name))]));
const layerOf = (/** @type {string} */ name) => LAYERS.findIndex((layer) => `${name}/`.startsWith(`${layer}/`));
const faults = [...imports].flatMap(([name, used]) =>
  [...used].filter((other) => layerOf(name) >= 0 && layerOf(other) > layerOf(name)).map((other) => `${name} imports ${other}, from a layer above it`),
);

const finished = new Set();
/** @param {string[]} trail the modules being visited, the newest last */
function findCircles(trail) {
  const name = trail[trail.length - 1];
  for (const next of imports.get(name) ?? []) {
    if (trail.includes(next)) faults.push(`a circle: ${[...trail.slice(trail.indexOf(next)), next].join(" → ")}`);
    else if (!finished.has(next)) findCircles([...trail, next]);
  }
  finished.add(name);
}
for (const name of imports.keys()) if (!finished.has(name)) findCircles([name]);

for (const fault of faults) console.error(`error: ${fault}`);
process.exitCode = faults.length > 0 ? 1 : 0;
