// The page as its user handles it, shared by the tests and the benchmarks.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";

/** @typedef {{ lat: number, lon: number }} Place */

export const BINARY = `${process.env.CARGO_TARGET_DIR ?? "target"}/release/eua`;

/** The page as a build without the dataset has it. @param {string | Buffer} page */
export const withoutDataset = (page) => String(page).replace(/(name="bundled-dataset" content=")[^"]*/, "$1");

/** Runs the native command line. @param {string[]} args */
export function eua(...args) {
  return execFileSync(BINARY, args, { encoding: "utf8", maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "pipe"] });
}

export class Explorer {
  /** @param {import("@playwright/test").Page} page @param {string} url */
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.map = page.getByTestId("map");
    this.status = page.getByTestId("status");
    this.notice = page.getByTestId("notice");
    this.inspector = page.getByTestId("inspector");
    this.name = page.getByTestId("scenario-name");
  }

  async open(hash = "") {
    await this.page.goto(this.url + hash);
    await this.settled();
  }

  /** Waits until the current scenario's answer is final and drawn. */
  async settled(status = "optimal") {
    await expect(this.status).toHaveAttribute("data-status", status, { timeout: 60_000 });
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** Waits until a course's step is open and drawn. @param {string} title */
  async atStep(title) {
    await expect(this.page.locator(".course-caption h2")).toHaveText(title);
    await expect(this.status).not.toHaveAttribute("data-status", "solving", { timeout: 60_000 });
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** @param {string} users @param {string} servers as in "11 of 11" */
  async shows(users, servers) {
    await expect(this.page.getByTestId("users-allocated")).toHaveText(users);
    await expect(this.page.getByTestId("servers-hired")).toHaveText(servers);
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** A method's row in the comparison. @param {string} name */
  row(name) {
    return this.page.getByTestId(`method-${name}`);
  }

  /** @param {string} label */
  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** @param {string} label @param {string} text */
  async enter(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press("Enter");
  }

  /** The door that has this title, or whose menu has a line of this title. @param {string} title */
  door(title) {
    return this.page.locator(`.door[title="${title}"], .door:has(+ .menu > [aria-label="${title}"])`);
  }

  /** Opens a door, and the task or command of this title if that lies behind it. @param {string} title */
  async panel(title) {
    const door = this.door(title);
    if (!(await door.evaluate((button) => button.matches(":has(+ :popover-open)")))) {
      await this.closeMenu();
      await door.click();
    }
    if ((await door.getAttribute("title")) !== title) await this.button(title).click();
  }

  async closeMenu() {
    if (await this.page.locator(".menu:popover-open").count()) await this.page.keyboard.press("Escape");
  }

  async closeTask() {
    await this.button("Close this task").click();
  }

  /** Shows the whole comparison, with its buttons and notes. */
  async unfold() {
    if (await this.button("More methods").isVisible()) await this.button("More methods").click();
  }

  /** Opens a preset, with no task beside it. @param {string} title @param {string | null} status */
  async preset(title, status = "optimal") {
    if (await this.button("Close this task").isVisible()) await this.closeTask();
    await this.panel("Examples and files");
    await this.page.locator(".preset", { has: this.page.getByText(title, { exact: true }) }).click();
    if (status) await this.settled(status);
  }

  /** Opens the built-in day, which starts to play. */
  async openDay() {
    if (await this.button("Close this task").isVisible()) await this.closeTask();
    await this.page.getByTestId("open-day").click();
    await this.planned("replan");
  }

  /** A policy's row, once its plan is final. @param {string} name */
  async planned(name) {
    const row = this.page.getByTestId(`policy-${name}`);
    await expect(row).toHaveAttribute("data-status", /feasible|optimal/, { timeout: 60_000 });
    return row;
  }

  /** @param {string} label */
  async method(label) {
    await this.page.getByRole("radio", { name: label, exact: true }).check();
  }

  /** @param {Record<string, string | Buffer>} files by name */
  async pick(files) {
    const picked = Object.entries(files).map(([name, content]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) }));
    await this.page.getByTestId("open-file").setInputFiles(picked);
  }

  /** What a click on `button` downloads. @param {import("@playwright/test").Locator} button */
  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return readFileSync(await download.path());
  }

  /** @param {string} label a button under Files */
  async save(label) {
    await this.panel("Files");
    return this.download(this.button(label));
  }

  async scenario() {
    return JSON.parse((await this.save("Scenario (JSON)")).toString());
  }

  /** The link that the share dialog gives. */
  async link() {
    await this.button("Share a link").click();
    const link = await this.field("Link").inputValue();
    await this.button("Close").click();
    return link;
  }

  async view() {
    const [x, y, scale] = String(await this.map.getAttribute("data-view")).split(" ").map(Number);
    return { x, y, scale };
  }

  /** @param {{ x: number, y: number, scale: number }} view */
  async looksAt(view) {
    const pixelsOff = async () => {
      const { x, y, scale } = await this.view();
      return Math.hypot(x - view.x, y - view.y) * scale + 1000 * Math.abs(scale / view.scale - 1);
    };
    await expect.poll(pixelsOff).toBeLessThan(1);
  }

  /** The user and the place of the drag that the map suggests. @param {{ users: Place[] }} scenario @returns {Promise<[Place, Place]>} */
  async suggestedDrag({ users }) {
    await expect(this.map).toHaveAttribute("data-suggested");
    const [user, lat, lon] = String(await this.map.getAttribute("data-suggested")).split(" ").map(Number);
    return [users[user], { lat, lon }];
  }

  /** Where a place is in the window. @param {Place} place @returns {Promise<[number, number]>} */
  async point({ lat, lon }, canvas = this.map) {
    const [{ x, y, scale }, box] = [await this.view(), await canvas.boundingBox()];
    if (!box) throw new Error("the map is not shown");
    const north = Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI);
    return [box.x + box.width / 2 + (lon / 360 + 0.5 - x) * scale, box.y + box.height / 2 + (0.5 - north - y) * scale];
  }

  /** @param {Place} place */
  async click(place) {
    await this.page.mouse.click(...(await this.point(place)));
  }

  /** Drags without letting go. @param {Place} from @param {Place} to */
  async hold(from, to, canvas = this.map) {
    await this.page.mouse.move(...(await this.point(from, canvas)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.point(to, canvas)), { steps: 8 });
  }

  /** @param {Place} from @param {Place} to */
  async drag(from, to, canvas = this.map) {
    await this.hold(from, to, canvas);
    await this.page.mouse.up();
  }
}
