// Trunk runs this before each build.
import { spawnSync } from "node:child_process";
import { datasetFault } from "./dataset.js";

// Said now, not after minutes of compiling.
const fault = process.env.EUA_DATA && datasetFault(process.env.EUA_DATA);
if (fault) {
  console.error(`error: ${fault}`);
  process.exit(1);
}

// Trunk would link the workers' binaries one after the other, each on one core. It finds them done if these flags match index.html's.
const profile = process.env.TRUNK_PROFILE === "release" ? "site" : "site-dev";
const flags = ["--locked", "--target=wasm32-unknown-unknown", `--profile=${profile}`, "--no-default-features", "--features=web"];
const { status } = spawnSync("cargo", ["build", ...flags, "--bin=solver", "--bin=file_reader"], { stdio: "inherit" });
process.exit(status ?? 1);
