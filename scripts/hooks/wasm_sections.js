// Makes a module smaller to download, and leaves what it does as it is. docs/building.md has the reasons.
import { byLikeness } from "./likeness.js";
import { HEADER_BYTES, Reader, list, number, sections, sized, withSections } from "./wasm_bytes.js";
import { UnknownFeature, readBody, readExpression } from "./wasm_instructions.js";

const [CUSTOM, FUNCTION, GLOBAL, EXPORT, START, ELEMENT, CODE] = [0, 3, 6, 7, 8, 9, 10];
/** Within the name section. */
const FUNCTION_NAMES = 1;
/** The kind of an export. */
const A_FUNCTION = 0;

/** @typedef {(reader: Reader, atFunction: () => void) => unknown} Read */

/** How to find the functions that each kind of section refers to. @type {Record<number, Read | undefined>} */
const READ = {
  [GLOBAL]: (reader, atFunction) => reader.list(() => [reader.byte(), reader.byte(), readExpression(reader, atFunction)]),
  [EXPORT]: (reader, atFunction) => reader.list(() => [reader.sized(), reader.byte() === A_FUNCTION ? atFunction() : reader.number()]),
  [START]: (_, atFunction) => atFunction(),
  [ELEMENT]: (reader, atFunction) => reader.list(() => readElements(reader, atFunction)),
};

/** @type {Read} */
function readElements(reader, atFunction) {
  const [FIRST_TABLE, NAMED_TABLE, FIRST_WITH_EXPRESSIONS] = [0, 2, 4];
  const form = reader.number();
  if (form >= FIRST_WITH_EXPRESSIONS) throw new UnknownFeature(`elements of form ${form}`);
  if (form === NAMED_TABLE) reader.number();
  if (form === FIRST_TABLE || form === NAMED_TABLE) readExpression(reader, atFunction);
  if (form !== FIRST_TABLE) reader.byte();
  return reader.list(atFunction);
}

/** @param {Buffer} bytes @param {Read} read @param {Map<number, number>} moved each function's new index */
function renumbered(bytes, read, moved) {
  const reader = new Reader(bytes);
  const parts = [];
  let copied = 0;
  read(reader, () => {
    parts.push(bytes.subarray(copied, reader.at));
    const index = reader.number();
    parts.push(number(moved.get(index) ?? index));
    copied = reader.at;
  });
  parts.push(bytes.subarray(copied));
  return Buffer.concat(parts);
}

/** The indices of the module's own functions, which come after those that it imports, by name. @param {Buffer} module */
function byName(module) {
  const compiled = new WebAssembly.Module(new Uint8Array(module));
  const first = WebAssembly.Module.imports(compiled).filter(({ kind }) => kind === "function").length;
  const notes = WebAssembly.Module.customSections(compiled, "name").flatMap((section) => sections(Buffer.from(section)));
  const reader = new Reader(notes.find(({ kind }) => kind === FUNCTION_NAMES)?.content ?? number(0));
  const names = new Map(reader.list(() => [reader.number(), reader.sized().toString()]));
  const code = sections(module.subarray(HEADER_BYTES)).find(({ kind }) => kind === CODE);
  const order = Array.from({ length: code ? new Reader(code.content).number() : 0 }, (_, place) => first + place);
  // Without its hash, a generic function's copies stay in order of size.
  const key = (/** @type {number} */ index) => (names.get(index) ?? "").replace(/::h[0-9a-f]{16}.*$/, "");
  return { first, order: order.sort((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b))) };
}

/** @param {Buffer} module */
function sorted(module) {
  const { first, order: named } = byName(module);
  const code = new Reader(sections(module.subarray(HEADER_BYTES)).find(({ kind }) => kind === CODE)?.content ?? number(0));
  const bodies = code.list(() => code.sized());
  const order = byLikeness(named.map((index) => bodies[index - first])).map((place) => named[place]);
  const moved = new Map(order.map((index, place) => [index, first + place]));
  const inOrder = (/** @type {Buffer[]} */ items) => list(order.map((index) => items[index - first]));
  return withSections(module, ({ kind, content }) => {
    const reader = new Reader(content);
    if (kind === FUNCTION) return inOrder(reader.list(() => number(reader.number())));
    if (kind === CODE) return inOrder(reader.list(() => sized(renumbered(reader.sized(), readBody, moved))));
    const read = READ[kind];
    return read ? renumbered(content, read, moved) : content;
  });
}

/** @param {Buffer} module @returns {Buffer} the same program with like functions together, and without names and other notes for tools */
export function compact(module) {
  try {
    module = sorted(module);
  } catch (error) {
    if (!(error instanceof UnknownFeature)) throw error;
    console.error(`==> The functions are left unsorted, so the download is larger: unknown ${error.message}`);
  }
  return withSections(module, ({ kind, content }) => (kind === CUSTOM ? null : content));
}
