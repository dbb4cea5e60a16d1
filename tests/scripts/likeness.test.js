import assert from "node:assert/strict";
import { test } from "node:test";
import { byLikeness } from "../../scripts/hooks/likeness.js";

test("each piece follows the one that it is most like, and none is lost", () => {
  const [fox, sphinx] = ["the quick brown fox jumps over the lazy dog", "SPHINX OF BLACK QUARTZ, JUDGE MY VOW AT ONCE"];
  const pieces = [fox, sphinx, "", `${fox} again`, `${sphinx}!`].map((text) => Buffer.from(text));
  assert.deepEqual(byLikeness(pieces), [0, 3, 1, 4, 2]);
});
