// The page: one piece of work, and everything that shows it or changes it.

import "@fontsource/stix-two-text/latin-400.css";
import "@fontsource/stix-two-text/latin-400-italic.css";
import "@fontsource/stix-two-text/latin-600.css";
import "./style/page.css";
import "./style/results.css";

import type { Attachment, Job } from "./commands/protocol";
import { Runner } from "./commands/runner";
import { optionsOf, showChoices, showTabs } from "./controls";
import { button, copy, find, make, toast } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES, type Example, workOf } from "./gallery";
import { startPreferences } from "./preferences";
import { Results } from "./results";
import * as state from "./state";
import { say, SYNTAXES, WORDS } from "./words";

declare const IS_SINGLE_FILE: boolean;

/** A longer file is solved without being shown. */
const EDITOR_CHARACTERS = 200_000;

const [helper, never] = [new Runner(), new AbortController().signal];
const editor = new Editor(find("#editor"), (text) => change({ text }));
const results = new Results({
  underline: (diagnostics) => editor.underline(diagnostics),
  useSyntax: (syntax) => replace({ ...work, syntax }),
});
let work: state.Work = { text: "", syntax: "course", view: "answer", choices: {} };
let file: Attachment | undefined;

const exampleIn = (text: string): Example | undefined => EXAMPLES.find((example) => example.text.includes(text));

/** A change that the control which made it already shows. */
function change(changes: Partial<state.Work>): void {
  work = { ...work, ...changes };
  state.saveDraft(work);
  find("#printed").textContent = file ? "" : work.text;
  results.update(work, file);
}

/** Any other change. A text of the user's that it replaces is kept. */
function replace(next: state.Work): void {
  if (next.text !== work.text && work.text.trim() && !exampleIn(work.text)) state.keepAsEarlier(work);
  if (work.file && work.file !== next.file) state.forgetFile(work.file);
  if (!next.file) file = undefined;
  work = next;
  editor.show(work.text);
  showControls();
  change({});
}

function openExample(example: Example): void {
  replace(workOf(example));
  find("#input").scrollIntoView({ block: "nearest" });
  find(`#tab-${work.view}`).focus({ preventScroll: true });
}

function showControls(): void {
  editor.translate();
  find("#signs").replaceChildren(...editor.signs());
  find("#syntax").replaceChildren(...optionsOf(SYNTAXES, work.syntax));
  find("#typing").hidden = file !== undefined;
  showTabs(work.view, (view) => replace({ ...work, view }));
  showChoices(work, (name, value) => change({ choices: { ...work.choices, [name]: value } }), openExample);

  const item = (face: string, onclick: () => void): HTMLElement => make("li", {}, button(face, onclick));
  find("#gallery").replaceChildren(...EXAMPLES.map((example) => item(say(example.title), () => openExample(example))));
  const earlier = state.earlier().map((it) => item(it.text.slice(0, 80), () => replace(it)));
  find("#earlier ul").replaceChildren(...earlier);
  find("#earlier").hidden = earlier.length === 0;

  const attachment = (name: string, without: Partial<state.Work>): HTMLElement =>
    make(
      "li",
      {},
      make("code", {}, name),
      button(say(WORDS.remove), () => replace({ ...work, ...without })),
    );
  find("#attachments").replaceChildren(
    ...(file ? [attachment(file.name, { file: undefined })] : []),
    ...(work.data === undefined ? [] : [attachment(`JSON ${work.data.slice(0, 40)}…`, { data: undefined })]),
  );
}

async function openFiles(files: File[]): Promise<void> {
  for (const dropped of files) {
    const opened = { name: dropped.name, bytes: new Uint8Array(await dropped.arrayBuffer()) };
    const isData = /\.json$/i.test(opened.name);
    const text = await helper.decode(opened.bytes, isData ? 10 * EDITOR_CHARACTERS : EDITOR_CHARACTERS, never);
    if (isData && text === undefined) toast(say(WORDS.unreadable));
    else if (isData) replace({ ...work, data: text });
    else if (text !== undefined) replace({ ...work, text, file: undefined });
    else {
      const key = await state.saveFile(opened);
      file = opened;
      replace({ ...work, file: key, view: "answer" });
    }
  }
}

function listen(): void {
  const [syntax, picker] = [find("#syntax") as HTMLSelectElement, find("#file") as HTMLInputElement];
  const open = (files: FileList): void => void openFiles([...files]).catch(() => toast(say(WORDS.unreadable)));
  syntax.onchange = () => change({ syntax: syntax.value });
  find("#open").onclick = () => picker.click();
  picker.onchange = () => {
    if (picker.files) open(picker.files);
    picker.value = "";
  };
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  const drop = (event: DragEvent): void => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    open(event.dataTransfer.files);
  };
  // Before the editor, which would paste the file's bytes.
  addEventListener("drop", drop, { capture: true });
  find("#share").onclick = () =>
    file ? toast(say(WORDS.noLink)) : void copy(state.linkTo(work), say(WORDS.linked), say(WORDS.byHand));
  find("#print").onclick = () => print();
  find("#offline").hidden = IS_SINGLE_FILE;
  addEventListener("hashchange", () => {
    const linked = state.takeLink();
    if (linked) replace(linked);
  });
}

async function start(): Promise<void> {
  startPreferences(() => {
    const example = exampleIn(work.text);
    replace(example ? { ...work, text: say(example.text) } : work);
  });
  listen();
  const [draft, linked] = [state.draft() ?? workOf(EXAMPLES[0]), state.takeLink()];
  file = draft.file && !linked ? await state.savedFile(draft.file) : undefined;
  work = { ...draft, file: file && draft.file };
  replace(linked ?? work);
}

// For the tests and the benchmark, which run commands that no view has.
Object.assign(window, { verdict: (job: Job) => helper.run(job, never) });
void start();
