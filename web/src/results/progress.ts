// The line that shows long work, with its Stop button.

import type { Progress } from "../commands/protocol";
import { find } from "../dom";
import { say, WORDS } from "../words";

/** Shorter work shows nothing, so that typing does not flicker. */
const TICK_MILLISECONDS = 400;

export class ProgressLine {
  latest: Progress | undefined;
  #timer: number | undefined;

  constructor(stop: () => void) {
    find("#progress button").onclick = stop;
  }

  start(): void {
    const start = performance.now();
    window.clearInterval(this.#timer);
    this.latest = undefined;
    this.#timer = window.setInterval(() => {
      const { phase, conflicts, cost, bound } = this.latest ?? {};
      const parts = [
        say(phase === "verifying" ? WORDS.verifying : WORDS.working),
        `${String(Math.round((performance.now() - start) / 1000))} s`,
        conflicts && say(WORDS.conflicts, conflicts),
        cost && say(WORDS.cost, cost),
        bound && say(WORDS.bound, bound),
      ];
      find("#progress span").textContent = parts.filter(Boolean).join(" · ");
      find("#progress").hidden = false;
    }, TICK_MILLISECONDS);
  }

  end(): void {
    window.clearInterval(this.#timer);
    find("#progress").hidden = true;
  }
}
