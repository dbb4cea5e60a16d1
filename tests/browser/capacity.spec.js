// Capacity on the map and in its tip, and the marks on what a sentence names.
import { overlap, recordWords, wordsOnMap } from "./canvas_words.js";
import { EXAMPLE, expect, preset, test } from "./fixtures.js";
import { at, openScenario, saysOnMap, texts } from "./made_maps.js";

test.beforeEach(({ page }) => recordWords(page));

const pointAt = async (app, place) => app.page.mouse.move(...(await app.point(place)));

test("an idle server, a full one and a user tell their amounts when pointed at or selected", async ({ example: app, page }) => {
  const tip = page.getByTestId("map-tip");
  await pointAt(app, EXAMPLE.servers[0]);
  await expect(tip).toContainText("Idle: 0 of 8 users");
  await expect(tip.getByRole("listitem")).toHaveText(["cpu 0 of 8", "memory 0 of 8", "vram 0 of 4", "bandwidth 0 of 32"]);
  await pointAt(app, EXAMPLE.users[10]);
  await expect(tip.getByRole("listitem")).toHaveText(["cpu 1", "memory 1", "vram 0.5", "bandwidth 4"]);

  await app.click(EXAMPLE.servers[3]);
  await expect(app.inspector.getByRole("listitem").first()).toContainText(/cpu [12] of 2/);
  await app.enter("bandwidth", "7");
  await expect(app.inspector).toContainText("Serves 1 of 1 user. Full: too little bandwidth");
  await expect(app.inspector.locator(".stops")).toHaveText(["bandwidth 4 of 7, which stops it"]);
});

test("loads are told in every mode, and follow what is on the map", async ({ example: app, page }) => {
  const tip = page.getByTestId("map-tip");
  for (const task of ["Compare", "Step through", "Trade-off curve", "Try it yourself"]) {
    await app.panel(task);
    await app.settled();
    await pointAt(app, EXAMPLE.servers[1]);
    await expect(tip).toContainText(/bandwidth \d+ of 25/);
  }
  await app.drag(EXAMPLE.users[8], EXAMPLE.servers[1]);
  await app.hold(EXAMPLE.users[9], EXAMPLE.servers[1]);
  await expect(tip).toContainText("bandwidth 4 of 25");
  await page.mouse.up();
  await saysOnMap(page, "s2 · 2 of 6 users", "8 of 25");
});

test("loads are written for whoever places the users, and where demands differ and there is room", async ({ example: app, page }) => {
  await saysOnMap(page, "s1");
  expect(await texts(page)).not.toContain("0 of 32");
  await app.panel("Try it yourself");
  await saysOnMap(page, "s1 · 0 of 8 users", "0 of 32", "Each user needs cpu 1, memory 1, vram 0.5, bandwidth 4");
  await app.closeTask();

  const users = [1, 4].map((size) => ({ id: `u${size}`, ...at(60 * size - 150, 0), demand: [size, size] }));
  await openScenario(app, [{ id: "s", ...at(0, 0), radius_m: 200, capacity: [9, 9] }], users);
  await saysOnMap(page, "ram", "5 of 9");
  await app.panel("Map layers");
  await app.field("Loads and demands, where there is room").uncheck();
  await saysOnMap(page, "s");
  expect(await texts(page)).not.toContain("5 of 9");
});

test("the list marks a resource only on a server that is full", async ({ app, page }) => {
  await app.open();
  await app.panel("Servers");
  const rows = page.getByTestId("server-list").getByRole("button");
  await expect(rows.filter({ hasText: "full" }).first().locator(".binds")).toHaveCount(4);
  await expect(rows.filter({ hasNotText: /full|too small/ }).locator(".binds")).toHaveCount(0);
});

test("a user with four times the demand has about four times the area", async ({ app, page }) => {
  const users = [1, 4].map((size) => ({ id: `u${size}`, ...at(size === 1 ? -150 : 150, 0), demand: [size, size] }));
  await openScenario(app, [{ id: "s", ...at(0, 0), radius_m: 200, capacity: [9, 9] }], users);
  await saysOnMap(page, "u4 (4, 4)", "Users need (cpu, ram)");
  await expect(page.getByLabel("Legend")).toContainText("user, by demand");
  const box = await app.map.boundingBox();
  const pixelsLikeTheCentre = (canvas, [x, y]) => {
    const context = canvas.getContext("2d");
    const [centre] = new Uint32Array(context.getImageData(x, y, 1, 1).data.buffer);
    return new Uint32Array(context.getImageData(x - 12, y - 12, 25, 25).data.buffer).filter((pixel) => pixel === centre).length;
  };
  const areas = [];
  for (const user of users) {
    const [x, y] = await app.point(user);
    areas.push(await app.map.evaluate(pixelsLikeTheCentre, [x - box.x, y - box.y]));
  }
  expect(areas[1] / areas[0]).toBeGreaterThan(3);
  expect(areas[1] / areas[0]).toBeLessThan(6);
});

test("the map says why a user is on none of the nearer servers, and the tip hides no reason", async ({ app, page }) => {
  const servers = [
    { id: "short", ...at(0, 130), radius_m: 60, capacity: [9, 9] },
    { id: "busy", ...at(-150, 0), radius_m: 170, capacity: [9, 1] },
    { id: "spare", ...at(0, -170), radius_m: 190, capacity: [9, 9] },
    { id: "far", ...at(260, 0), radius_m: 280, capacity: [9, 9] },
  ];
  const users = [at(0, 0), at(-280, 0), at(400, 0)].map((place, index) => ({ id: `u${index}`, ...place, demand: [1, 1] }));
  await openScenario(app, servers, users);
  const reasons = ["short out of range", "full: ram", "spare idle: one more to hire"];
  await pointAt(app, users[0]);
  await saysOnMap(page, ...reasons);
  await expect(page.getByTestId("map-tip")).toContainText("short is nearer, but does not reach it.");
  const tip = await page.getByTestId("map-tip").boundingBox();
  const hidden = (await wordsOnMap(page)).filter((words) => reasons.includes(words.text) && overlap(words, tip));
  expect(hidden).toEqual([]);

  await app.click(users[0]);
  await page.mouse.move(0, 0);
  await saysOnMap(page, ...reasons);
});

test("the forced users and an outage are marked for as long as they are spoken of", async ({ example: app, page }) => {
  await app.panel("Why is this the best?");
  await saysOnMap(page, "u6 needs s3", "u9 needs s2", "u11 needs s4");
  await app.panel("Servers");
  await expect.poll(() => texts(page)).not.toContain("u6 needs s3");

  await app.click(EXAMPLE.servers[2]);
  await app.button("What if it failed?").click();
  await expect(page.getByTestId("without")).toContainText("On the map: 3 users sent to the cloud");
  await saysOnMap(page, "if s3 failed", "3 to the cloud");
  await app.shows("11 of 11", "3 of 4");
  await app.button("Select nothing").click();
  await expect.poll(() => texts(page)).not.toContain("if s3 failed");
});

test("“hired” and “released” keep off other words, and off the message above them", async ({ app, page }) => {
  const covered = async () => {
    const words = await wordsOnMap(page);
    const message = await page.getByTestId("change").boundingBox();
    const cues = words.filter(({ text }) => text === "hired" || text === "released");
    const hits = cues.filter((cue) => [message, ...words].some((other) => other !== cue && overlap(cue, other)));
    return { cues: cues.map((cue) => cue.text).sort(), hits };
  };
  const servers = [-70, 70].map((east) => ({ id: `s${east}`, ...at(east, 0), radius_m: 400, capacity: [9, 9] }));
  const user = { id: "u", ...at(-390, -150), demand: [1, 1] };
  await openScenario(app, servers, [user]);

  // The servers are panned to just under where the message appears.
  const box = await app.map.boundingBox();
  const [x, y] = await app.point(at(0, 0));
  await page.mouse.move(x, y + 200);
  await page.mouse.down();
  await page.mouse.move(x, box.y + 66 + 200, { steps: 4 });
  await page.mouse.up();
  await app.settled();
  await app.hold(user, at(390, -150));
  await expect(page.getByTestId("change")).toContainText("1 server newly hired · 1 server released");
  await expect.poll(covered).toEqual({ cues: ["hired", "released"], hits: [] });
});

test("the PNG has the head counts, the names and the legend", async ({ example: app, page }) => {
  await page.evaluate(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.exported = [];
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
      if (!this.canvas.isConnected) window.exported.push(text);
      fillText.call(this, text, ...place);
    };
  });
  expect((await app.save("Map (PNG)")).subarray(1, 4).toString()).toBe("PNG");
  expect(await page.evaluate(() => window.exported)).toEqual(expect.arrayContaining(["s1", "u11", expect.stringMatching(/^\d$/), "server", "idle"]));
});

test("the picture that a drag patches is the one that is drawn afresh", async ({ app, page }) => {
  await app.open();
  const [user, place] = await app.suggestedDrag(preset("first-look"));
  await app.hold(user, place);
  await expect(page.getByTestId("change")).toContainText("released");
  await app.settled();
  const pixels = (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  const patched = await app.map.evaluateHandle(pixels);

  // Another theme and back makes every bitmap anew, while the drag goes on.
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await app.settled();
  }
  const fresh = await app.map.evaluateHandle(pixels);
  const unlike = await page.evaluate(([one, other]) => one.filter((value, index) => Math.abs(value - other[index]) > 60).length, [patched, fresh]);
  expect(unlike).toBeLessThan(30);
});
