// Rows that stand for many people.
import fs from "node:fs";
import { expect, test } from "./fixtures.js";

const FILE = fs.readFileSync("tests/fixtures/scenario-v3.json", "utf8");
const MARKET = JSON.parse(FILE).users[0];

test.beforeEach(async ({ app }) => {
  await app.open();
  await app.pick({ "crowds.json": FILE });
  await app.shows("1100 of 1201", "2 of 2");
  await app.settled();
});

test("a crowd shows its split, and its count can be edited, undone, reloaded and shared", async ({ app, page }) => {
  await app.click(MARKET);
  await expect(app.inspector).toContainText(/700.*400.*100/);
  await app.enter("People", "650");
  await app.shows("650 of 651", "1 of 2");
  await app.button("Undo").click();
  await app.shows("1100 of 1201", "2 of 2");

  await app.drag(MARKET, { ...MARKET, lon: 144.969 });
  await app.shows("700 of 1201", "1 of 2");
  await page.reload();
  await app.shows("700 of 1201", "1 of 2");
  await app.button("Share a link").click();
  const link = await app.field("Link").inputValue();
  await app.button("Close").click();
  await page.goto(link);
  await app.shows("700 of 1201", "1 of 2");
  expect((await app.scenario()).users[0].count).toBe(1200);
});

test("the baselines and an own algorithm count people, and may split a crowd", async ({ app, page }) => {
  await expect(app.row("greedy")).toHaveAttribute("data-users", "1100");
  await app.panel("Your algorithm");
  await app.field("Your algorithm’s code").fill("const allocate = ({ users }) => [[[0, 500], [1, users[0].count / 4]], -1, -1];");
  await page.getByTestId("run-algorithm").click();
  await app.shows("800 of 1201", "2 of 2");
});

test("a table's population is offered as the count", async ({ app, page }) => {
  await app.pick({ "blocks.csv": "lat,lon,population\n-37.81,144.964,250\n-37.81,144.969,40" });
  await expect(page.getByTestId("import-file")).toContainText("population is the number of people");
  await app.button("Count population as people").click();
  await expect(page.getByTestId("import-file")).toContainText("290 people");
  await app.field("Keep the 2 servers now on the map").check();
  await app.button("Open").click();
  await expect(page.getByTestId("users-allocated")).toContainText("of 290");
});
