import { LESSON, act, item, playOf } from "./courses.js";
import { EXAMPLE, NOWHERE, expect, test } from "./fixtures.js";

const SCREENS = { projector: { width: 1366, height: 650 }, phone: { width: 390, height: 760 } };

for (const [screen, viewport] of Object.entries(SCREENS)) {
  test(`the whole lesson is played on a ${screen}`, async ({ app, page }) => {
    const caption = page.getByTestId("lesson-step");
    await page.setViewportSize(viewport);
    await app.open();
    await page.getByRole("link", { name: "Lesson", exact: true }).click();
    for (const [index, step] of LESSON.entries()) {
      await app.atStep(step.title);
      await expect(caption).toHaveAttribute("data-step", String(index + 1));
      await expect(caption).toHaveAttribute("data-done", "false");
      await expect(page.getByTestId("prompt")).toBeInViewport({ ratio: 0.9 });
      const { actions, result } = playOf(step);
      for (const action of actions) await act(app, action);
      await expect(caption).toHaveAttribute("data-done", "true", { timeout: 60_000 });
      await expect(page.getByTestId("prompt")).toContainText(result);
      await expect(page.getByTestId("prompt")).toBeInViewport({ ratio: 0.9 });
      await app.button(index + 1 < LESSON.length ? "Next" : "Puzzles").click();
    }
    await expect(page.getByTestId("puzzle")).toBeVisible();
    await page.goBack();
    await expect(page.getByRole("link", { name: /, done$/ })).toHaveCount(LESSON.length);
  });
}

test("a clicker alone moves through the lesson and shows each step done", async ({ app, page }) => {
  const caption = page.getByTestId("lesson-step");
  await app.open("#/lesson");
  await app.panel("Presenter’s layout");
  await expect(caption).toHaveAttribute("data-steps", String(LESSON.length));
  for (const step of LESSON) {
    await app.atStep(step.title);
    await page.keyboard.press(".");
    await expect(caption).toHaveAttribute("data-done", "true", { timeout: 60_000 });
    await page.keyboard.press("PageDown");
  }
  await page.keyboard.press("PageUp");
  await expect(page).toHaveURL(new RegExp(`#/lesson/${LESSON.length - 1}$`));
});

test("the tree's step prunes a node, ends on the optimum, and fits a presenter's projector", async ({ app, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await app.open("#/lesson/11");
  await app.panel("Presenter’s layout");
  await expect(async () => {
    await app.button("Solve the next node").click({ timeout: 500 });
    await expect(page.getByTestId("lesson-step")).toHaveAttribute("data-done", "true", { timeout: 300 });
  }).toPass({ intervals: [0] });
  await expect(page.locator(".course .ilp-stage.active")).toBeInViewport({ ratio: 1 });
  await expect(page.locator('.ilp-node[data-stage="2"][data-state="pruned"]')).not.toHaveCount(0);
  await expect(page.locator(".ilp-story")).toContainText("4 users on 2 servers");
});

test("figures follow a student who strays, and Reset brings the scene back", async ({ app, page }) => {
  const { scenario } = LESSON[1];
  const caption = page.getByTestId("lesson-step");
  await app.open("#/lesson/2");
  await app.atStep(LESSON[1].title);
  await expect(caption).toContainText("u1 is served by s1");
  await app.drag(item(scenario, "u1"), { lat: scenario.servers[0].lat + 0.0015, lon: 144.96315 });
  await expect(caption).toContainText("u1 is served by the cloud");
  await expect(caption).toHaveAttribute("data-done", "false");
  await app.map.press("a");
  await expect(app.notice).toContainText("can only be moved");
  await app.button("Reset").click();
  await expect(caption).toContainText("u1 is served by s1");
  await app.shows("4 of 4", "2 of 2");
});

test("the lesson leaves the visitor's own work, placements and storage alone", async ({ example: app, page }) => {
  const storedWork = () => page.evaluate(() => Object.entries({ ...localStorage, ...sessionStorage }).filter(([key]) => !key.endsWith("progress")).sort());
  await app.drag(EXAMPLE.users[10], NOWHERE);
  const own = await app.scenario();
  await app.panel("Try it yourself");
  await app.drag(EXAMPLE.users[5], EXAMPLE.servers[2]);
  await page.getByRole("link", { name: "Lesson", exact: true }).click();
  await app.atStep(LESSON[0].title);
  const before = await storedWork();
  for (const step of LESSON.slice(0, 4)) {
    await app.atStep(step.title);
    await app.button("Show me").click();
    await app.button("Next").click();
  }
  await page.reload();
  await app.atStep(LESSON[4].title);
  expect(await storedWork()).toEqual(before);
  await app.button("Leave, and go back to my work").click();
  await app.shows("1 of 11", "1 of 4");
  expect(await app.scenario()).toEqual(own);
  await app.shows("10 of 11", "2 of 4");
});

test("a step opens in a frame, and a number past the end gives the last", async ({ app, page }) => {
  await page.setViewportSize({ width: 800, height: 500 });
  await app.open("?embed#/lesson/5");
  await expect(page.getByTestId("lesson-step")).toBeInViewport();
  await expect(page.getByRole("link", { name: "Open the full page" })).toHaveAttribute("href", /\/#\/lesson\/5$/);
  await page.goto(`${app.url}#/lesson/99`);
  await app.atStep(LESSON.at(-1).title);
});

test("a lesson that cannot be fetched says so, leads back, and can be tried again", async ({ app, page, site }) => {
  app.expectsFailedRequests = true;
  site.route = (request, response) => request.url.endsWith("lesson.json") && response.writeHead(503).end();
  await page.goto(`${site.url}#/lesson`);
  await expect(page.getByText("status 503")).toBeVisible();
  await page.getByRole("link", { name: "Back to my work" }).click();
  await app.shows("128 of 128", "20 of 63");
  await page.getByRole("link", { name: "Lesson", exact: true }).click();
  await expect(page.getByText("status 503")).toBeVisible();
  site.route = () => false;
  await app.button("Try again").click();
  await app.atStep(LESSON[0].title);
});

test("Show me has its key on any keyboard, and Lesson goes on from the first step that is not done", async ({ app, page }) => {
  await app.open("#/lesson");
  await app.atStep(LESSON[0].title);
  await page.locator("body").dispatchEvent("keydown", { key: "и", code: "KeyB" });
  await expect(page.getByTestId("lesson-step")).toHaveAttribute("data-done", "true");
  for (const name of ["Map", "Lesson"]) await page.getByRole("link", { name, exact: true }).click();
  await app.atStep(LESSON[1].title);
});

test("a framed lesson adds nothing to its host's history", async ({ app, page }) => {
  await app.open("?embed#/lesson");
  const entries = await page.evaluate(() => history.length);
  await app.button("Next").click();
  await app.atStep(LESSON[1].title);
  await page.getByRole("link", { name: /^4\. / }).click();
  await app.atStep(LESSON[3].title);
  expect(await page.evaluate(() => history.length)).toBe(entries);
});
