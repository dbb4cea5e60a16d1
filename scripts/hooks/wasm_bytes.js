// The framing of a WebAssembly module: a header and then sections, each a byte for its kind, its size, and its content.

export const HEADER_BYTES = 8;

export class Reader {
  at = 0;

  /** @param {Buffer} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isAtEnd() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes.readUInt8(this.at++);
  }

  /** LEB128: seven bits a byte, lowest first; the top bit says that more follow. */
  number() {
    let value = 0;
    for (let place = 0; ; place++) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** (7 * place);
      if (byte < 0x80) return value;
    }
  }

  /** Bytes that start with their size. */
  sized() {
    const size = this.number();
    this.at += size;
    return this.bytes.subarray(this.at - size, this.at);
  }

  /** A list that starts with its length. @template T @param {() => T} item @returns {T[]} */
  list(item) {
    return Array.from({ length: this.number() }, item);
  }
}

/** @param {number} value @returns {Buffer} in LEB128 */
export function number(value) {
  const bytes = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return Buffer.from([...bytes, value]);
}

/** @param {Buffer} bytes */
export const sized = (bytes) => Buffer.concat([number(bytes.length), bytes]);

/** @param {Buffer[]} items */
export const list = (items) => Buffer.concat([number(items.length), ...items]);

/** @typedef {{ kind: number, content: Buffer }} Section */

/** @param {Buffer} bytes what follows a module's header, or a name section's title @returns {Section[]} */
export function sections(bytes) {
  const reader = new Reader(bytes);
  const all = [];
  while (!reader.isAtEnd) all.push({ kind: reader.byte(), content: reader.sized() });
  return all;
}

/** @param {Buffer} module @param {(section: Section) => Buffer | null} change gives the new content, or null to drop the section */
export function withSections(module, change) {
  const changed = sections(module.subarray(HEADER_BYTES)).flatMap((section) => {
    const content = change(section);
    return content ? [Buffer.from([section.kind]), sized(content)] : [];
  });
  return Buffer.concat([module.subarray(0, HEADER_BYTES), ...changed]);
}
