// A user's work, in a link and in the browser's storage. Both are of version 1, which every later page must read.
//
// A link holds everything after its `#`, which a browser never sends. Each tab keeps its own draft, and a new tab starts
// from the latest. A text that something else replaces goes on a list of earlier ones.

import { del, get, set } from "idb-keyval";
import type { Attachment } from "./commands/protocol";
import { toast } from "./dom";
import { type Choices, CHOICES, type ViewName, VIEWS } from "./views";
import { say, SYNTAXES, WORDS } from "./words";

export interface Work {
  text: string;
  syntax: string;
  view: ViewName;
  choices: Choices;
  /** The JSON data of a model. */
  data?: string;
  /** The key of a stored file that takes the place of the text. */
  file?: string;
}

const VERSION = "1";
const PREFIX = `verdict.${VERSION}.`;
const EARLIER_TEXTS = 12;

function serialized({ text, syntax, view, choices, data, file }: Work): string {
  const entries = Object.entries({ v: VERSION, view, syntax, ...choices, text, data, file });
  return new URLSearchParams(entries.filter((entry): entry is [string, string] => Boolean(entry[1]))).toString();
}

function parsed(query: string | null): Work | undefined {
  const fields = new URLSearchParams(query ?? "");
  if (fields.get("v") !== VERSION) return undefined;
  const among = <Key extends string>(table: Record<Key, unknown>, name: string): Key | undefined =>
    (Object.keys(table) as Key[]).find((key) => key === fields.get(name));
  return {
    text: fields.get("text") ?? "",
    syntax: among(SYNTAXES, "syntax") ?? "course",
    view: among(VIEWS, "view") ?? "answer",
    choices: Object.fromEntries([...fields].filter(([name]) => Object.hasOwn(CHOICES, name))),
    data: fields.get("data") ?? undefined,
    file: fields.get("file") ?? undefined,
  };
}

export function linkTo(work: Work): string {
  // Mail programs leave a closing sign out of a link, and this encoding has none but these two.
  const query = serialized(work).replace(/[*.]$/, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `${location.href.split("#")[0] ?? ""}#${query}`;
}

/** The work in the page's address, which is then taken out of it, so that a reload keeps later changes. */
export function takeLink(): Work | undefined {
  const query = location.hash.slice(1);
  if (!new URLSearchParams(query).has("v")) return undefined;
  const work = parsed(query);
  if (work) history.replaceState(null, "", location.href.split("#")[0]);
  else toast(say(WORDS.newerLink));
  return work && { ...work, file: undefined };
}

// A browser may refuse storage altogether, or run out of it.

export function stored(key: string): string | null {
  try {
    return (key === "draft" ? sessionStorage.getItem(PREFIX + key) : null) ?? localStorage.getItem(PREFIX + key);
  } catch {
    return null;
  }
}

let hasWarned = false;

function warnUnsaved(): void {
  if (!hasWarned) toast(say(WORDS.unsaved));
  hasWarned = true;
}

export function store(key: string, value: string): void {
  try {
    if (key === "draft") sessionStorage.setItem(PREFIX + key, value);
    localStorage.setItem(PREFIX + key, value);
  } catch {
    warnUnsaved();
  }
}

export const draft = (): Work | undefined => parsed(stored("draft"));

export const saveDraft = (work: Work): void => store("draft", serialized(work));

/** Latest first. */
export function earlier(): Work[] {
  return (stored("earlier") ?? "").split("\n").flatMap((line) => parsed(line) ?? []);
}

export function keepAsEarlier(work: Work): void {
  const works = [{ ...work, file: undefined }, ...earlier().filter((other) => other.text !== work.text)];
  store("earlier", works.slice(0, EARLIER_TEXTS).map(serialized).join("\n"));
}

/** Stores a file, and gives its key. */
export async function saveFile(file: Attachment): Promise<string> {
  const key = `${String(Date.now())}-${file.name}`;
  await Promise.resolve()
    .then(() => set(PREFIX + key, file))
    .catch(warnUnsaved);
  return key;
}

export function savedFile(key: string): Promise<Attachment | undefined> {
  return Promise.resolve()
    .then(() => get<Attachment>(PREFIX + key))
    .catch(() => undefined);
}

export function forgetFile(key: string): void {
  Promise.resolve()
    .then(() => del(PREFIX + key))
    .catch(() => undefined);
}
