// Days: hindsight beside HiGHS, how the online policies scale, and MobMig's own setting.
// usage: days.js [--seed N] [--only hindsight|scaling|mobmig] [--peer-seconds S]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { parseArgs } from "node:util";
import { BINARY, eua } from "../tests/browser/explorer.js";
import { CBD, generated, head, printMachine, row, scratchFile, time } from "./common.js";

/** Users, servers and steps. */
const STREETS = [[20, 8, 10], [30, 10, 12], [50, 14, 15], [100, 24, 30]];
/** By capacity, the paper's share served and handovers: for MobMig, and for the nearest server. */
const PUBLISHED = { 50: ["49.3%, 2,610", "44.4%, 4,249"], 100: ["82.5%, 4,929", "77.2%, 7,188"], 150: ["91.9%, 6,365", "88.1%, 8,283"] };
const ONLINE = ["stay", "mobmig", "replan"];

const text = /** @type {const} */ ({ type: "string" });
const { values: flags } = parseArgs({ options: { seed: text, only: text, "peer-seconds": text } });
const seed = flags.seed ?? String(Math.floor(Date.now() / 1000) % 1e6);

/** @param {string} file @param {string} policy */
const simulated = (file, policy) => JSON.parse(eua("simulate", file, "--policy", policy, "--json"));
/** @param {number} total @param {number} bound */
const withGap = (total, bound) => `${total}, ${bound >= total - 1e-6 ? "proved" : `gap ${(100 * (1 - bound / total)).toFixed(1)}%`}`;
/** @param {string} name @param {string} more */
const waypoints = (name, more) => generated(name, [...CBD, "--day", "waypoints", "--seed", seed, "--handover-price", "0.25", ...more.split(" ")]);

/** A few servers, evenly picked, with room for half as many users again. @param {number[]} size */
function street([users, servers, steps]) {
  const day = JSON.parse(fs.readFileSync(waypoints("street", `--count ${users} --steps ${steps} --step 120`), "utf8"));
  const pick = (/** @type {number} */ index) => day.servers[Math.floor((index * day.servers.length) / servers)];
  day.servers = Array.from({ length: servers }, (_, index) => ({ ...pick(index), capacity: [Math.ceil((1.5 * users) / servers)] }));
  for (const user of day.users) user.demand = [1];
  fs.writeFileSync(scratchFile("street.json"), JSON.stringify({ ...day, resources: ["slots"] }));
  return scratchFile("street.json");
}

function hindsight() {
  const seconds = flags["peer-seconds"] ?? "60";
  head("Users × servers × steps", "`replan`", "`hindsight`, 10 s", `HiGHS, ${seconds} s`);
  for (const size of STREETS) {
    const file = street(size);
    const ours = simulated(file, "hindsight");
    const peer = JSON.parse(execFileSync("python", ["benches/day_peer.py", file, seconds], { encoding: "utf8" }));
    row(size.join(" × "), simulated(file, "replan").total, withGap(ours.total, ours.total_lower_bound), peer.total ? withGap(peer.total, peer.bound) : "no answer");
    if (ours.served !== peer.served || ours.total_lower_bound > (peer.total ?? Infinity) + 1e-6 || peer.bound > ours.total + 1e-6) {
      console.error("error: our answer or bound contradicts HiGHS's");
      process.exitCode = 1;
    }
  }
}

function scaling() {
  head("Day", ...ONLINE.map((policy) => `\`${policy}\``));
  for (const [people, step] of [[1000, 180], [1000, 18], [10_000, 180]]) {
    const measure = (/** @type {string} */ policy) => {
      const day = ["--day", "weekday", "--seed", seed, "--count", String(people), "--step", String(step), "--policy", policy, "--time-limit", "600"];
      const { elapsed, megabytes } = JSON.parse(execFileSync("python", ["benches/peak_memory.py", "--quiet", BINARY, "simulate", ...day], { encoding: "utf8" }));
      return `${time(elapsed)}, ${megabytes} MB`;
    };
    row(`${people} people, steps of ${step} s`, ...ONLINE.map(measure));
  }
}

function mobmig() {
  head("Capacity", "`mobmig`", "The paper's MobMig", "`stay`", "The paper's nearest", "`replan`");
  for (const [capacity, published] of Object.entries(PUBLISHED)) {
    const file = waypoints("mobmig", `--count 512 --capacity ${capacity}`);
    const [stay, ours, replan] = ONLINE.map((policy) => simulated(file, policy)).map(
      ({ served, present, handovers }) => `${((100 * served) / present).toFixed(1)}%, ${handovers.toLocaleString("en")}`,
    );
    row(`${capacity}%`, ours, published[0], stay, published[1], replan);
  }
}

printMachine();
console.log(`--seed ${seed}`);
for (const measure of [hindsight, scaling, mobmig].filter(({ name }) => new RegExp(flags.only ?? "").test(name))) measure();
