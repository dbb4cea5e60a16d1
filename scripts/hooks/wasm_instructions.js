// Finds the references to functions in WebAssembly code, by stepping over every other instruction.

/** @typedef {import("./wasm_bytes.js").Reader} Reader */

const [END, BR_TABLE, TYPED_SELECT, F32_CONST, F64_CONST, PREFIX] = [0x0b, 0x0e, 0x1c, 0x43, 0x44, 0xfc];
/** call, return_call and ref.func. */
const NAMING_A_FUNCTION = [0x10, 0x12, 0xd2];

/** The first and last opcode of each run, and how many numbers follow each. */
const OPERANDS = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [0x20, 0x26, 1], // locals, globals and tables
  [0x28, 0x3e, 2], // loads and stores
  [0x3f, 0x42, 1], // the memory's size, and whole constants
  [0x45, 0xc4, 0], // arithmetic
  [0xd0, 0xd0, 1], // ref.null
  [0xd1, 0xd1, 0], // ref.is_null
];
/** The same for each instruction after the prefix: conversions, then bulk memory and tables. */
const PREFIXED_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1, 2, 1, 2, 1, 1, 1];

export class UnknownFeature extends Error {}

/** @param {Reader} reader @param {number} opcode */
function skipOperands(reader, opcode) {
  if (opcode === F32_CONST || opcode === F64_CONST) {
    reader.at += opcode === F32_CONST ? 4 : 8;
    return;
  }
  let count = OPERANDS.find(([first, last]) => first <= opcode && opcode <= last)?.[2];
  if (opcode === BR_TABLE) count = reader.number() + 1;
  if (opcode === TYPED_SELECT) count = reader.number();
  if (opcode === PREFIX) count = PREFIXED_OPERANDS.at(reader.number());
  if (count === undefined) throw new UnknownFeature(`instruction 0x${opcode.toString(16)}`);
  while (count--) reader.number();
}

/** Reads up to the next `end`. @param {Reader} reader @param {() => void} atFunction reads a function's index */
export function readExpression(reader, atFunction) {
  for (let opcode = reader.byte(); opcode !== END; opcode = reader.byte()) {
    if (NAMING_A_FUNCTION.includes(opcode)) atFunction();
    else skipOperands(reader, opcode);
  }
}

/** Reads a function's locals and code. @param {Reader} reader @param {() => void} atFunction reads a function's index */
export function readBody(reader, atFunction) {
  reader.list(() => [reader.number(), reader.byte()]);
  while (!reader.isAtEnd) readExpression(reader, atFunction);
}
