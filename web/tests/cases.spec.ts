// The table of cases that the program, Rust and Python also run.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "./page";

const PROGRAM = resolve(process.env["VERDICT_PROGRAM"] ?? "../target/debug/verdict");

test("the browser and the program agree on every case", async ({ page }, { outputDir: cwd }) => {
  await page.goto("/");
  mkdirSync(cwd, { recursive: true });
  for (const { command, inputs, options, evidence = {}, exit, prints } of JSON.parse(
    readFileSync("../tests/cases.json", "utf8"),
  )) {
    const flags = [
      "--quiet",
      ...Object.entries(options).map(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`)),
    ];
    for (const [name, text] of Object.entries({ ...inputs, ...evidence })) writeFileSync(resolve(cwd, name), text);
    const files = [...Object.keys(inputs), ...Object.keys(evidence).map((kind) => `--${kind}=${kind}`)];
    const native = spawnSync(PROGRAM, [command, ...flags, ...files], { cwd, encoding: "utf8" });
    const outcome = await page.evaluate(
      ({ evidence: { model, proof }, ...job }) => {
        const evidence = (model ?? proof) && {
          isModel: Boolean(model),
          bytes: new TextEncoder().encode(model ?? proof),
        };
        return window.verdict({ ...job, evidence, limit: 1e6 });
      },
      { command, options: flags, inputs, evidence },
    );
    expect([outcome.exitCode, native.status, outcome.text], `${command} ${flags}`).toEqual([exit, exit, native.stdout]);
    expect(exit === 2 ? JSON.stringify(outcome.diagnostics) : outcome.text).toContain(prints);
  }
});
