// Measures the built page: its size, its delay after a key, and its engine beside the program on some DIMACS files.
//
//     npm run bench -- PROGRAM FILE...

import { type Page, chromium } from "@playwright/test";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { preview } from "vite";
import type { Job, Outcome } from "../src/commands/protocol";
import { executablePath } from "./browser";

const FORMULA = "(a → b) ∧ (c ∨ ¬d ∨ e) ∧ (f ↔ g) ∨ (h ∧ ¬i → ";
const VIEWS = ["answer", "table", "forms", "steps", "models"];
const KEYS = 15;

const median = (values: number[]): number => values.toSorted((left, right) => left - right)[values.length >> 1] ?? NaN;

/** What a first visit loads. A browser takes one of the two forms of each font. */
function megabytes(compress: (bytes: Buffer) => Buffer): string {
  const assets = readdirSync("dist/assets").filter((name) => !name.endsWith(".woff"));
  const files = ["dist/index.html", ...assets.map((name) => `dist/assets/${name}`)];
  return (files.reduce((sum, file) => sum + compress(readFileSync(file)).length, 0) / 1e6).toFixed(2);
}

/** From the key that completes the formula to the frame after its last result, in milliseconds. */
async function delays(page: Page, address: string, view: string): Promise<number[]> {
  await page.goto(`${address}#${new URLSearchParams({ v: "1", view, text: `${FORMULA}j` }).toString()}`);
  await page.locator(".cm-content").press("Control+End");
  const times: number[] = [];
  while (times.length < KEYS) {
    await page.waitForSelector('#results[aria-busy="false"]');
    await page.evaluate(`window.delay = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
      const results = document.querySelector("#results");
      new MutationObserver(() => results.ariaBusy === "false" &&
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)))
      ).observe(results, { attributes: true });
    }, { once: true, capture: true })), 0`);
    await page.keyboard.press(")");
    times.push(await page.evaluate<number>("window.delay"));
    await page.keyboard.press("Backspace");
  }
  return times;
}

async function race(page: Page, program: string, file: string): Promise<[number, number]> {
  const start = performance.now();
  const { status } = spawnSync(program, ["--quiet", "--no-witness", file]);
  const native = performance.now() - start;
  const [exitCode, ours] = await page.evaluate(
    async (text) => {
      const { verdict } = window as unknown as { verdict: (job: Job) => Promise<Outcome> };
      const inputs = [{ name: "input", bytes: new TextEncoder().encode(text) }];
      const begun = performance.now();
      const outcome = await verdict({ command: "solve", options: ["--quiet", "--no-witness"], inputs, limit: 1e6 });
      return [outcome.exitCode, performance.now() - begun] as const;
    },
    readFileSync(file, "utf8"),
  );
  if (exitCode !== status)
    throw new Error(`${file}: the program says ${String(status)}, and the page ${String(exitCode)}`);
  return [native / 1000, ours / 1000];
}

const [program, ...files] = process.argv.slice(2);
const [server, browser] = [
  await preview({ preview: { host: "127.0.0.1" } }),
  await chromium.launch({ executablePath }),
];
try {
  const [page, address] = [await browser.newPage(), server.resolvedUrls?.local[0] ?? ""];
  console.log(
    `${megabytes((bytes) => gzipSync(bytes, { level: 9 }))} MB under gzip, ${megabytes(brotliCompressSync)} MB under Brotli`,
    "\n\n| View | Median (ms) | Slowest (ms) |\n|---|--:|--:|",
  );
  for (const view of VIEWS) {
    const times = await delays(page, address, view);
    console.log(`| ${view} | ${median(times).toFixed(0)} | ${Math.max(...times).toFixed(0)} |`);
  }
  console.log("\n| File | Program (s) | Page (s) | Ratio |\n|---|--:|--:|--:|");
  const row = (name: string, [native, ours]: [number, number]): void =>
    console.log(`| ${name} | ${native.toFixed(2)} | ${ours.toFixed(2)} | ${(ours / native).toFixed(2)} |`);
  const total: [number, number] = [0, 0];
  for (const file of files) {
    const times = await race(page, program ?? "verdict", file);
    row(basename(file), times);
    total[0] += times[0];
    total[1] += times[1];
  }
  if (files.length > 0) row("all", total);
} finally {
  await browser.close();
  await server.close();
}
