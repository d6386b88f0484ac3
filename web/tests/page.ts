import AxeBuilder from "@axe-core/playwright";
import { test as plain, expect, type Page } from "@playwright/test";

export { expect };

/** Every test also fails on an error in the page, and on any request that leaves it. */
export const test = plain.extend({
  page: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(http:\/\/127\.0\.0\.1:|file:|data:|blob:)/.test(request.url()) || faults.push(request.url()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const results = (page: Page) => page.locator("#results");
export const editor = (page: Page) => page.locator(".cm-content");
export const settled = (page: Page) => expect(results(page)).toHaveAttribute("aria-busy", "false");

export const link = (fields) => `/#${new URLSearchParams({ v: "1", ...fields })}`;

export async function open(page: Page, fields) {
  await page.goto("about:blank");
  await page.goto(link(fields));
  await settled(page);
}

export async function drop(page: Page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]],
  );
  await page.dispatchEvent("#input", "drop", { dataTransfer });
}

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

/** One pigeon too many, with no symmetry or counting that a method of the course could use. */
export const ENDLESS = {
  view: "steps",
  method: "dpll",
  text: "forall p in 1..15: exists h in 1..14: x[p,h]\nforall h in 1..14, p in 1..15, q in p+1..15: !x[p,h] | !x[q,h]",
};
