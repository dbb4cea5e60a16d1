import fs from "node:fs";
import { LESSON } from "./courses.js";
import { eua, expect, test } from "./fixtures.js";

const STREET = LESSON.at(-1).scenario;
const POLICIES = ["stay", "mobmig", "replan", "hindsight"];

async function openStreet(app) {
  await app.open();
  await app.pick({ "street.json": JSON.stringify(STREET) });
  await app.planned("hindsight");
}

const expectRow = (app, name) => expect(app.page.getByTestId(`policy-${name}`));

test("one click plays the weekday, whose figures are those of the command line", async ({ app, page }) => {
  const step = page.getByTestId("day-step");
  await app.open();
  await app.openDay();
  await expect(app.name).toContainText(/synthetic/i);
  await expect.poll(async () => Number(await step.inputValue())).toBeGreaterThan(5);
  await page.getByTestId("day-play").click();
  await expect(app.button("Play")).toBeVisible();
  // Replan has a time limit for each step, so on a busy machine its day may differ.
  for (const [name, label] of [["stay", "Stay"], ["mobmig", "MobMig"]]) {
    const { served, handovers, total, steps } = JSON.parse(eua("simulate", "--day", "weekday", "--policy", name, "--json"));
    const row = await app.planned(name);
    for (const [key, value] of Object.entries({ served, handovers, total })) await expect(row).toHaveAttribute(`data-${key}`, String(value));
    await app.method(label);
    await step.fill("140");
    await app.shows(`${steps[140].users_allocated} of ${steps[140].users_present}`, `${steps[140].servers_hired} of 48`);
  }
  const [best, replan] = [await app.planned("hindsight"), await app.planned("replan")];
  const [total, bound] = await Promise.all(["total", "bound"].map(async (key) => Number(await best.getAttribute(`data-${key}`))));
  expect(bound).toBeLessThan(total);
  expect(total).toBeLessThan(Number(await replan.getAttribute("data-total")));
  await expect(best).toContainText(/within \d+%/);
});

test("an edit plans the day again, and undo brings the plans back", async ({ app, page }) => {
  await openStreet(app);
  await expectRow(app, "hindsight").toContainText("proved optimal");
  await expectRow(app, "hindsight").toHaveAttribute("data-total", "12");
  const wide = STREET.servers[3];
  await app.drag(wide, { lat: wide.lat + 0.002, lon: wide.lon });
  await expectRow(app, "hindsight").toHaveAttribute("data-total", "16");
  await page.getByTestId("undo").click();
  await expectRow(app, "hindsight").toHaveAttribute("data-total", "12");
  await app.field("Price of a handover").fill("0");
  await expectRow(app, "hindsight").toHaveAttribute("data-total", "8");
  await expect(page.getByTestId("trade")).toContainText("Against a price of 2");
});

test("a link and a reload keep the edits, the step and both policies", async ({ app, page }) => {
  await app.open();
  await app.openDay();
  await page.getByTestId("day-step").fill("100");
  await app.field("Price of a handover").fill("8");
  await app.method("MobMig");
  await app.field("Play beside it").selectOption({ label: "Stay" });
  await expect(page.getByTestId("policy-note")).toContainText("Stay");
  const total = await (await app.planned("mobmig")).getAttribute("data-total");
  const link = await app.link();
  expect(link.length).toBeLessThan(1500);
  for (const again of [() => page.reload(), () => page.goto("about:blank").then(() => page.goto(link))]) {
    await again();
    await expect(await app.planned("mobmig")).toHaveAttribute("data-total", total);
    await expect(page.getByTestId("day-step")).toHaveValue("100");
    await expect(page.getByRole("radio", { name: "MobMig" })).toBeChecked();
    await expect(page.locator("canvas[data-view]")).toHaveCount(2);
  }
});

test("an own algorithm is given its last allocation, and is refereed at every step", async ({ app, page }) => {
  await openStreet(app);
  await app.panel("Your algorithm");
  const run = async (choice) => {
    await app.field("Your algorithm’s code").fill(`const allocate = ({ users }) => users.map(({ previous, reach }) => ${choice});`);
    await page.getByTestId("run-algorithm").click();
  };
  await run("previous ?? reach.at(-1)");
  await expectRow(app, "yours").toHaveAttribute("data-total", "12");
  await run("previous ?? reach[0]");
  await expect(page.getByTestId("algorithm-error")).toContainText(/step 1.*u1/i);
  await expectRow(app, "yours").not.toHaveAttribute("data-total");
});

test("each step is saved as the command line saves it, and a moment can be frozen", async ({ app, page }, info) => {
  await openStreet(app);
  fs.writeFileSync(info.outputPath("day.json"), JSON.stringify(STREET));
  await app.panel("Change the day");
  const saved = (await app.download(app.button("Each step (CSV)"))).toString();
  for (const policy of POLICIES) {
    eua("simulate", info.outputPath("day.json"), "--policy", policy, "--csv", info.outputPath("day.csv"));
    expect(saved).toContain(fs.readFileSync(info.outputPath("day.csv"), "utf8").replace(/.*\n/, ""));
  }
  await app.panel("Trade-off curve");
  await app.button("Freeze this moment").click();
  await expect(page.getByTestId("curve-summary")).toContainText("proved");
  await page.getByTestId("undo").click();
  await app.planned("hindsight");
});

test("a trace opens as a day, and a bad time is refused with its row", async ({ example: app, page }) => {
  const trace = (last) => `id,time,lat,lon\nb,2031-05-04 08:02:00,-37.815,144.963\na,2031-05-04 08:00:00,-37.814,144.962\nb,2031-05-04 08:01:00,-37.815,144.964\na,${last},-37.816,144.962\n`;
  const sites = "id,lat,lon,radius,capacity\ns1,-37.815,144.963,400,5\n";
  await app.pick({ "sites.csv": sites, "users.csv": trace("2031-05-04 08:61:00") });
  await expect(page.getByRole("dialog")).toContainText(/Row 5.*is not a time/);
  await app.button("Remove this file").last().click();
  await app.pick({ "users.csv": trace("2031-05-04 08:03:00") });
  await app.enter("Seconds in a step", "60");
  await expect(page.getByRole("dialog")).toContainText("4 steps");
  await app.button("Open").click();
  await expect(await app.planned("hindsight")).toHaveAttribute("data-served", "6");
  await page.getByTestId("day-step").fill("1");
  await app.shows("2 of 2", "1 of 1");
  await expect(page.locator(".clock b")).toHaveText(/8:01/);
});
