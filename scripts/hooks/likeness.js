// Orders pieces of code so that each follows those most like it, where gzip's short memory can find what they share.

/** The length of the runs of bytes that are compared. */
const RUN = 6;
/** One run in this many is sampled, by its hash. */
const SAMPLED = 2;
/** A run that more pieces have says nothing about any of them. */
const MOST_HOLDERS = 100;
/** What a likeness to the last piece is still worth after one more. */
const FADING = 0.9;
/** Likeness is measured against a power of a piece's size, with an offset lest tiny pieces always win. */
const SIZE_POWER = 0.7;
const SIZE_OFFSET = 8;
const NEGLIGIBLE = 0.02;

/** @param {Buffer} piece */
function runsIn(piece) {
  /** @type {Set<number>} */
  const runs = new Set();
  for (let start = 0; start + RUN <= piece.length; start++) {
    let hash = 0;
    for (let at = start; at < start + RUN; at++) hash = Math.imul(hash ^ piece[at], 0x01000193);
    if ((hash >>> 16) % SAMPLED === 0) runs.add(hash >> 1);
  }
  return runs;
}

/** @param {Buffer[]} pieces @returns {number[]} their places, in the new order. Where none is like the last, the first that is left comes next. */
export function byLikeness(pieces) {
  const runs = pieces.map(runsIn);
  const sizes = runs.map((own) => (own.size + SIZE_OFFSET) ** SIZE_POWER);
  /** @type {Map<number, number[]>} */
  const holders = new Map();
  runs.forEach((own, piece) => own.forEach((run) => holders.get(run)?.push(piece) ?? holders.set(run, [piece])));

  const left = new Set(pieces.keys());
  /** @type {Map<number, number>} */
  const likeness = new Map();
  const order = [];
  while (left.size > 0) {
    let [[next], best] = [left, 0];
    for (const [piece, value] of likeness) {
      if (value > best) [next, best] = [piece, value];
      if (value < NEGLIGIBLE) likeness.delete(piece);
      else likeness.set(piece, FADING * value);
    }
    order.push(next);
    left.delete(next);
    likeness.delete(next);
    for (const run of runs[next]) {
      const others = holders.get(run) ?? [];
      if (others.length > MOST_HOLDERS) continue;
      const rarity = 1 / Math.log2(others.length);
      for (const other of others) if (left.has(other)) likeness.set(other, (likeness.get(other) ?? 0) + rarity / sizes[other]);
    }
  }
  return order;
}
