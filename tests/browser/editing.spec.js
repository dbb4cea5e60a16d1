import { EXAMPLE, NOWHERE, expect, test } from "./fixtures.js";

test("servers and users are added, painted and erased on the map", async ({ app, page }) => {
  await app.open();
  await app.preset("Empty map");
  const [here, near] = EXAMPLE.users.slice(1);
  await app.button("Add a user").click();
  await app.click(here);
  await app.shows("0 of 1", "0 of 0");
  await app.button("Add a server").click();
  await app.click(near);
  await app.shows("1 of 1", "1 of 1");
  await app.button("Paint a crowd").click();
  await app.drag(near, EXAMPLE.users[8]);
  await expect(page.getByTestId("users-allocated")).toHaveText(/^12 of \d\d$/);
  await page.getByTestId("undo").click();
  await app.button("Erase").click();
  await app.click(near);
  await app.shows("0 of 1", "0 of 0");
});

test("a circle is resized by its rim, and a server switched off", async ({ example: app }) => {
  const s4 = EXAMPLE.servers[3];
  await app.click(s4);
  await app.drag({ ...s4, lat: s4.lat - 170 / 111_195 }, { ...s4, lat: s4.lat - 60 / 111_195 });
  expect(Math.abs((await app.field("Radius (m)").inputValue()) - 60)).toBeLessThan(3);
  await app.shows("10 of 11", "2 of 4");
  await app.click(EXAMPLE.servers[2]);
  await app.field("Switched on").uncheck();
  await app.shows("7 of 11", "2 of 3");
});

test("values are edited as numbers, and an invalid one changes nothing", async ({ example: app }) => {
  await app.click(EXAMPLE.users[10]);
  for (const [label, text, why] of [["cpu", "-1", "Must not be negative"], ["Latitude", "91", "between -90 and 90"], ["vram", "lots", "Must be a number"]]) {
    await app.enter(label, text);
    await expect(app.field(label)).toHaveAccessibleDescription(new RegExp(why));
  }
  expect(await app.scenario()).toEqual(EXAMPLE);
  await app.enter("cpu", "3");
  await app.shows("10 of 11", "2 of 4");
  await expect(app.page.getByTestId("story")).toContainText("full: s4 (cpu)");
});

test("resources are named, added and removed", async ({ example: app }) => {
  await app.panel("Settings");
  await app.enter("Resource 1", "memory");
  await expect(app.field("Resource 1")).toHaveAccessibleDescription(/already a resource/);
  await app.enter("Resource 1", "cores");
  await app.enter("Add a resource", "storage");
  await app.button("Remove resource 2").click();
  const { resources, users } = await app.scenario();
  expect([resources, users[0].demand]).toEqual([["cores", "vram", "bandwidth", "storage"], [1, 0.5, 4, 0]]);
});

test("a drag, a setting and an opened file are each one step to undo and redo", async ({ example: app, page }) => {
  const states = [EXAMPLE];
  await app.drag(EXAMPLE.users[10], NOWHERE);
  states.push(await app.scenario());
  await app.panel("Settings");
  await app.button("Draw a scenario from settings").click();
  states.push(await app.scenario());
  await app.panel("Settings");
  await app.field("Users").fill("5");
  states.push(await app.scenario());
  await app.pick({ "other.json": JSON.stringify({ ...EXAMPLE, name: "Other" }) });
  await expect(app.name).toHaveText("Other");
  for (const state of states.toReversed()) {
    await page.getByTestId("undo").click();
    expect(await app.scenario()).toEqual(state);
  }
  await page.keyboard.press("Control+y");
  expect(await app.scenario()).toEqual(states[1]);
});

test("no slider is offered for a scenario that the settings do not describe", async ({ example: app, page }) => {
  await app.panel("Settings");
  await expect(page.getByTestId("scenario-facts")).toContainText("11 users and 4 servers");
  await expect(page.getByRole("slider")).toHaveCount(0);
  await app.pick({ "sites.csv": "lat,lon,radius,capacity_storage\n1,1,500,9\n", "users.csv": "lat,lon,demand_storage\n1,1,2\n1,1,3\n" });
  await page.getByRole("dialog").getByRole("button", { name: /^Open/ }).click();
  await app.button("Draw a scenario from settings").click();
  await expect(page.getByRole("slider")).toHaveCount(2);
  expect((await app.scenario()).resources).toEqual(["storage"]);
});

for (const width of [1360, 900]) {
  test(`at ${width} pixels the inspector never covers the item clicked`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 860 });
    await app.open();
    for (const server of (await app.scenario()).servers.filter((_, index) => index % 4 === 0)) {
      await app.click(server);
      const [[x, y], box] = [await app.point(server), await app.inspector.boundingBox()];
      expect(x < box.x || x > box.x + box.width || y < box.y || y > box.y + box.height, server.id).toBe(true);
      await app.button("Select nothing").click();
    }
  });
}
