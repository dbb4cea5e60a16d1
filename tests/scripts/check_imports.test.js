import assert from "node:assert/strict";
import { test } from "node:test";
import { Machine } from "./machine.js";

test("a circle is found through re-exports, and so is an import from a layer above", async (context) => {
  const machine = new Machine(context, "debian");
  machine.write("src/lib.rs", "mod model;\nmod solve;\npub use solve::Method;");
  machine.write("src/model/mod.rs", "mod a;\nmod b;\npub use a::A;\npub use b::{B, C};");
  machine.write("src/model/a.rs", "use super::{C, b::{self, B}};\npub struct A;");
  machine.write("src/model/b.rs", "pub struct B;");
  machine.write("src/solve.rs", "use crate::model::A;\npub struct Method;");
  assert.equal((await machine.run("node scripts/check_imports.js")).failed, false);

  machine.write("src/model/b.rs", "use crate::Method;\npub struct B(super::A);");
  const { failed, messages } = await machine.run("node scripts/check_imports.js");
  assert.ok(failed);
  assert.match(messages, /a circle: model\/\w → model\/\w → model\/\w/);
  assert.match(messages, /model\/b imports solve, from a layer above/);
});
