// Walking through the steps of a method. What comes after the current step is hidden.

import { button, make } from "../dom";
import { say, WORDS } from "../words";

const STEPS = "ol li, .derivation tr:not(:first-child)";

/** The controls for a result, if it has several steps. */
export function walker(result: HTMLElement): HTMLElement | undefined {
  const steps = [...result.querySelectorAll<HTMLElement>(STEPS)];
  if (steps.length < 2) return undefined;
  /** One past the last step, everything shows. */
  let current = steps.length;
  const place = make("span", { ariaLive: "polite" });
  const go = (position: number): void => {
    current = (position + steps.length + 1) % (steps.length + 1);
    const step = steps[current];
    for (const element of [...steps, ...result.children]) {
      const isLater =
        step !== undefined && (step.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;
      element.classList.toggle("later", isLater);
      element.ariaCurrent = element === step ? "step" : null;
    }
    place.replaceChildren(step ? say(WORDS.step, current + 1, steps.length) : say(WORDS.walk));
    if (step) place.append(make("span", { className: "unseen" }, `. ${step.innerText}`));
    step?.scrollIntoView({ block: "nearest" });
  };
  place.append(say(WORDS.walk));
  const [back, next] = [
    button("←", () => go(current - 1), say(WORDS.back)),
    button("→", () => go(current + 1), say(WORDS.next)),
  ];
  return make(
    "div",
    { className: "controls walk" },
    back,
    place,
    next,
    button(say(WORDS.all), () => go(steps.length)),
  );
}
