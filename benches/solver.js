// `optimal` beside HiGHS, natively and in WebAssembly, on seeded draws of four families.
// usage: solver.js [--seed N] [--draws N] [--quick]. Quick: native only, one draw, and HiGHS gets 5 s a stage.
import { execFile } from "node:child_process";
import { parseArgs, promisify } from "node:util";
import { eua } from "../tests/browser/explorer.js";
import { CBD, finalAnswer, generated, head, openFile, printMachine, quantile, row, time, withPage } from "./common.js";

/** @typedef {import("./common.js").Answer} Answer */
/** @typedef {{ name: string, file: string }} Case */

const { values: flags } = parseArgs({ options: { seed: { type: "string" }, draws: { type: "string" }, quick: { type: "boolean" } } });
const firstSeed = Number(flags.seed ?? Math.floor(Date.now() / 1000) % 1e6);
const [draws, peerLimit] = flags.quick ? [1, "5"] : [Number(flags.draws ?? 2), "60"];
const [SHORT_S, SHORT_TRIES] = [0.1, 9];
const MIXED = "--demands mixed --capacity-rule normal";
const SHAPES = {
  "paper-512": "--count 512",
  "roomy-816-wide": "--count 816 --capacity 1000",
  "roomy-816-small": "--count 816 --capacity 1000 --radius 100-200",
  "small-128": "--count 128 --radius 100-200",
  "small-512": "--radius 100-200",
  "small-512-servers40": "--radius 100-200 --offered 40",
  "small-512-capacity100": "--radius 100-200 --capacity 100",
  "small-816-capacity150": "--count 816 --radius 100-200 --capacity 150",
  "mixed-100-small": `${MIXED} --count 100 --radius 100-150`,
  "mixed-100-wide": `${MIXED} --count 100`,
  "mixed-500-small": `${MIXED} --count 500 --radius 100-150`,
  "mixed-500-wide": `${MIXED} --count 500`,
  "mixed-800-overload": `${MIXED} --count 800 --radius 100-200 --offered 50`,
};

/** @type {Case[]} */
const cases = Object.entries(SHAPES).flatMap(([shape, settings]) =>
  Array.from({ length: shape.startsWith("paper") ? 2 * draws + 1 : draws }, (_, draw) => {
    const name = `${shape} #${draw + 1}`;
    return { name, file: generated(name, [...CBD, ...settings.split(" "), "--seed", String(firstSeed + draw)]) };
  }),
);

/** @param {string} program @param {string[]} args @returns {Promise<Answer>} */
const answerOf = async (program, ...args) => JSON.parse((await promisify(execFile)(program, args)).stdout);

/** Our answers after 10 s and after 1 s, which are the same if the proof took less. @param {(file: string, limit: number) => Promise<Answer>} solve */
async function ourAnswers(solve) {
  const answers = [];
  for (const { file } of cases) {
    const tries = [await solve(file, 10)];
    // One interruption, such as the page redrawing, outlasts a short solve. Each try starts from nothing.
    while (tries[0].seconds < SHORT_S && tries.length < SHORT_TRIES) tries.push(await solve(file, 10));
    const ours = { ...tries[0], seconds: quantile(tries.map(({ seconds }) => seconds), 0.5) };
    answers.push({ ours, hurried: ours.seconds < 0.95 ? ours : await solve(file, 1) });
  }
  return answers;
}

/** @param {string} program @param {string} script */
async function peerAnswers(program, script) {
  const answers = [];
  for (const { file } of cases) answers.push(await answerOf(program, script, `${file}.1.lp`, `${file}.2.lp`, peerLimit));
  return answers;
}

/** @param {Answer} a @param {Answer} b */
const isAsGood = (a, b) => a.users_allocated > b.users_allocated || (a.users_allocated === b.users_allocated && a.servers_hired <= b.servers_hired);
/** @param {Answer} answer */
const isProved = (answer) => answer.status === "optimal";
/** @param {Answer} answer */
const brief = (answer) =>
  `${answer.users_allocated}/${answer.servers_hired}${isProved(answer) ? "" : ` (${answer.users_upper_bound}/${answer.servers_lower_bound})`}`;

/** @param {string} title @param {{ hurried: Answer, ours: Answer }[]} answers @param {Answer[]} peers @param {Answer[]} references native HiGHS */
function report(title, answers, peers, references) {
  const results = cases.map(({ name }, index) => ({ name, ...answers[index], peer: peers[index], reference: references[index] }));
  head(title, "Ours, 1 s", "Ours, 10 s", "Time", "HiGHS", "Time", "Ratio");
  for (const { name, hurried, ours, peer, reference } of results) {
    const marked = (/** @type {Answer} */ answer) => brief(answer) + (isAsGood(answer, reference) ? "" : " **behind**");
    const ratio = isProved(ours) ? `${isProved(peer) ? "" : ">"}${Math.round(peer.seconds / ours.seconds)}×` : "–";
    row(name, marked(hurried), marked(ours), time(ours.seconds), brief(peer), time(peer.seconds), ratio);
    const contradicts = (/** @type {Answer} */ a, /** @type {Answer} */ b) =>
      a.users_upper_bound < b.users_allocated || (a.users_allocated <= b.users_allocated && a.servers_lower_bound > b.servers_hired);
    if (contradicts(ours, peer) || contradicts(peer, ours)) throw new Error(`${name}: a bound contradicts the other solver's answer`);
  }
  const ratios = results.filter(({ name }) => name.startsWith("paper")).map(({ ours, peer }) => peer.seconds / ours.seconds);
  const hard = results.filter(({ name }) => /^(small|mixed)/.test(name));
  const provable = hard.filter(({ reference }) => isProved(reference));
  console.log(`\nPaper setting: ${Math.round(quantile(ratios, 0.5))} times faster at the median.`);
  console.log(`Of ${hard.length} small and mixed cases, as good as native HiGHS on ${hard.filter((r) => isAsGood(r.hurried, r.reference)).length} in 1 s`);
  console.log(`and ${hard.filter((r) => isAsGood(r.ours, r.reference)).length} in 10 s; proved ${provable.filter((r) => isProved(r.ours)).length} of the ${provable.length} that it proves.`);
}

printMachine();
console.log(`--seed ${firstSeed}; HiGHS has ${peerLimit} s a stage. Users/servers, with the bounds in brackets where unproved.`);
const native = await ourAnswers(async (file, limit) => JSON.parse(eua("solve", file, "--json", "--time-limit", String(limit))));
const inBrowser = flags.quick
  ? []
  : await withPage(async (app) => {
      await app.panel("Settings");
      return ourAnswers(async (file, limit) => {
        await app.field("Time limit").selectOption({ label: `${limit} s` });
        await openFile(app, file);
        return finalAnswer(app);
      });
    });
for (const { file } of cases) eua("solve", file, "--time-limit", "1", "--lp-users", `${file}.1.lp`, "--lp-servers", `${file}.2.lp`);
// The two HiGHS builds run side by side, on a core each.
const [nativePeers, wasmPeers] = await Promise.all([
  peerAnswers("python", "benches/highs_native.py"),
  flags.quick ? [] : peerAnswers("node", "benches/highs_wasm.js"),
]);
report("Native", native, nativePeers, nativePeers);
if (!flags.quick) report("WebAssembly", inBrowser, wasmPeers, nativePeers);
