// The presenter's layout, and the clicker.
import AxeBuilder from "@axe-core/playwright";
import { boxOf, expectInSight, shareOfWindow, typeSize } from "./boxes.js";
import { expect, test } from "./fixtures.js";

test.use({ viewport: { width: 1366, height: 650 } });

test("the map fills the screen under large figures, over a reload too, until it is switched off", async ({ app, page }) => {
  const present = page.getByTestId("present");
  await app.open();
  await app.panel("Presenter’s layout");
  await page.reload();
  await app.settled();
  await expect(present).toHaveAttribute("aria-pressed", "true");
  expect(await shareOfWindow(app.map)).toBeGreaterThan(0.78);
  expect(await typeSize(page.getByTestId("servers-hired").locator("b"))).toBeGreaterThan(44);
  await expectInSight(page.getByTestId("problem"), page.getByTestId("users-allocated"), app.status, page.getByTestId("methods"), present);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
  await present.click();
  await expectInSight(app.button("Share a link"));
});

test("Esc closes the task, and then the presenter's layout", async ({ example: app, page }) => {
  const present = page.getByTestId("present");
  await app.panel("Presenter’s layout");
  await app.panel("Servers");
  await page.keyboard.press("Escape");
  await expect(page.getByTestId("task")).toHaveCount(0);
  await expect(present).toHaveAttribute("aria-pressed", "true");
  await app.map.press("Escape");
  await expect(present).toHaveAttribute("aria-pressed", "false");
});

test("with no task open, a presenter's clicker goes through the methods", async ({ app, page }) => {
  await app.open();
  await app.panel("Presenter’s layout");
  for (const key of ["PageDown", "ArrowRight"]) await page.keyboard.press(key);
  await app.shows("128 of 128", "48 of 63");
  for (const key of ["PageUp", "ArrowUp", "PageUp"]) await page.keyboard.press(key);
  await expect(page.getByRole("radio", { name: "Optimal" })).toBeChecked();
});

test("a clicker steps through a method wherever the focus is, under a large caption", async ({ example: app, page }) => {
  const caption = page.getByTestId("step-caption");
  await app.panel("Presenter’s layout");
  await app.panel("Step through");
  await app.method("Greedy");
  await expect(caption).toHaveText("Nobody is placed yet.");
  await page.keyboard.press("ArrowRight");
  await expect(app.status).toHaveText("Greedy, step 1");
  const view = await app.view();
  for (const [key, step] of [["PageDown", 2], ["ArrowRight", 3], ["ArrowDown", 4], ["PageUp", 3], ["ArrowLeft", 2]]) {
    await app.map.press(key);
    await expect(app.status).toHaveText(`Greedy, step ${step}`);
  }
  await app.looksAt(view);
  await expectInSight(caption, app.button("Play"));
  expect(await typeSize(caption)).toBeGreaterThan(24);
  expect(await shareOfWindow(app.map)).toBeGreaterThan(0.65);
});

test("on the full page too it steps a day and the curve, and leaves the arrows on the map alone", async ({ example: app, page }) => {
  await app.panel("Trade-off curve");
  await expect(page.getByTestId("curve-summary")).toContainText("3 points, all proved");
  for (const [key, servers] of [["PageDown", 1], ["ArrowRight", 2], ["PageDown", 3], ["PageDown", 3], ["PageUp", 2]]) {
    await page.keyboard.press(key);
    await expect(page.getByTestId("servers-hired")).toHaveText(`${servers} of 4`);
  }
  const { x } = await app.view();
  await app.map.press("ArrowRight");
  await expect.poll(async () => (await app.view()).x).toBeGreaterThan(x);
  await expect(page.getByTestId("servers-hired")).toHaveText("2 of 4");

  await app.openDay();
  await page.getByTestId("day-step").fill("40");
  await page.keyboard.press("PageDown");
  await expect(page.getByTestId("walk-steps")).toHaveText("Step 41");
});

test("the curve's conclusion and the whole of the ILP view are in sight, and the tree's type is large and steady", async ({ app, page }) => {
  await app.open();
  await app.panel("Presenter’s layout");
  await app.panel("Trade-off curve");
  const conclusion = page.getByTestId("curve-summary");
  await expect(conclusion).toContainText("all proved");
  await expectInSight(page.getByTestId("problem"), page.getByTestId("curve-chart"), conclusion);

  await app.panel("The ILP");
  const current = page.locator(".ilp-node[aria-current]");
  await expect(page.locator(".ilp-node:not([data-state=open])")).toHaveCount(6);
  const [size, tree] = [await typeSize(current.locator("span")), await boxOf(page.locator(".ilp-stage.active"))];
  expect(size).toBeGreaterThan(13);
  for (const solved of [7, 8, 9]) {
    await page.keyboard.press("PageDown");
    await expect(page.locator(".ilp-node:not([data-state=open])")).toHaveCount(solved);
    await expectInSight(current, page.getByTestId("ilp-story"), page.getByRole("row", { name: "Tied" }));
    expect([await typeSize(current.locator("span")), await boxOf(page.locator(".ilp-stage.active"))]).toEqual([size, tree]);
  }
});
