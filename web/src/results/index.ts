// Keeps the results in step with the work. Each change cancels what the last one has started.

import type { Attachment, Diagnostic, Job, Outcome } from "../commands/protocol";
import { Runner, Stopped } from "../commands/runner";
import { button, find, fromCommand, make, toast } from "../dom";
import type { Work } from "../state";
import { type Kind, type Section, type View, VIEWS } from "../views";
import { language, say, WORDS } from "../words";
import { asText, exportMenu, type Rerun } from "./export";
import { addPages, addZoom } from "./figures";
import { ProgressLine } from "./progress";
import { failure, notice, remark } from "./remarks";
import { walker } from "./walk";

/** More markup than this would keep the page's own thread busy for over a moment. */
const PAGE_BYTES = 1_500_000;
const DOWNLOAD_BYTES = 200_000_000;

/** What the results ask of the rest of the page. */
export interface Surroundings {
  underline(diagnostics: Diagnostic[]): void;
  useSyntax(syntax: string): void;
}

type JobOf = (command: string, options: string[], limit?: number) => Job;

export class Results {
  #runner = new Runner();
  /** So that a download does not wait for the page's own work. */
  #exporter = new Runner();
  #cancel = new AbortController();
  #restart = (): void => undefined;
  #progress = new ProgressLine(() => this.#stop());
  #place = find("#results");
  #surroundings: Surroundings;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#runner.onProgress = this.#exporter.onProgress = (progress) => (this.#progress.latest = progress);
  }

  update(work: Work, file: Attachment | undefined): void {
    this.#cancel.abort();
    const { signal } = (this.#cancel = new AbortController());
    this.#restart = () => this.update(work, file);
    this.#place.ariaBusy = "true";
    this.#progress.start();
    this.#show(work, file, signal).then(
      () => this.#finish(),
      (error: unknown) => {
        if (error instanceof Stopped) return;
        this.#showReading(undefined, []);
        this.#place.replaceChildren(notice("error", failure(error)));
        this.#finish();
      },
    );
  }

  #stop(): void {
    this.#cancel.abort();
    this.#cancel = new AbortController();
    const again = button(say(WORDS.again), this.#restart);
    this.#place.replaceChildren(
      ...this.#place.querySelectorAll(":scope > .fresh"),
      notice("note", say(WORDS.stopped), " ", again),
    );
    this.#finish();
    again.focus();
  }

  #finish(): void {
    this.#progress.end();
    this.#place.ariaBusy = "false";
    // A screen reader hears how the results begin, and can then go and read them.
    find("#announcement").textContent = this.#place.querySelector("p")?.textContent.slice(0, 300) ?? "";
  }

  async #show(work: Work, file: Attachment | undefined, signal: AbortSignal): Promise<void> {
    const view: View = VIEWS[work.view];
    const shared = [`--lang=${language()}`, `--syntax=${work.syntax}`, "--quiet"];
    const jobOf: JobOf = (command, options, limit = PAGE_BYTES) => {
      return { command, options: [...shared, ...options], inputs: [file ?? work.text], data: work.data, limit };
    };
    for (const old of this.#place.children) old.classList.remove("fresh");
    if (!file && !work.text.replace(/#.*/g, "").trim()) {
      this.#showReading(undefined, []);
      this.#place.replaceChildren(notice("note", say(WORDS.empty)));
      return;
    }
    let kind: Kind = "formulas";
    if (!view.readsWork) {
      const { exitCode, text, diagnostics } = await this.#runner.run(jobOf("echo", []), signal);
      const reading = exitCode === 0 ? (JSON.parse(text) as { kind: Kind; html: string }) : undefined;
      this.#showReading(reading?.html, diagnostics);
      if (!reading) {
        this.#place.replaceChildren(notice("note", say(WORDS.mistaken)));
        return;
      }
      kind = reading.kind;
    }
    for (const [position, section] of view.sections(kind, work.choices).entries()) {
      const job = {
        ...jobOf(section.command, [...section.options, "--format=html-fragment"]),
        seconds: section.seconds,
      };
      const outcome = await this.#runner.run(job, signal);
      if (view.readsWork)
        this.#showReading(
          undefined,
          outcome.diagnostics.filter((it) => it.place),
        );
      const element = this.#section(section, outcome, this.#rerun(section, jobOf));
      if (position === 0) this.#place.replaceChildren(element);
      else this.#place.append(element);
    }
  }

  #showReading(html: string | undefined, diagnostics: Diagnostic[]): void {
    this.#surroundings.underline(diagnostics);
    const reading = html === undefined ? [] : [make("b", {}, say(WORDS.readAs)), fromCommand(html)];
    find("#reading").replaceChildren(...reading);
    find("#remarks").replaceChildren(...diagnostics.map((it) => this.#remark(it)));
  }

  #remark(diagnostic: Diagnostic): HTMLElement {
    return remark(diagnostic, (syntax) => this.#surroundings.useSyntax(syntax));
  }

  #section(section: Section, { exitCode, text, exceeded, diagnostics }: Outcome, rerun: Rerun): HTMLElement {
    const element = make("section", { className: "fresh" }, section.title && make("h2", {}, say(section.title)));
    if (exceeded) {
      element.append(notice("warning", say(WORDS.exceeded)), exportMenu(section, false, rerun));
      return element;
    }
    // Those with a place are already shown under the editor.
    element.append(...diagnostics.filter((it) => !it.place).map((it) => this.#remark(it)));
    if (exitCode === 2) {
      if (diagnostics.every((it) => it.place)) element.append(notice("note", say(WORDS.mistaken)));
      return element;
    }
    const result = fromCommand(text);
    if (section.title) result.querySelectorAll("h2").forEach((it) => (it.ariaLevel = "3"));
    const figures = result.querySelectorAll("figure");
    figures.forEach(addZoom);
    if (section.leadsWithPicture && figures.length === 1) result.prepend(...figures);
    result.querySelectorAll<HTMLElement>(".scroll").forEach((frame, position) => addPages(frame, position + 1));
    const extras = make(
      "div",
      { className: "extras" },
      exportMenu(section, figures.length > 0, rerun),
      figures.length > 0 && asText(rerun),
    );
    element.append(walker(result) ?? "", result, extras);
    return element;
  }

  #rerun({ command, options, seconds }: Section, jobOf: JobOf): Rerun {
    return async (format) => {
      // The page leaves out a DIMACS file's model, which is what a download is for.
      const kept = options.filter((option) => format !== "dimacs" || option !== "--no-witness");
      const job = { ...jobOf(command, [...kept, `--format=${format}`], DOWNLOAD_BYTES), seconds };
      const { signal } = this.#cancel;
      if (this.#place.ariaBusy === "false") this.#progress.start();
      try {
        const { exitCode, text, exceeded, diagnostics } = await this.#exporter.run(job, signal);
        if (exitCode !== 2) return text;
        toast(exceeded ? say(WORDS.exceeded) : say(WORDS.failed, diagnostics.at(-1)?.message ?? ""));
      } catch (error) {
        if (!(error instanceof Stopped)) toast(failure(error));
      } finally {
        if (this.#place.ariaBusy === "false") this.#progress.end();
      }
      return undefined;
    };
  }
}
