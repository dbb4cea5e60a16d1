import fs from "node:fs";
import { EXAMPLE, NOWHERE, eua, expect, test } from "./fixtures.js";

const WITH_REACH = {
  version: 2,
  name: "Listed",
  resources: ["cpu"],
  servers: [2, 1, 3].map((room, index) => ({ id: String(index + 1), capacity: [room] })),
  users: [["1"], ["1", "2"], ["2", "3"], []].map((reach, index) => ({ id: `u${index + 1}`, demand: [1], reach })),
};

test("an exported allocation comes back as one more method, and is judged again after an edit", async ({ example: app, page }) => {
  await app.method("Greedy");
  await app.settled("feasible");
  await app.pick({ "greedy.csv": await app.save("Allocation (CSV)") });
  await expect(app.row("file")).toHaveAttribute("data-servers", "4");
  await expect(page.getByTestId("lesson")).toContainText("1 server (33.3%) above the optimum");
  await app.drag(EXAMPLE.users[10], NOWHERE);
  await expect(app.status).toContainText("Not valid. Proximity: u11");
  await app.preset("Greedy’s trap");
  await expect(app.row("file")).toHaveCount(0);
});

test("every broken constraint is listed, and another scenario's allocation is refused", async ({ example: app, page }) => {
  await app.pick({ "all.json": JSON.stringify(Array(11).fill("s4")) });
  await page.getByText("13 broken constraints").click();
  await expect(page.getByTestId("faults").getByRole("listitem").last()).toHaveText("Capacity: s4 would need 44 of bandwidth and has 10.");
  await app.pick({ "short.txt": "0\n1\n" });
  await expect(app.notice).toContainText("short.txt: the list: has 2 values for 11 users");
});

test("a scenario with only reach is laid out, solved, kept and saved without positions", async ({ app, page }) => {
  await app.open();
  await app.pick({ "listed.json": JSON.stringify(WITH_REACH) });
  await expect(page.getByTestId("layout-note")).toContainText("Automatic layout");
  await app.shows("3 of 4", "2 of 3");
  await app.button("More methods").click();
  await expect(app.row("nearest")).toHaveAttribute("data-status", "error");
  await expect(app.row("fuzzy")).toHaveAttribute("data-status", "feasible");

  for (const key of ["u", "Shift+ArrowLeft", "Delete", "s", "]", "n"]) await app.map.press(key);
  await expect(app.notice).toContainText("lists who reaches whom");
  await app.shows("3 of 4", "2 of 3");
  await page.reload();
  expect(await app.scenario()).toEqual(WITH_REACH);

  await app.pick({ "numbers.json": "[1, 1, 2, -1]" });
  await app.button("Server ids").click();
  await expect(app.row("file")).toHaveAttribute("data-users", "3");
});

test("links of version 2 open", async ({ app, page }) => {
  const [priced, listed] = fs.readFileSync("tests/fixtures/link-v2.txt", "utf8").split("\n");
  await page.goto(`${app.url}#/s/${priced}`);
  expect(await app.scenario()).toEqual(JSON.parse(fs.readFileSync("tests/fixtures/scenario-v2-priced.json", "utf8")));
  await page.goto(`${app.url}#/s/${listed}`);
  await expect(page.getByTestId("layout-note")).toBeVisible();
});

test("the later papers' baselines answer as on the command line, and can be stepped through", async ({ app, page }) => {
  await app.open();
  await app.preset("Later papers", null);
  await app.button("More methods").click();
  const flags = "--count 500 --offered 52 --radius 100-150 --demands mixed --capacity-rule normal".split(" ");
  for (const method of ["nearest", "best-fit", "fuzzy"]) {
    const { users_allocated: users } = JSON.parse(eua("solve", ...flags, "--json", "--method", method));
    await expect(app.row(method)).toHaveAttribute("data-users", String(users));
  }
  await app.method("Best fit");
  await app.panel("Step through");
  await expect(page.getByTestId("step-caption")).toHaveText("Nobody is placed yet.");
  await app.button("Step forward").click();
  await expect(page.getByTestId("step-caption")).toContainText("the largest idle one");
});
