import { EXAMPLE, NOWHERE, eua, expect, preset, test } from "./fixtures.js";

const FIRST = preset("first-look");
const FIRST_FLAGS = "--count 128 --offered 50 --capacity 900 --radius 190-240 --seed 24".split(" ");

test("the first screen states the problem and compares four methods, with the native answers", async ({ app, page }) => {
  await app.open();
  await expect(page.getByTestId("problem")).toContainText("Serve the most users, on the fewest servers.");
  await expect(page.getByTestId("credit")).toContainText("Synthetic");
  await expect(page.getByLabel("Legend")).toContainText("server");
  for (const method of ["optimal", "ilp", "greedy", "random"]) {
    const native = JSON.parse(eua("solve", "--json", "--method", method, ...FIRST_FLAGS));
    await expect(app.row(method)).toHaveAttribute("data-status", native.status);
    await expect(app.row(method)).toHaveAttribute("data-users", String(native.users_allocated));
    await expect(app.row(method)).toHaveAttribute("data-servers", String(native.servers_hired));
  }
  await app.method("Greedy");
  await expect(page.getByText("hires 48 where 20 will do")).toBeVisible();
  await app.method("ILP (microlp)");
  await expect(page.getByTestId("method-note")).toContainText(/integer linear program.*general solver microlp/);
  expect(await app.scenario()).toEqual(FIRST);
  await app.preset("The paper, as run", null);
  await expect(page.getByTestId("users-allocated")).toContainText("of 512");
});

/** Runs in the page. */
function measureScreen() {
  const isSeen = (element) => element.checkVisibility({ visibilityProperty: true }) && !element.closest(".unseen");
  const texts = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) if (walker.currentNode.data.trim() && isSeen(walker.currentNode.parentElement)) texts.push(walker.currentNode);
  const controls = [...document.querySelectorAll("a, button, input, select, summary, textarea, [tabindex='0']")].filter(isSeen);
  const parts = [...controls, ...texts.map((text) => text.parentElement)];
  return {
    words: texts.flatMap((text) => text.data.split(/\s+/)).filter((word) => /[\p{L}\d]/u.test(word)).length,
    controls: controls.length,
    smallestType: Math.min(...texts.map((text) => parseFloat(getComputedStyle(text.parentElement).fontSize))),
    belowTheFold: parts.filter((part) => part.getBoundingClientRect().bottom > innerHeight).map((part) => part.textContent),
    scrollers: [...document.querySelectorAll("html, main, aside, .panels")].filter((box) => box.scrollHeight > box.clientHeight).length,
  };
}

for (const [width, height] of [[1440, 900], [1366, 650]]) {
  test(`at ${width} by ${height} the first screen is brief, legible and whole`, async ({ app, page }) => {
    await page.setViewportSize({ width, height });
    await app.open();
    await expect(app.row("ilp")).toHaveAttribute("data-status", "optimal");
    const { words, controls, smallestType, ...rest } = await page.evaluate(measureScreen);
    expect(words).toBeLessThanOrEqual(120);
    expect(controls).toBeLessThanOrEqual(26);
    expect(smallestType).toBeGreaterThanOrEqual(12);
    expect(rest).toEqual({ belowTheFold: [], scrollers: 0 });
    await expect(page.locator("aside").getByTestId(/^(door|open-day)$/)).toHaveCount(4);
    expect(await page.evaluate(async () => (await document.fonts.load("1em Inter")).length)).toBe(1);
  });
}

test("the ILP's worker is started after the first answer, so that it does not delay it", async ({ app, page }) => {
  await page.addInitScript(() => {
    const noteAnswer = () => document.querySelector("[data-testid=status][data-status=optimal]") && (window.answeredAt ??= performance.now());
    new MutationObserver(noteAnswer).observe(document, { subtree: true, attributes: true });
    window.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        if (options.name === "job_runner") window.startedEarly ||= !window.answeredAt;
      }
    };
  });
  await app.open();
  await expect(app.row("ilp")).toHaveAttribute("data-status", "optimal");
  expect(await page.evaluate(() => window.startedEarly)).toBe(false);
});

test("the suggested drag keeps both figures and rearranges the allocation, and the change is shown for a moment", async ({ app, page }) => {
  await app.open();
  await app.drag(...(await app.suggestedDrag(FIRST)));
  await expect(page.getByTestId("change")).toHaveText(/^\d servers? newly hired · \d servers? released · \d+ users handed over$/);
  await app.shows("128 of 128", "20 of 63");
  await expect(app.map).not.toHaveAttribute("data-suggested");
  await expect(page.getByTestId("change")).toBeHidden();
});

test("undoing the drag brings back the same allocation, not just one as good", async ({ app }) => {
  await app.open();
  const drag = await app.suggestedDrag(FIRST);
  const allocation = async () => String(await app.save("Allocation (CSV)"));
  const before = await allocation();
  await app.drag(...drag);
  await app.settled();
  expect(await allocation()).not.toBe(before);
  await app.button("Undo").click();
  await app.settled();
  expect(await allocation()).toBe(before);
});

test("the ILP waits for a drag to end, and then follows it", async ({ example: app, page }) => {
  await expect(app.row("ilp")).toHaveAttribute("data-servers", "3");
  await app.hold(EXAMPLE.users[10], NOWHERE);
  await expect(page.getByTestId("change")).toHaveText(/1 user sent to the cloud · 1 server released/);
  await page.waitForTimeout(800);
  await expect(app.row("ilp")).not.toHaveAttribute("data-servers");
  await page.mouse.up();
  await expect(app.row("ilp")).toHaveAttribute("data-servers", "2");
  await app.method("ILP (microlp)");
  await app.shows("10 of 11", "2 of 4");
});

test("the ILP shows its stage and best answer, and keeps that when stopped", async ({ app }) => {
  await app.open();
  await app.pick({ "hard.json": eua("generate", "--count", "300", "--demands", "distinct", "--radius", "150-250") });
  await expect(app.name).toHaveText("Synthetic CBD");
  await expect(app.row("ilp")).toHaveAttribute("data-users", /^(29\d|300)$/);
  await expect(app.row("ilp")).toContainText(/Stage \d of 2/);
  await app.button("Stop the ILP").click();
  await expect(app.row("ilp")).toHaveAttribute("data-status", "feasible");
  await expect(app.row("ilp")).toHaveAttribute("data-servers", /\d/);
});

test("on a large scenario the ILP runs only when asked", async ({ app }) => {
  await app.open();
  await app.pick({ "city.json": eua("generate", "--preset", "metro", "--count", "2500") });
  await expect(app.row("ilp")).toHaveAttribute("data-status", "idle");
  await app.row("ilp").getByRole("button", { name: "Run" }).click();
  await expect(app.row("ilp")).toHaveAttribute("data-users", /\d/);
});

test("each mode is named on the map, with its way out", async ({ example: app, page }) => {
  const modes = { Compare: "Comparing", "Step through": "Stepping", "Try it yourself": "Trying it" };
  for (const [panel, name] of Object.entries(modes)) {
    await app.panel(panel);
    await expect(page.getByTestId("mode")).toContainText(name);
    await app.button("Done").click();
    await expect(page.getByTestId("mode")).toBeHidden();
    await expect(page.getByTestId("task")).toBeHidden();
    await app.shows("11 of 11", "3 of 4");
  }
});
