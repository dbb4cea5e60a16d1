// How the tests and benchmarks start Chromium: it can resolve no name, so nothing leaves the machine.
import { findChromium } from "../../scripts/find_chromium.js";

export const launchOptions = {
  executablePath: findChromium(),
  args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};
