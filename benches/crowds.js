// Rows with counts: a few of them with very many people, beside `ilp`, and very many of them.
// usage: crowds.js [--seed N]
import fs from "node:fs";
import { parseArgs } from "node:util";
import { eua } from "../tests/browser/explorer.js";
import { byScore, head, isProved, median, printMachine, row, scratchFile, time } from "./common.js";
import { dice, list } from "./families.js";

const [DRAWS, ROWS_A_SQUARE_KILOMETRE, KILOMETRES_A_DEGREE] = [40, 100, 111.2];
const seed = Number(parseArgs({ options: { seed: { type: "string" } } }).values.seed ?? Math.floor(Date.now() / 1000) % 1e6);

/** @param {object} scenario @param {string[]} flags @returns {import("./common.js").Answer} */
function solved(scenario, ...flags) {
  fs.writeFileSync(scratchFile("crowds.json"), JSON.stringify(scenario));
  return JSON.parse(eua("solve", scratchFile("crowds.json"), "--json", ...flags));
}

/** Up to four servers and seven rows, with up to a hundred million people in a row. @param {number} draw */
function few(draw) {
  const roll = dice(draw);
  const [ids, most] = [list(roll(2, 4), (index) => `s${index}`), 10 ** roll(2, 8)];
  const kinds = list(roll(2, 4), () => list(2, () => [0, 1, 2, 3, 7, 1000][roll(0, 5)]));
  const user = (/** @type {number} */ index) => ({ id: `u${index}`, demand: kinds[roll(0, kinds.length - 1)], reach: ids.filter(() => roll(0, 4) > 0), count: roll(0, most) });
  const users = list(roll(3, 7), user);
  const capacity = () => list(2, (k) => Math.round((users.reduce((sum, { demand, count }) => sum + demand[k] * count, 0) * roll(10, 80)) / 100));
  const servers = ids.map((id) => ({ id, capacity: capacity(), price: [1e-6, 1, 2.7183, 1e6][roll(0, 3)] }));
  return { version: 3, resources: ["a", "b"], servers, users, ...(draw % 2 ? { budget: servers[0].price + servers[1].price } : {}) };
}

/** Rows of 1 to 100 people, and a 500 m server for every ten. @param {number} rows @param {number} room the servers' mean capacity */
function many(rows, room) {
  const roll = dice(seed);
  const side = Math.sqrt(rows / ROWS_A_SQUARE_KILOMETRE) / KILOMETRES_A_DEGREE;
  const place = () => ({ lat: (side * roll(0, 1e6)) / 1e6, lon: (side * roll(0, 1e6)) / 1e6 });
  const servers = list(rows / 10, (index) => ({ id: `s${index}`, ...place(), radius_m: 500, capacity: [roll(room / 2, 1.5 * room)] }));
  return { version: 3, resources: ["slots"], servers, users: list(rows, (index) => ({ id: `u${index}`, ...place(), demand: [1], count: roll(1, 100) })) };
}

printMachine();
console.log(`--seed ${seed}`);
const pairs = list(DRAWS, (draw) => ["optimal", "ilp"].map((method) => solved(few(seed + draw), "--method", method, "--time-limit", "0.5")));
head(`${DRAWS} draws, 0.5 s`, "Proved", "Behind the other", "Longest");
for (const [own, method] of ["optimal", "ilp"].entries()) {
  const behind = pairs.filter((pair) => byScore(pair[own], pair[1 - own]) > 0).length;
  row(`\`${method}\``, pairs.filter((pair) => isProved(pair[own])).length, behind, time(Math.max(...pairs.map((pair) => pair[own].seconds))));
}
head("Capacity", "20,000 rows", "200,000 rows", "Ratio");
for (const percent of [80, 100, 200]) {
  const scenarios = [20_000, 200_000].map((rows) => many(rows, 2 * Math.round(2.525 * percent)));
  const [small, large] = scenarios.map((scenario) => median(list(3, () => solved(scenario, "--time-limit", "0").seconds)));
  row(`${percent}%`, time(small), time(large), `${(large / small).toFixed(0)}×`);
}
