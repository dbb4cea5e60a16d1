// `optimal` beside general solvers, on seeded draws of each family: a row for each draw, then one for each family.
// usage: solver.js [--seed N] [--draws N] [--only PATTERN] [--peer-seconds S] [--quick]. Quick leaves out the page.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { parseArgs, promisify } from "node:util";
import { eua } from "../tests/browser/explorer.js";
import { byScore, finalAnswer, head, isProved, median, openFile, printMachine, row, scratchFile, time, withPage } from "./common.js";
import { FAMILIES, LEAST_DRAWS } from "./families.js";

/** @typedef {import("./common.js").Answer} Answer */
/** @typedef {{ family: string, seed: number, file: string, ours: Answer, inPage?: Answer, peers: (Answer & { name: string })[] }} Case */

const text = /** @type {const} */ ({ type: "string" });
const { values: flags } = parseArgs({ options: { seed: text, draws: text, only: text, "peer-seconds": text, quick: { type: "boolean" } } });
const firstSeed = Number(flags.seed ?? Math.floor(Date.now() / 1000) % 1e6);
const peerSeconds = flags["peer-seconds"] ?? "60";
const SHORT_S = 0.1;
const SHORT_TRIES = 5;
const families = Object.keys(FAMILIES).filter((name) => new RegExp(flags.only ?? "").test(name));

/** One interruption outlasts a short solve, so those are repeated, each from nothing. @param {() => Promise<Answer>} solve */
async function steady(solve) {
  const tries = [await solve()];
  while (tries[0].seconds < SHORT_S && tries.length < SHORT_TRIES) tries.push(await solve());
  return { ...tries[0], seconds: median(tries.map(({ seconds }) => seconds)) };
}

/** @param {string} name @param {string} file @returns {Promise<Answer>} */
async function peerAnswer(name, file) {
  let command = ["python", "benches/peer.py", name, file];
  if (name.endsWith("paper's model")) {
    const stages = [1, 2].map((stage) => scratchFile(`${crypto.randomUUID()}-${stage}.lp`));
    eua("solve", file, "--lp-users", stages[0], "--lp-servers", stages[1]);
    command = [...(name.includes("WebAssembly") ? ["node", "benches/highs_wasm.js"] : ["python", "benches/highs_native.py"]), ...stages];
  }
  const answer = JSON.parse((await promisify(execFile)(command[0], [...command.slice(1), peerSeconds])).stdout);
  // On the paper's model, cost is the count of servers.
  return { cost: answer.servers_hired, cost_lower_bound: answer.servers_lower_bound, ...answer };
}

/** @param {Answer} answer */
const brief = (answer) =>
  `${answer.users_allocated}/${answer.cost}${isProved(answer) ? "" : ` (${answer.users_upper_bound}/${answer.cost_lower_bound})`}, ${time(answer.seconds)}`;
/** @param {Answer} a @param {Answer} b */
const contradicts = (a, b) => a.users_upper_bound < b.users_allocated || (a.users_allocated <= b.users_allocated && a.cost_lower_bound > b.cost);
/** @param {Case} one */
const bestPeer = ({ peers }) => peers.toSorted((a, b) => byScore(a, b) || Number(isProved(b)) - Number(isProved(a)) || a.seconds - b.seconds)[0];

/** @param {Case[]} cases of one family */
function summary(cases) {
  const count = (/** @type {(one: Case) => boolean} */ holds) => cases.filter(holds).length;
  const medianOf = (/** @type {(one: Case) => number} */ of) => median(cases.map(of));
  const gaps = cases.map(({ ours }) =>
    ours.users_allocated < ours.users_upper_bound ? 1 - ours.users_allocated / ours.users_upper_bound : 1 - ours.cost_lower_bound / Math.max(ours.cost, 1),
  );
  const isMostlyProved = 2 * count(({ ours }) => isProved(ours)) > cases.length;
  const hasPeer = cases[0].peers.length > 0;
  const isPeerCutShort = hasPeer && 2 * count((one) => !isProved(bestPeer(one))) >= cases.length;
  return [
    `${cases.length} × ${FAMILIES[cases[0].family].limit} s`,
    hasPeer ? `${count((one) => byScore(one.ours, bestPeer(one)) < 0)} / ${count((one) => byScore(one.ours, bestPeer(one)) > 0)}` : "–",
    `${count(({ ours }) => isProved(ours))} / ${count(({ peers }) => peers.some(isProved))}`,
    `${((100 * gaps.reduce((sum, gap) => sum + gap)) / cases.length).toFixed(1)}%`,
    time(medianOf(({ ours }) => ours.seconds)),
    flags.quick ? "–" : time(medianOf(({ inPage }) => Number(inPage?.seconds))),
    hasPeer ? time(medianOf((one) => bestPeer(one).seconds)) : "–",
    hasPeer && isMostlyProved ? `${isPeerCutShort ? "over " : ""}${Math.round(medianOf((one) => bestPeer(one).seconds / one.ours.seconds))}×` : "–",
  ];
}

printMachine();
console.log(`--seed ${firstSeed}; peers have ${peerSeconds} s a stage. Users/cost, with the bounds in brackets where unproved.`);
/** @type {Case[]} */
const cases = [];
for (const family of families) {
  const { draw, limit, times = 1 } = FAMILIES[family];
  for (let seed = firstSeed; seed < firstSeed + times * Number(flags.draws ?? LEAST_DRAWS); seed++) {
    const file = scratchFile(`${family}-${seed}.json`);
    fs.writeFileSync(file, JSON.stringify(draw(seed)));
    const ours = await steady(async () => JSON.parse(eua("solve", file, "--json", "--time-limit", String(limit))));
    cases.push({ family, seed, file, ours, peers: [] });
  }
}
if (!flags.quick) {
  await withPage(async (app) => {
    await app.panel("Settings");
    for (const one of cases) {
      await app.field("Time limit").selectOption({ label: `${FAMILIES[one.family].limit} s` });
      one.inPage = await steady(() => openFile(app, one.file).then(() => finalAnswer(app)));
    }
  });
}
// Two peers run side by side, on a core each.
const waiting = cases.flatMap((one) => FAMILIES[one.family].peers.map((name) => ({ one, name })));
const runPeers = async () => {
  for (let next = waiting.pop(); next; next = waiting.pop()) next.one.peers.push({ name: next.name, ...(await peerAnswer(next.name, next.one.file)) });
};
await Promise.all([runPeers(), runPeers()]);

head("Draw", "Ours", "In the page", "Peers");
for (const { family, seed, ours, inPage, peers } of cases) {
  row(`${family} ${seed}`, brief(ours), inPage ? brief(inPage) : "–", peers.map((peer) => `${peer.name} ${brief(peer)}`).join("; "));
  for (const peer of peers.filter((peer) => contradicts(ours, peer) || contradicts(peer, ours))) {
    console.error(`error: ${family} ${seed}: a bound of ours or of ${peer.name} contradicts the other's answer`);
    process.exitCode = 1;
  }
}
head("Family", "Draws × limit", "Ahead / behind", "Proved: we / a peer", "Our gap", "Our time", "In the page", "Best peer", "Ratio");
for (const family of families) row(family, ...summary(cases.filter((one) => one.family === family)));
