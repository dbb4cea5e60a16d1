// How to start the Chromium that is installed; Playwright's own download is not used.
import { existsSync } from "node:fs";
import path from "node:path";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, name)),
);

export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath.find((file) => existsSync(file)),
  args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};
