import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { drop, editor, ENDLESS, expect, expectAccessible, link, open, results, settled, test } from "./page";

test("results follow the typing, with the signs of the buttons", async ({ page }) => {
  await open(page, { text: "" });
  await editor(page).pressSequentially("p");
  await page.getByRole("button", { name: "or", exact: true }).click();
  await page.getByRole("button", { name: "not", exact: true }).click();
  await page.keyboard.type("p & T");
  await expect(page.locator("#reading")).toContainText("p ∨ (¬p ∧ ⊤)");
  await expect(results(page)).toContainText("The formula is valid");
});

test("a mistake is underlined in its place, and a doubt offers the other notation", async ({ page }) => {
  await open(page, { text: "q\n𝑝 & | r" });
  await expect(page.locator(".cm-lintRange-error")).toHaveText("|");
  await expect(page.locator("#remarks")).toContainText("Line 2: Expected");
  await expectAccessible(page);
  await open(page, { syntax: "standard", text: "F = p -> p" });
  await expect(page.locator(".cm-lintRange-warning")).toBeVisible();
  await page.getByRole("button", { name: "Use the notation “Course”" }).click();
  await expect(results(page)).toContainText("The formula is valid");
  await open(page, { view: "review", text: "1. p |- p by magic" });
  await expect(page.locator(".cm-lintRange-error")).toHaveText("magic");
});

test("a name stays text in every view, in an error and from a file", async ({ page }) => {
  const name = "<img src=x>";
  for (const view of [
    "answer",
    "table",
    "tree",
    "forms",
    "karnaugh",
    "steps",
    "proof",
    "review",
    "models",
    "best",
    "why",
  ]) {
    const text = { review: `"${name}" = q`, why: `"${name}" & !"${name}"` }[view] ?? `"${name}" | q`;
    await page.goto(link({ view, text, method: "quine" }));
    await expect(page.locator(`#tab-${view}`)).toHaveAttribute("aria-selected", "true");
    await settled(page);
    await expect(results(page)).toContainText(name);
    await expect(page.locator("img")).toHaveCount(0);
  }
  await page.goto(link({ text: `p "${name}"`, view: name, syntax: name, method: name }));
  await expect(page.locator("#remarks")).toContainText(name);
  await drop(page, name, `p cnf 1 1\n1 ${name} 0\n`);
  await expect(page.locator("#attachments")).toContainText(name);
  await settled(page);
  await expect(page.locator("img")).toHaveCount(0);
});

test("long work shows progress, and ends at Stop or at the next key", async ({ page }) => {
  await page.goto(link(ENDLESS));
  await expect(page.locator("#progress")).toContainText(/Working · \d+ s/);
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(results(page)).toContainText("Stopped");
  await page.getByRole("button", { name: "Start again" }).click();
  await expect(page.locator("#progress")).toBeVisible();
  await editor(page).fill("p & !p");
  await expect(results(page)).toContainText("unsatisfiable");
  await expect(page.locator("#progress")).toBeHidden();
  await expect.poll(() => page.workers().length).toBe(1);
});

test("a lack of memory is a message, after which the page works", async ({ page }) => {
  await page.goto(link({ text: `forall i in 1..100000: ${"long".repeat(20_000)}[i]` }));
  await expect(results(page)).toContainText("run out of memory", { timeout: 100_000 });
  await editor(page).fill("p");
  await expect(results(page)).toContainText("satisfiable");
});

test("a dropped DIMACS file is solved, verified, and still there after a reload", async ({ page }) => {
  await open(page, { view: "table", text: "mine" });
  await drop(page, "square.cnf.gz", gzipSync("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"));
  await expect(results(page)).toContainText("checked a proof");
  await page.reload();
  await expect(results(page)).toContainText("checked a proof");
  await page.getByRole("button", { name: "Remove" }).click();
  await expect(editor(page)).toHaveText("mine");
});

test("a dropped WCNF file gets its optimum", async ({ page }) => {
  await open(page, { view: "table", text: "mine" });
  await drop(page, "wishes.wcnf", Buffer.from("h -1 -2 0\n5 1 0\n3 2 0\n"));
  await expect(results(page)).toContainText("costs 3");
});

test("a dropped model goes into the editor, and takes its data from another file", async ({ page }) => {
  await open(page, { view: "models", text: "" });
  await drop(page, "colouring.txt", Buffer.from(`\ufeff${readFileSync("../examples/colouring.txt")}`, "utf16le"));
  await expect(editor(page)).toContainText("forall");
  await drop(page, "australia.json", readFileSync("../examples/australia.json"));
  await expect(results(page)).toContainText("The number of models is 6");
});

test("the single file works from a disk, with no network", async ({ page, context }) => {
  await context.setOffline(true);
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL("dist/verdict.html").href);
  await expect(results(page)).toContainText("tautology");
  await editor(page).fill("p & q");
  await page.reload();
  await expect(results(page)).toContainText("true in 1 row out of 4");
  expect(requests.filter((url) => !/^(data:|blob:)|verdict\.html$/.test(url))).toEqual([]);
});
