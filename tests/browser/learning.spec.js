import { EXAMPLE, NOWHERE, expect, preset, test } from "./fixtures.js";

test("two methods share edits on linked maps, none is compared with itself, and the view comes back afterwards", async ({ example: app, page }) => {
  const view = await app.view();
  await app.panel("Compare");
  const [second, difference] = [page.getByTestId("second-map"), page.getByTestId("difference")];
  await expect(difference).toContainText("the same 11 users on 3 servers instead of 4");
  await app.settled();
  await app.drag(EXAMPLE.users[10], NOWHERE, second);
  await expect(difference).toContainText("the same 10 users on 2 servers");
  await app.button("Zoom in").click();
  await app.settled();
  await expect(second).toHaveAttribute("data-view", await app.map.getAttribute("data-view"));

  await app.method("Greedy");
  await expect(page.locator(".caption")).toHaveText([/^Greedy/, /^Optimal/]);
  await app.field("Second map").selectOption({ label: "Greedy" });
  await expect(page.locator(".caption")).toHaveText([/^Optimal/, /^Greedy/]);
  await page.getByTestId("undo").click();
  await app.button("Done").click();
  await app.looksAt(view);

  await app.button("Zoom in").click();
  await app.settled();
  const zoomed = await app.view();
  await app.preset("Overload");
  await page.getByTestId("undo").click();
  await app.looksAt(zoomed);
});

test("the server list sorts, marks what binds, and is linked to the map both ways", async ({ example: app, page }) => {
  await app.panel("Servers");
  const rows = page.getByTestId("server-list").getByRole("button");
  await expect(rows.last()).toContainText("s1idle");
  await app.field("Sort by").selectOption({ label: "Name" });
  await expect(rows.locator("b")).toHaveText(["s1", "s2", "s3", "s4"]);
  await expect(rows.nth(1).locator(".binds")).toHaveCount(0);
  await expect(rows.nth(2).locator(".binds")).toHaveText(["cpu", "bandwidth"]);
  await rows.nth(2).click();
  await expect(app.inspector).toContainText("Server s3");
  await app.click(EXAMPLE.servers[1]);
  await expect(rows.nth(1)).toHaveAttribute("aria-pressed", "true");
});

test("a user, a server and the answer are explained from the scenario in hand", async ({ example: app, page }) => {
  await app.click(EXAMPLE.users[3]);
  await expect(page.getByTestId("story")).toContainText("In range of s3 and s2");
  await app.preset("Overload");
  await app.panel("Why is this the best?");
  await expect(page.getByTestId("why-users")).toContainText("can use only 25 servers");
  await expect(page.getByText("The servers that run out")).toBeVisible();

  await app.preset("Cheapest, not fewest");
  await app.click(preset("prices").servers[2]);
  await app.button("What if it failed?").click();
  await expect(page.getByTestId("without")).toContainText("4 users would be lost.");
  await app.button("Hire others in its place").click();
  await expect(page.getByTestId("without")).toContainText("the same 12 users on 1 server instead of 3");
});

test("users who were painted on the empty map are all in the scenario that is drawn from it", async ({ app, page }) => {
  await app.open();
  await app.preset("Empty map");
  await app.button("Paint a crowd").click();
  await app.map.click();
  const ids = async () => (await app.scenario()).users.map(({ id }) => id);
  const painted = await ids();
  expect(painted.length).toBeGreaterThan(1);
  await app.panel("Settings");
  await app.button("Draw a scenario from settings").click();
  await expect(page.getByTestId("scenario-facts")).toBeHidden();
  expect(await ids()).toEqual(painted);
});

test("the exercise form outlasts a reload, and warns of a step that starts solved", async ({ app, page }) => {
  await app.open();
  await app.preset("Overload");
  await app.panel("Set an exercise");
  await page.getByTestId("exercise-title").fill("Week 3");
  await app.field("Task").selectOption({ label: "Move or add servers to serve more" });
  const link = await page.getByTestId("exercise-link").inputValue();
  await page.reload();
  await app.settled();
  await app.panel("Set an exercise");
  await expect(page.getByTestId("exercise-link")).toHaveValue(link);
  await expect(page.getByTestId("exercise-warning")).toContainText("No other sites would serve more users");
});

test("methods can be stepped through and played", async ({ example: app, page }) => {
  const caption = page.getByTestId("step-caption");
  await app.method("Greedy");
  await app.panel("Step through");
  await expect(caption).toHaveText("Nobody is placed yet.");
  await app.button("Step forward").click();
  await expect(caption).toContainText("u1 has 2 servers in range and hires s1");
  await app.button("Play").click();
  await expect(caption).toContainText("u2 has");
  await app.button("Pause").click();
  await app.method("Optimal");
  await expect(caption).toContainText("The answer to beat");
  await app.field("Step").press("End");
  await expect(caption).toContainText("proved optimal");
  await expect(page.getByText("Servers: 3 so far; at least 3 needed")).toBeVisible();
});

test("how it works gives the model's size and the citation", async ({ example: app, page }) => {
  await app.panel("How it works, and shortcuts");
  await expect(page.getByTestId("model-size")).toContainText("22 variables and 27 constraints");
  await expect(page.getByRole("dialog")).toContainText("ICSOC 2018");
});

test("every preset says what to notice, and greedy falls into its trap", async ({ app, page }) => {
  await app.open();
  for (const title of ["Overload", "Small cells", "Mixed demands", "Empty map", "Greedy’s trap"]) {
    await app.preset(title, null);
    await app.panel("Examples and files");
    await page.locator(".preset", { has: page.getByText(title, { exact: true }) }).hover();
    await expect(page.getByTestId("preset-point")).toHaveText(await page.locator(".tip").innerText());
    await expect(page.getByTestId("users-allocated")).toHaveText(/^\d/);
  }
  await app.shows("10 of 10", "3 of 3");
  await app.method("Greedy");
  await app.shows("6 of 10", "1 of 3");
});
