// Making and finding elements. A string child is always text, and never markup.

type Child = Node | string | false | null | undefined;
type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML">>;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return element;
}

/** A button. `label` is its name for a screen reader and its tooltip, where its face does not say enough. */
export function button(face: string, onclick: () => void, label?: string): HTMLButtonElement {
  return make("button", { onclick, ...(label && { ariaLabel: label, title: label }) }, face);
}

export function find(selector: string): HTMLElement {
  const element = document.querySelector<HTMLElement>(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return element;
}

/** The page's only use of markup: what a command has written, in which every name is escaped. */
export function fromCommand(html: string): HTMLDivElement {
  return Object.assign(make("div", { className: "document" }), { innerHTML: html });
}

let toastTimer: number | undefined;

/** Says something for a few seconds. */
export function toast(message: string): void {
  const place = find("#toast");
  place.textContent = message;
  window.clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => place.replaceChildren(), 3000 + 50 * message.length);
}

/** Copies a text, or else shows it to be copied by hand, as a page on a disk may have to. */
export async function copy(text: string, done: string, byHand: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    const area = make("textarea", { value: text, readOnly: true, ariaLabel: byHand, rows: 8 });
    const dialog = make("dialog", { onclose: () => dialog.remove() }, make("p", {}, byHand), area);
    dialog.append(button("OK", () => dialog.close()));
    document.body.append(dialog);
    dialog.showModal();
    area.select();
  }
}
