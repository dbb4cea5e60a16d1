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

test("a number can be typed as the page writes it, and a decimal comma is refused", async ({ app }) => {
  await app.click(MARKET);
  await app.enter("People", "1,000");
  await app.shows("1000 of 1001", "2 of 2");
  await app.enter("People", "1,5");
  await expect(app.inspector).toContainText("Must be a number");
});

test("a population in the second of two files is pointed to beside Open", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await app.pick({ "sites.csv": "lat,lon,radius\n-37.81,144.964,500", "users.csv": "lat,lon,population\n-37.81,144.964,250" });
  await app.button("users.csv may give numbers of people").click();
  await expect(app.button("Count population as people")).toBeInViewport();
});

test("a city's figures stay whole and apart", async ({ app, page }) => {
  const city = JSON.parse(FILE);
  city.users[0].count = 1_234_567;
  for (const server of city.servers) Object.assign(server, { price: 912_345, capacity: server.capacity.map((amount) => 1000 * amount) });
  await page.setViewportSize({ width: 1366, height: 650 });
  await app.pick({ "city.json": JSON.stringify(city) });
  await expect(page.getByTestId("cost")).toHaveText("1,824,690");
  const faults = await page.locator(".figures b, .methods td").evaluateAll((cells) =>
    cells.filter((cell) => cell.scrollWidth > cell.clientWidth + 1 || cell.clientHeight > 36).map((cell) => cell.textContent),
  );
  expect(faults).toEqual([]);
});
