// Firefox and WebKit, which Playwright cannot drive as Debian ships them, behind the few calls that the test needs.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { listen } from "../../scripts/static_server.js";

const WINDOW = { width: 1360, height: 900 };
const onPath = (...names) => names.flatMap((name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name))).find(fs.existsSync);

async function startFirefox(executablePath) {
  // Every name leads to loopback, so nothing leaves the machine.
  const extraPrefsFirefox = { "network.dns.forceResolve": "127.0.0.1" };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox, defaultViewport: WINDOW });
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (action, ...values) => page.evaluate(action, ...values),
    drag: async (from, to) => {
      await page.mouse.move(...from);
      await page.mouse.down();
      await page.mouse.move(...to, { steps: 5 });
      await page.mouse.up();
    },
    picture: () => page.screenshot(),
    close: () => browser.close(),
  };
}

async function startWebKit(driver) {
  const free = await listen(() => {});
  free.close();
  const child = spawn("xvfb-run", ["--auto-servernum", "--server-args=-screen 0 1400x1000x24", driver, `--port=${new URL(free.url).port}`], { detached: true, stdio: "ignore" });
  const call = async (method, route, body) => {
    const { value } = await (await fetch(free.url + route, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${route}: ${value.error}: ${value.message}`);
    return value;
  };
  const stop = () => process.kill(-child.pid);
  let session;
  try {
    for (let tries = 0; tries < 100 && !(await call("GET", "/status").catch(() => false)); tries++) await sleep(200);
    session = `/session/${(await call("POST", "/session", { capabilities: {} })).sessionId}`;
    await call("POST", `${session}/window/rect`, WINDOW);
  } catch (error) {
    stop();
    throw error;
  }
  const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 100 });
  return {
    open: (url) => call("POST", `${session}/url`, { url }),
    reload: () => call("POST", `${session}/refresh`, {}),
    evaluate: (action, ...args) => call("POST", `${session}/execute/sync`, { script: `return (${action})(...arguments)`, args }),
    drag: (from, to) => {
      const actions = [moveTo(from), { type: "pointerDown", button: 0 }, moveTo(to), { type: "pointerUp", button: 0 }];
      return call("POST", `${session}/actions`, { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
    picture: async () => Buffer.from(await call("GET", `${session}/screenshot`), "base64"),
    close: () => call("DELETE", session).finally(stop),
  };
}

export const BROWSERS = [
  { name: "Firefox", program: onPath("firefox-esr"), start: startFirefox },
  { name: "WebKit", program: onPath("WebKitWebDriver"), start: startWebKit },
];
