import { PUZZLES, act, item, placings, plannings } from "./courses.js";
import { expect, test } from "./fixtures.js";

const STILL = PUZZLES.filter(({ task }) => task !== "plan");
const SOLUTIONS = {
  forced: "u6 s2, u7 s3, u1 s2, u3 s2, u5 s2, u2 s3, u4 s3",
  "large-user": "u2 s1, u3 s1, u4 s1, u5 s1, u6 s2, u7 s2",
  price: "u1 s2, u2 s2, u3 s2, u4 s3, u5 s3, u6 s4, u7 s4, u8 s4",
  resource: "u1 s2, u2 s2, u4 s2, u3 s3, u5 s3, u6 s3",
  budget: "u1 s2, u4 s2, u6 s2, u7 s2, u2 s3, u5 s3, u8 s3",
  near: "u5 s3, u6 s3, u7 s3, u1 s1, u2 s1, u3 s1, u4 s1, u8 s1, u9 s1",
};

function solution({ id, scenario }) {
  if (id !== "site") return placings(scenario, SOLUTIONS[id]);
  const [west, east] = ["u5", "u8"].map((user) => item(scenario, user));
  return [{ drag: [item(scenario, "s2"), { lat: (west.lat + east.lat) / 2, lon: (west.lon + east.lon) / 2 }] }];
}

test("every still puzzle is solved by dragging, tells its reason only then, and stays solved", async ({ app, page }) => {
  const [puzzle, prompt] = ["puzzle", "prompt"].map((id) => page.getByTestId(id));
  await app.open("#/puzzles");
  for (const step of STILL) {
    await app.atStep(step.title);
    await expect(page.getByTestId("users-allocated")).toHaveText(step.task === "site" ? /^– of/ : /^0 of/);
    await expect(page.getByTestId("capacities")).toContainText(`0 of ${step.scenario.servers[0].capacity[0]}`);
    await expect(page.getByTestId("own-score")).toContainText(/greedy gets \d users/i);
    for (const { drag } of solution(step)) {
      await expect(prompt).not.toContainText(step.done);
      await app.drag(...drag);
    }
    await expect(puzzle).toHaveAttribute("data-done", "true");
    await expect(prompt).toContainText(step.done);
    await page.keyboard.press("PageDown");
  }
  await app.atStep(PUZZLES.at(-1).title);
  await page.keyboard.press("PageUp");
  await app.atStep(STILL.at(-1).title);
  await page.reload();
  await expect(page.getByRole("link", { name: /, done$/ })).toHaveCount(STILL.length);
  await app.shows("9 of 9", "2 of 4");
});

test("the day's puzzle refuses a full server, and keeps a plan over a reload", async ({ app, page }) => {
  await page.goto(`${app.url}#/puzzles/${PUZZLES.length}`);
  await app.atStep("The latecomer");
  for (const action of [...plannings("s1", ["u1", "u2"], [0, 1, 2, 3]), ...plannings("s1", ["u3"], [2])]) await act(app, action);
  await expect(page.locator(".course .error")).toContainText(/step 2.*s1/i);
  await expect(app.field("u3 at step 2")).toHaveValue("");
  await expect(page.getByTestId("own-score")).toContainText("more users could be served");
  for (const action of [...plannings("s2", ["u1", "u2"], [0, 1, 2, 3]), ...plannings("s1", ["u3"], [2, 3])]) await act(app, action);
  await expect(page.getByTestId("prompt")).toContainText("ends at 11");
  await page.reload();
  await expect(page.getByTestId("own-score")).toHaveText("Servers cost 10, and with 0 handovers the total is 10.");
});

test("the optimum and greedy's answer come on request, and the student's own comes back", async ({ app, page }) => {
  const [{ scenario, done, title }] = PUZZLES;
  await app.open("#/puzzles");
  await app.atStep(title);
  await app.drag(item(scenario, "u1"), item(scenario, "s1"));
  await app.map.press("Escape");
  await app.shows("1 of 7", "1 of 3");
  await app.button("Show greedy’s").click();
  await app.shows("7 of 7", "3 of 3");
  await page.getByTestId("reveal").click();
  await app.shows("7 of 7", "2 of 3");
  await expect(page.getByTestId("prompt")).toContainText(done);
  await expect(page.getByTestId("puzzle")).toHaveAttribute("data-done", "false");
  await app.button("Back to mine").click();
  await app.shows("1 of 7", "1 of 3");
  await page.reload();
  await app.shows("1 of 7", "1 of 3");
  await app.button("Reset").click();
  await page.reload();
  await app.shows("0 of 7", "0 of 3");
  await page.getByTestId("undo").click();
  await app.shows("1 of 7", "1 of 3");
});

test("the best sites are revealed without counting as solved", async ({ app, page }) => {
  await app.open("#/puzzles/6");
  await page.getByTestId("reveal").click();
  await app.shows("8 of 8", "2 of 2");
  await expect(page.getByTestId("own-score")).toContainText("no sites serve more");
  await app.button("Back to mine").click();
  await app.shows("– of 8", "– of 2");
  await expect(page.getByRole("link", { name: /, done$/ })).toHaveCount(0);
});
