import { readFileSync } from "node:fs";
import { editor, expect, open, results, test } from "./page";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

test("a link holds the input and the view", async ({ page, browser }) => {
  await open(page, { text: "" });
  await editor(page).fill('"a+b & #1" → é');
  await page.click("#tab-steps");
  await page.getByLabel("Method").selectOption("quine");
  await page.click("#share");
  await expect(page.locator("#toast")).toContainText("copied");
  const elsewhere = await browser.newPage();
  await elsewhere.goto(await clipboard(page));
  await expect(editor(elsewhere)).toHaveText('"a+b & #1" → é');
  await expect(results(elsewhere)).toContainText("Quine’s tree");
});

test("a reload keeps the text, the view, the language and the colours", async ({ page }) => {
  await open(page, { view: "table", text: "p" });
  await editor(page).fill("p & q");
  for (const control of ["#language", "#theme", "#tab-karnaugh"]) await page.click(control);
  await page.reload();
  await expect(editor(page)).toHaveText("p & q");
  await expect(results(page)).toContainText("Tableau de Karnaugh");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("neither a link nor an example loses the user's text", async ({ page }) => {
  await open(page, { text: "first" });
  await open(page, { text: "second" });
  await page.getByRole("button", { name: "Sudoku" }).click();
  await page.getByText("Your earlier texts").click();
  await expect(page.locator("#earlier button")).toHaveText(["second", "first"]);
  await page.getByRole("button", { name: "first" }).click();
  await expect(editor(page)).toHaveText("first");
});

// These are written as version 1 has them. Never change them: add the next version's beside them.
test("links and drafts of version 1 open, and a newer link says so", async ({ page }) => {
  await page.goto("/#v=1&view=proof&syntax=code&layout=lines&explain=on&text=a.b+%26%26+c+%7C-+c");
  await expect(results(page).locator("table")).toContainText("a.b");
  await expect(results(page)).toContainText("Finding the proof");
  await page.evaluate(() => {
    sessionStorage.clear();
    localStorage.setItem(
      "verdict.1.draft",
      "v=1&view=models&syntax=standard&text=exists+i+in+S%3A+p%5Bi%5D&data=%7B%22S%22%3A%5B1%2C2%5D%7D",
    );
  });
  await page.reload();
  await expect(results(page)).toContainText("The number of models is 3");
  await page.goto("/#v=999&text=p");
  await expect(page.locator("#toast")).toContainText("newer version");
  await expect(editor(page)).toContainText("exists");
});

test("a result is copied and downloaded in each format", async ({ page }) => {
  await open(page, { view: "karnaugh", text: "a & b" });
  await page.getByText("Copy or download").click();
  for (const [format, start] of [
    ["LaTeX", "\\documentclass"],
    ["Markdown", "Karnaugh map"],
    ["CSV", "a \\ b,0,1"],
    ["SVG", "<?xml"],
    ["PNG", "\x89PNG"],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: `Download ${format}` }).click(),
    ]);
    expect(readFileSync(await download.path(), "latin1").slice(0, start.length)).toBe(start);
  }
  await page.getByRole("button", { name: "Copy LaTeX" }).click();
  await expect.poll(() => clipboard(page)).toContain("tikzpicture");
  await page.getByRole("button", { name: "Copy PNG" }).click();
  await expect
    .poll(() => page.evaluate(async () => (await navigator.clipboard.read())[0].types))
    .toEqual(["image/png"]);
});
