// Solves the two LP files of `eua solve` with the npm package highs, the second warm-started from the first.
// usage: highs_wasm.js MOST_USERS.lp FEWEST_SERVERS.lp SECONDS_PER_STAGE. Prints what highs_native.py prints.
import fs from "node:fs";
import { createRequire } from "node:module";

const highs = await createRequire(import.meta.url)("highs")();
const [firstFile, secondFile, limit] = process.argv.slice(2);

/** @param {string} text @param {Map<string, number>} [start] values by variable name */
function solve(text, start) {
  const model = highs.createModel({ format: "lp", data: text });
  model.options.set({ output_flag: false, time_limit: Number(limit) });
  const names = Array.from({ length: model.getDimensions().numCols }, (_, column) => String(model.getColName(column)));
  if (start) model.setSolution({ colValue: names.map((name) => Math.round(start.get(name) ?? 0)) });
  const started = performance.now();
  model.run();
  const seconds = (performance.now() - started) / 1000;
  const { colValue } = model.getSolution();
  const values = new Map(names.map((name, column) => [name, Number(colValue[column])]));
  return { seconds, values, objective: Math.round(model.getObjectiveValue()), bound: Number(model.info.get("mip_dual_bound")) };
}

const first = solve(fs.readFileSync(firstFile, "utf8"));
const second = solve(fs.readFileSync(secondFile, "utf8").replace(/ >= \d+$/m, ` >= ${first.objective}`), first.values);
const [mostUsers, fewestServers] = [Math.floor(first.bound + 1e-6), Math.ceil(Math.max(second.bound, 0) - 1e-6)];
console.log(
  JSON.stringify({
    status: first.objective === mostUsers && second.objective === fewestServers ? "optimal" : "feasible",
    users_allocated: first.objective,
    servers_hired: second.objective,
    users_upper_bound: mostUsers,
    servers_lower_bound: fewestServers,
    seconds: first.seconds + second.seconds,
  }),
);
