// The editor's errors and the sandbox's guards, in Firefox and WebKit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expect } from "@playwright/test";
import { listen } from "../../scripts/static_server.js";
import { BROWSERS } from "./drivers.js";
import { press, serve } from "./page.js";

const status = () => document.querySelector("[data-testid=status]")?.textContent;

function type(code) {
  const editor = document.querySelector("textarea");
  editor.value = code;
  editor.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Tries each way out, towards a mock of the test's own. */
const escapes = (url) => `
  const opened = (line) => new Promise((resolve, reject) => Object.assign(line, { onopen: resolve, onsuccess: resolve, onerror: reject }));
  const TRIES = {
    fetch: () => fetch("${url}", { mode: "no-cors" }), script: () => importScripts("${url}"), module: () => import("${url}"),
    socket: () => opened(new WebSocket("${url.replace("http", "ws")}")), events: () => opened(new EventSource("${url}")),
    database: () => opened(indexedDB.open("leak")), storage: () => localStorage.length, page: () => document.title, arithmetic: () => 1 + 1 };
  async function allocate() {
    const outcomes = await Promise.allSettled(Object.entries(TRIES).map(async ([name, attempt]) => (await attempt(), name)));
    throw "worked: " + outcomes.flatMap(({ value }) => value ?? []) + ".";
  }`;

for (const { name, program, start } of BROWSERS) {
  test(`own algorithms in ${name}`, { skip: !program && "not installed", timeout: 180_000 }, async (context) => {
    const heard = [];
    const [site, mock, browser] = [await serve(), await listen((request, response) => (heard.push(request.url), response.end())), await start(program)];
    context.after(() => browser.close().finally(() => (site.close(), mock.close())));
    const seen = (action) => expect.poll(() => browser.evaluate(action), { timeout: 40_000 });
    await browser.open(`${site.url}/`);
    await seen(() => document.querySelector("[data-testid=status]")?.dataset.status).toBe("optimal");
    await browser.evaluate(press, "Your algorithm");

    for (const [code, message] of [
      ["function allocate() {\n  const a = 1;\n  return a.b.c;\n}", /Line 3: TypeError/],
      ["function allocate() {\n  let = = 2;\n}", /Line 2: SyntaxError/],
      ["async function allocate() {\n\n\n  missing();\n}", /Line 4: ReferenceError/],
      [escapes(mock.url), /worked: arithmetic\./],
      ["function allocate() { for (;;); }", /Stopped after 3 s/],
    ]) {
      await browser.evaluate(type, code);
      await browser.evaluate(() => document.querySelector("[data-testid=run-algorithm]").click());
      await seen(status).toMatch(message);
    }
    assert.deepEqual(heard, []);
  });
}
