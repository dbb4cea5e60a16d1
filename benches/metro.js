// A whole city in Chromium: time to answers, memory, and frames while panning and zooming. Memory is read from Linux's /proc.
import fs from "node:fs";
import { DATA, finalAnswer, generated, head, openFile, printMachine, row, scratchFile, time, withPage } from "./common.js";

const USERS = 131_312;

/** Users spread evenly over the metro area, as the dataset's own are. @param {string} boundaryFile */
function evenUsers(boundaryFile) {
  const outline = fs.readFileSync(boundaryFile, "utf8").matchAll(/\[\s*([\d.]+),\s*(-[\d.]+)\s*\]/g);
  const ring = [...outline].map((match) => [Number(match[1]), Number(match[2])]);
  const [lons, lats] = [0, 1].map((axis) => ring.map((point) => point[axis]).sort((a, b) => a - b));
  const lines = ["lat,lon"];
  // Multiples of two irrational numbers fill a rectangle evenly, and need no seed.
  for (let step = 1; lines.length <= USERS; step++) {
    const [lon, lat] = [lons, lats].map((axis, index) => axis[0] + (axis[axis.length - 1] - axis[0]) * ((step * [0.7548776662, 0.569840291][index]) % 1));
    const crossings = ring.filter(([x1, y1], index) => {
      const [x2, y2] = ring[(index + 1) % ring.length];
      return y1 > lat !== y2 > lat && lon < x1 + ((x2 - x1) * (lat - y1)) / (y2 - y1);
    });
    if (crossings.length % 2 === 1) lines.push(`${lat.toFixed(6)},${lon.toFixed(6)}`);
  }
  fs.writeFileSync(scratchFile("users.csv"), lines.join("\n"));
  return scratchFile("users.csv");
}

/** The peak resident memory of the page's process, its workers included. @param {import("@playwright/test").Browser} browser */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const statuses = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => fs.readFileSync(`/proc/${id}/status`, "utf8"));
  return Math.round(Math.max(...statuses.map((status) => Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]))) / 1000);
}

/** Runs in the page: zooms and pans on every frame for three seconds. @param {HTMLElement | SVGElement} map */
async function framesPerSecond(map) {
  const started = performance.now();
  let frames = 0;
  for (; performance.now() - started < 3000; frames++) {
    map.dispatchEvent(new WheelEvent("wheel", { deltaY: -15 * Math.cos(frames / 15), clientX: 400 + (frames % 50) * 4, clientY: 400, bubbles: true }));
    await new Promise(requestAnimationFrame);
  }
  return Math.round(frames / 3);
}

/** Runs in the page. */
function watchLongTasks() {
  /** @type {number[]} */
  const durations = [];
  new PerformanceObserver((list) => durations.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  return durations;
}

const scenarios = [["Synthetic", generated("metro", ["--preset", "metro"])]];
const boundary = `${DATA}/melbourne-metro-boundary.geojson`;
if (fs.existsSync(boundary)) {
  const files = ["--servers", `${DATA}/site-optus-melbmetro.csv`, "--users", evenUsers(boundary)];
  scenarios.push(["Real sites, even users", generated("real", [...files, "--count", String(USERS)])]);
}
scenarios.push(["Synthetic, 2,000,000 users", generated("huge", ["--preset", "metro", "--count", "2000000"])]);

printMachine();
head("Scenario", "File to first allocation", "Users / bound", "Servers / bound", "Solve", "Longest pause", "Peak memory", "Frames a second");
for (const [name, file] of scenarios) {
  await withPage(async (app, browser) => {
    const tasks = await app.page.evaluateHandle(watchLongTasks);
    const started = performance.now();
    await openFile(app, file);
    const first = (performance.now() - started) / 1000;
    const answer = await finalAnswer(app);
    const [users, servers] = [`${answer.users_allocated} / ${answer.users_upper_bound}`, `${answer.servers_hired} / ${answer.servers_lower_bound}`];
    const pause = Math.max(0, ...(await tasks.jsonValue())) / 1000;
    const frames = await app.map.evaluate(framesPerSecond);
    row(name, time(first), users, servers, time(answer.seconds), pause > 0 ? time(pause) : "under 50 ms", `${await peakMegabytes(browser)} MB`, frames);
  });
}
