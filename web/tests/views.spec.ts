import { expect, expectAccessible, link, open, results, settled, test } from "./page";

const VIEWS = [
  [{ view: "answer", text: "p v q" }, "The formula is not valid", "La formule n’est pas valide"],
  [{ view: "answer", text: "p, p -> q |- q" }, "The formula is valid", "La formule est valide"],
  [{ view: "table", text: "F = p -> q", columns: "on" }, "true in 3 rows out of 4", "vraie sur 3 lignes parmi 4"],
  [{ view: "tree", text: "(p -> q) & !r" }, "Its size is 6", "Sa taille est 6"],
  [{ view: "forms", text: "p & q | r", explain: "on" }, "has 2 clauses", "compte 2 clauses"],
  [{ view: "karnaugh", text: "a & b | !c" }, "2 terms and 3 literals", "2 termes et 3 littéraux"],
  [{ view: "steps", method: "two-sat", text: "(a <-> b) & (a <-> !b)" }, "same component", "même composante"],
  [{ view: "proof", text: "!!p |- p" }, "no proof without a classical rule", "pas de preuve sans règle classique"],
  [{ view: "review", text: "!(p & q) = !p & !q" }, "Step 1 is wrong", "L’étape 1 est fausse"],
  [{ view: "models", text: "exactly(1, q[1,c] for c in 1..3)\nshow q as grid" }, "The grid of q", "La grille de q"],
  [{ view: "best", text: "!(p & q)\nprefer p\nprefer q weight 3" }, "best model costs 1", "meilleur modèle coûte 1"],
  [{ view: "why", text: "rain: p\nq\ndry: !p" }, "contradict each other", "se contredisent"],
] as const;

for (const [position, locale, colorScheme, width] of [
  [1, "en-GB", "light", 1280],
  [2, "fr-FR", "dark", 360],
] as const) {
  test.describe(`${locale}, ${colorScheme}, ${width} px`, () => {
    test.use({ locale, colorScheme, viewport: { width, height: 800 } });

    test("each view answers, fits the screen and is accessible", async ({ page }) => {
      for (const view of VIEWS) {
        await page.goto(link(view[0]));
        await expect(results(page)).toContainText(view[position]);
        await settled(page);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
        await expectAccessible(page);
      }
      await expect(page.locator("html")).toHaveAttribute("lang", locale.slice(0, 2));
    });

    test("each example of the gallery is read with no remark", async ({ page }) => {
      await page.goto("/");
      await expect(results(page).locator("table")).toBeVisible();
      for (const example of await page.locator("#gallery button").all()) {
        await example.click();
        await settled(page);
        await expect(results(page).locator(".document").first()).toBeVisible();
        await expect(page.locator(".remark")).toHaveCount(0);
      }
    });
  });
}

test("every choice of every view gives a result", async ({ page }) => {
  await open(page, { text: "p -> p" });
  for (const view of ["forms", "steps", "proof"]) {
    await page.click(`#tab-${view}`);
    for (const menu of await page.locator("#choices select").all()) {
      for (let index = 0; index < (await menu.locator("option").count()); index++) {
        await menu.selectOption({ index });
        await settled(page);
        await expect(results(page).locator(".document").first()).toBeVisible();
        await expect(page.locator(".remark.error")).toHaveCount(0);
      }
    }
  }
});

test("steps are walked, and pictures zoomed, from the keyboard", async ({ page }) => {
  await open(page, { view: "karnaugh", method: "quine", text: "(p -> q) & !q" });
  await page.locator("#tab-karnaugh").press("ArrowRight");
  await expect(page.locator("#tab-steps")).toBeFocused();
  const [steps, picture] = [results(page).locator("ol li:visible"), results(page).locator("svg")];
  await expect(steps).toHaveCount(7);
  for (const name of ["Next step", "Next step", "Next step", "Previous step"])
    await page.getByRole("button", { name }).press("Enter");
  await expect(steps).toHaveCount(2);
  await expect(results(page).getByText("The formula is satisfiable")).toBeHidden();
  await page.getByRole("button", { name: "Show all" }).press("Enter");
  const { width } = await picture.boundingBox();
  await page.getByRole("button", { name: "Zoom in" }).press("Enter");
  expect((await picture.boundingBox()).width).toBeGreaterThan(1.3 * width);
  await page.getByText("The same as text").press("Enter");
  await expect(results(page).locator("pre")).toContainText("├─ p = 1");
});

test("a long table is paged and prints whole, and a huge one is refused", async ({ page }) => {
  await open(page, { view: "table", text: "exists i in 1..8: p[i]" });
  const rows = results(page).locator("tbody tr:visible");
  await expect(rows).toHaveCount(64);
  await page.getByRole("button", { name: "Previous rows" }).click();
  await expect(results(page)).toContainText("Rows 193 to 256 of 256");
  await page.emulateMedia({ media: "print" });
  await expect(rows).toHaveCount(256);
  await expect(page.locator("button:visible")).toHaveCount(0);
  await page.emulateMedia({ media: "screen" });
  await open(page, { view: "table", text: "exists i in 1..20: p[i]" });
  await expect(results(page)).toContainText("too large for the page");
  await open(page, { view: "table", text: "exists i in 1..30: p[i]" });
  await expect(results(page)).toContainText("the limit for a truth table is 20");
});
