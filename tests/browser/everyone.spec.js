import AxeBuilder from "@axe-core/playwright";
import { EXAMPLE, NOWHERE, eua, expect, test } from "./fixtures.js";

const PANELS = ["Examples and files", "What if?", "More", "Settings", "Servers", "Why is this the best?", "Step through", "Try it yourself", "Files", "Map layers", "Prices and budget", "Trade-off curve", "Your algorithm", "Compare"];
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true, deviceScaleFactor: 2 };

test("points are selected, moved and deleted by keyboard, and results are announced", async ({ example: app, page }) => {
  const announcer = page.getByTestId("announcer");
  await expect(announcer).toHaveText("Optimal: 11 users on 3 servers, proved optimal.");
  await app.map.press("Shift+U");
  await expect(announcer).toContainText("User u11. On s4");
  for (let step = 0; step < 3; step++) await app.map.press("Shift+ArrowRight");
  await expect(announcer).toHaveText("Optimal: 10 users on 2 servers, proved optimal.");
  for (const key of ["Delete", "s", "o", "n", "c"]) await app.map.press(key);
  const { servers, users } = await app.scenario();
  expect([servers[0].off, servers.length, users.length]).toEqual([true, 5, 20]);
});

test("reduced motion stops transitions", async ({ app, page }) => {
  await app.open();
  const opener = app.door("What if?");
  await expect(opener).toHaveCSS("transition-duration", "0.15s");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(opener).toHaveCSS("transition-duration", "0s");
});

for (const [look, options] of [["light desktop", {}], ["dark phone", { ...PHONE, colorScheme: "dark" }]]) {
  test.describe(look, () => {
    test.use(options);

    test("no view has a serious axe finding or scrolls sideways", async ({ example: app, page }) => {
      await expect(page.locator("html")).toHaveAttribute("data-theme", look.split(" ")[0]);
      const check = async (view) => {
        // Otherwise axe opens another page for each check, and describes every element that passes.
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ["violations"] }).analyze();
        const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), view).toEqual([]);
        const boxes = page.locator("html, main:visible, dialog");
        expect(await boxes.evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).length), view).toBe(0);
      };
      await app.map.press("s");
      for (const panel of PANELS) {
        await app.panel(panel);
        await check(panel);
      }
      for (const open of [() => page.keyboard.press("?"), () => app.button("Share a link").click(), () => app.pick({ "sites.csv": "x,y\n1,2\n" })]) {
        await open();
        await expect(page.getByRole("dialog")).toBeVisible();
        await check("a dialog");
        await page.keyboard.press("Escape");
      }
      await page.getByRole("link", { name: "Experiments" }).click();
      for (const fold of ["A sweep of your own", "As a table"]) await page.getByText(fold).first().click();
      await check("experiments");
    });
  });
}

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a tap anywhere on a hired server's disc never selects an idle server", async ({ app, page }) => {
    await app.open();
    await app.preset("The paper, as written", null);
    await app.settled();
    const [{ servers }, hired] = [await app.scenario(), new Set(JSON.parse(eua("solve", "--json")).assignment)];
    for (const [index, server] of servers.filter(({ id }) => hired.has(id)).entries()) {
      const [x, y] = await app.point(server);
      await page.touchscreen.tap(x + 5 * Math.cos(index), y + 5 * Math.sin(index));
      await expect(page.getByTestId("story")).toContainText("Serves");
      await app.map.press("Escape");
    }
  });

  test("a finger drags and two pinch", async ({ example: app, page }) => {
    const screen = await page.context().newCDPSession(page);
    const touch = (type, ...points) => screen.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await touch("touchStart", await app.point(EXAMPLE.users[10]));
    await touch("touchMove", await app.point(NOWHERE));
    await app.shows("10 of 11", "2 of 4");
    await touch("touchEnd");
    const { scale } = await app.view();
    await touch("touchStart", [150, 200], [210, 200]);
    await touch("touchMove", [120, 200], [240, 200]);
    await expect.poll(async () => (await app.view()).scale / scale).toBeCloseTo(2, 1);
  });
});
