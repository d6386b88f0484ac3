// Finding the system's Chromium, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** `VERDICT_BROWSER`, or the first on the path. Without either, Playwright looks for its own. */
export const executablePath: string | undefined =
  process.env["VERDICT_BROWSER"] ??
  (process.env["PATH"] ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);
