// One visit through many tasks in turn. Each must show something happening.
import { EXAMPLE, expect, preset, test } from "./fixtures.js";

test("a tour of the tasks shows a result at every stop", async ({ app, page }) => {
  const text = (id) => expect(page.getByTestId(id));
  const first = preset("first-look");
  await app.open();
  await app.shows("128 of 128", "20 of 63");
  await app.drag(...(await app.suggestedDrag(first)));
  await text("change").toContainText("users handed over");
  await app.shows("128 of 128", "20 of 63");
  await page.getByTestId("undo").click();

  await app.panel("Compare");
  await text("difference").toContainText("the same 128 users on 20 servers instead of 48");
  await app.button("Done").click();

  await app.preset("Worked example");
  await app.panel("Try it yourself");
  for (const user of [1, 2, 3, 4, 5, 9, 10]) await app.drag(EXAMPLE.users[user - 1], EXAMPLE.servers[1]);
  await text("map-refusal").toContainText("s2 would need 28 of bandwidth and has 25");

  await app.panel("Why is this the best?");
  await text("why-servers").toContainText("u6 needs s3, u9 needs s2 and u11 needs s4");

  await app.click(EXAMPLE.servers[2]);
  await app.button("What if it failed?").click();
  await text("without").toContainText("8 users instead of 11");

  await app.preset("Greedy’s trap");
  await app.method("Greedy");
  await app.panel("Step through");
  await text("step-caption").toHaveText("Nobody is placed yet.");
  await app.field("Step").press("End");
  await app.shows("6 of 10", "1 of 3");
  await app.button("Done").click();
  await app.method("Optimal");
  await app.shows("10 of 10", "3 of 3");

  await app.preset("The paper, as run", null);
  await app.panel("Why is this the best?");
  await text("why-servers").toContainText("A search ruled out");

  await app.openDay();
  await text("handovers").toHaveText(/^[1-9]\d* handover/, { timeout: 30_000 });
});
