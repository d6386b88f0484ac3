// Taking a result away. Each format is the same command, run again.

import { button, copy, make, toast } from "../dom";
import type { Section } from "../views";
import { say, WORDS } from "../words";

/** Gives the result in a format of the commands, or nothing if that has failed, which it has then said. */
export type Rerun = (format: string) => Promise<string | undefined>;

/** The pixels of a PNG for each unit of its picture, and the most along a side that every browser draws. */
const SCALE = 2;
const MOST_PIXELS = 8000;

async function png(svg: string): Promise<Blob> {
  const picture = new Image();
  picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await picture.decode();
  const scale = Math.min(SCALE, MOST_PIXELS / Math.max(picture.width, picture.height));
  const canvas = make("canvas", { width: picture.width * scale, height: picture.height * scale });
  canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("PNG")))));
}

function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function take(rerun: Rerun, format: string, fileName: string | undefined): Promise<void> {
  const text = await rerun(format === "png" ? "svg" : format);
  if (text === undefined) return;
  if (fileName) download(format === "png" ? await png(text) : new Blob([text]), fileName);
  else if (format !== "png") await copy(text, say(WORDS.copied), say(WORDS.byHand));
  else {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": png(text) })]);
    toast(say(WORDS.copied));
  }
}

export function exportMenu(section: Section, hasPicture: boolean, rerun: Rerun): HTMLElement {
  const formats: [name: string, format: string, extension: string, isOffered?: boolean][] = [
    ["LaTeX", "latex", "tex", true],
    ["Markdown", "markdown", "md", true],
    [say(WORDS.text), "text", "txt", !section.hasDimacs],
    ["DIMACS", "dimacs", "txt", section.hasDimacs],
    ["CSV", "csv", "csv", section.hasCsv],
    ["SVG", "svg", "svg", hasPicture],
    ["PNG", "png", "png", hasPicture],
  ];
  const rows = formats
    .filter((it) => it[3])
    .map(([name, format, extension]) => {
      const action = (verb: string, fileName?: string): HTMLElement => {
        const refuse = (error: unknown): void =>
          toast(fileName ? say(WORDS.failed, String(error)) : say(WORDS.noPicture));
        return button(verb, () => void take(rerun, format, fileName).catch(refuse), `${verb} ${name}`);
      };
      return make(
        "li",
        {},
        make("span", {}, name),
        action(say(WORDS.copy)),
        action(say(WORDS.download), `verdict-${section.command}.${extension}`),
      );
    });
  return make("details", { className: "export" }, make("summary", {}, say(WORDS.export)), make("ul", {}, ...rows));
}

/** A result with pictures, in words, for a screen reader. It is fetched when it is first opened. */
export function asText(rerun: Rerun): HTMLElement {
  const text = make("pre", { tabIndex: 0 });
  const ontoggle = (): void => {
    if (!text.textContent) void rerun("text").then((result) => (text.textContent = result ?? ""));
  };
  return make("details", { className: "as-text", ontoggle }, make("summary", {}, say(WORDS.asText)), text);
}
