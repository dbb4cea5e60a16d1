import fs from "node:fs";
import { EXAMPLE, NOWHERE, expect, test } from "./fixtures.js";

const STORED_V1 = fs.readFileSync("tests/fixtures/stored-v1.txt", "utf8").split("\n");

test("work survives a reload", async ({ example: app, page }) => {
  await app.drag(EXAMPLE.users[10], NOWHERE);
  await app.shows("10 of 11", "2 of 4");
  await page.reload();
  await app.shows("10 of 11", "2 of 4");
});

test("version 1 storage opens, and damaged storage is set aside", async ({ app, page }) => {
  await app.open();
  for (const [stored, name] of [[STORED_V1[1], "Fixture"], ["rubbish", "Synthetic CBD"]]) {
    await page.evaluate((value) => localStorage.setItem("eua-explorer/work", value), stored);
    await page.reload();
    await expect(app.name).toHaveText(name);
  }
  await expect(app.notice).toContainText("could not be opened");
  expect(await page.evaluate(() => localStorage.getItem("eua-explorer/work-unreadable"))).toBe("rubbish");
});

for (const [kind, sabotage] of [
  ["full", () => void (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); })],
  ["blocked", () => void Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } })],
]) {
  test(`${kind} storage gives a message and a working page`, async ({ app, page }) => {
    await page.addInitScript(sabotage);
    await app.open();
    await app.preset("Worked example");
    await expect(app.notice).toContainText("will not survive a reload");
  });
}

test("after one visit the app works offline, files included", async ({ app, page, site }) => {
  app.expectsFailedRequests = true;
  await app.open();
  await app.map.press("0");
  const cached = () => page.evaluate(async () => (await (await caches.open((await caches.keys())[0])).keys()).map(({ url }) => url));
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await expect.poll(cached).toContainEqual(expect.stringContaining("job_runner_bg.wasm"));
  site.server.close();
  await page.reload();
  await app.settled();
  await app.pick({ "example.json": JSON.stringify(EXAMPLE) });
  await app.shows("11 of 11", "3 of 4");
});

test("a new release replaces the cached one only once it has arrived whole", async ({ app, page, site }) => {
  app.expectsFailedRequests = true;
  await app.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const next = (name, content) =>
    /index.html|service_worker.js/.test(name) ? String(content).replace('RELEASE = "', "$&next-").replace("<title>", "$&Next ") : content;
  let refused = 0;
  site.rewrite = (name, content) => (name.endsWith("job_runner_bg.wasm") ? (refused++, null) : next(name, content));
  await page.reload();
  await expect.poll(() => refused).toBeGreaterThan(0);
  await page.reload();
  await expect(page).toHaveTitle("EUA Explorer");
  site.rewrite = next;
  await expect(async () => {
    await page.reload();
    await expect(page).toHaveTitle("Next EUA Explorer", { timeout: 2000 });
  }).toPass();
  await app.settled();
  expect(await page.evaluate(() => caches.keys())).toEqual([expect.stringContaining("next-")]);
});
