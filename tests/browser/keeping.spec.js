import fs from "node:fs";
import { Explorer } from "./explorer.js";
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
    await page.evaluate((value) => (sessionStorage.clear(), localStorage.setItem("eua-explorer/work", value)), stored);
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

test("each tab keeps its own work, and a closed tab's can be found again", async ({ example: app, page, context, site }) => {
  const other = new Explorer(await context.newPage(), site.url);
  await other.open();
  await other.preset("Greedy’s trap");
  await other.page.reload();
  await page.reload();
  await app.shows("11 of 11", "3 of 4");
  await other.shows("10 of 10", "3 of 3");
  await other.page.close();
  await app.drag(EXAMPLE.users[10], NOWHERE);
  await app.panel("Files");
  await page.getByTestId("earlier-work").getByRole("button", { name: /10 users, 3 servers/ }).click();
  await app.shows("10 of 10", "3 of 3");
});

test("the first release's work is shelved, not overwritten", async ({ app, page }) => {
  await app.open();
  await page.evaluate((value) => localStorage.setItem("eua-explorer/work", value), STORED_V1[1]);
  await app.preset("Worked example");
  await page.reload();
  await app.panel("Files");
  await app.button("Work from before").click();
  await expect(app.name).toHaveText("Fixture");
});
