import assert from "node:assert/strict";
import { test } from "node:test";
import { list, sections, sized } from "../../scripts/hooks/wasm_bytes.js";
import { compact } from "../../scripts/hooks/wasm_sections.js";

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(typeof part === "number" ? [part] : part)));
const section = (kind, ...items) => bytes(kind, sized(list(items.map((item) => bytes(item)))));
const text = (words) => sized(Buffer.from(words));
const body = (...code) => sized(bytes(0, ...code, 0x0b));
const [CALL, CALL_INDIRECT, I32_CONST, F32_CONST, DROP, SUBTRACT] = [0x10, 0x11, 0x41, 0x43, 0x1a, 0x6b];

/** `main` gives outside() - nine() - two(), and reaches `two` through the table. Its constants look like calls. */
function module(...moreCode) {
  const names = ["outside", "nine", "main", "a_two"].map((name, index) => bytes(index, text(name)));
  return bytes(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [0x60, 0, 1, 0x7f]),
    section(2, bytes(text("env"), text("outside"), 0, 0)),
    section(3, 0, 0, 0),
    section(4, [0x70, 0, 1]),
    section(7, bytes(text("main"), 0, 2)),
    section(9, [0, I32_CONST, 0, 0x0b, 1, 3]),
    section(
      10,
      body(I32_CONST, 9),
      body(...moreCode, F32_CONST, [CALL, 1, CALL, 3], DROP, I32_CONST, CALL, DROP, CALL, 0, CALL, 1, SUBTRACT, I32_CONST, 0, CALL_INDIRECT, 0, 0, SUBTRACT),
      body(I32_CONST, 2),
    ),
    bytes(0, sized(bytes(text("name"), section(1, ...names)))),
  );
}

const run = (code) => new WebAssembly.Instance(new WebAssembly.Module(code), { env: { outside: () => 100 } }).exports.main();
const place = (code, constant) => code.indexOf(body(I32_CONST, constant));

test("functions are sorted by name, lose their names, and still call the right ones", () => {
  const small = compact(module());
  assert.deepEqual([run(module()), run(small)], [89, 89]);
  assert.ok(place(small, 2) < place(small, 9));
  assert.ok(small.includes(bytes(F32_CONST, [CALL, 1, CALL, 3])));
  assert.ok(sections(small.subarray(8)).every(({ kind }) => kind !== 0));
});

test("an unknown instruction leaves the order alone, and is reported", (context) => {
  const warn = context.mock.method(console, "error", () => {});
  const vectorConstant = bytes(0xfd, 0x0c, Buffer.alloc(16), DROP);
  const small = compact(module(vectorConstant));
  assert.equal(run(small), 89);
  assert.ok(place(small, 9) < place(small, 2));
  assert.match(warn.mock.calls[0].arguments[0], /unknown instruction 0xfd/);
});
