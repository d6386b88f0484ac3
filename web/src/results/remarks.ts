// Errors and warnings, in words that make sense without a command line.

import type { Diagnostic } from "../commands/protocol";
import { OutOfMemory } from "../commands/runner";
import { button, make } from "../dom";
import { say, SYNTAXES, WORDS } from "../words";

/** A message as a sentence, with what it quotes between backquotes set as code. */
function sentence(message: string): (Node | string)[] {
  const ended = /[.?]$/.test(message) ? message : `${message}.`;
  const pieces = (ended.charAt(0).toUpperCase() + ended.slice(1)).split(/`([^`]+)`/);
  return pieces.map((piece, position) => (position % 2 ? make("code", {}, piece) : piece));
}

export function notice(
  level: Diagnostic["level"],
  ...children: (Node | string | false | null | undefined)[]
): HTMLElement {
  return make("p", { className: `remark ${level}` }, ...children);
}

/** Advice about flags is left out, but where it names another notation, a button takes its place. */
export function remark(
  { level, message, help, origin, place }: Diagnostic,
  useSyntax: (syntax: string) => void,
): HTMLElement {
  const where = (origin ? `${origin} — ` : "") + (place ? say(WORDS.line, place.line) : "");
  const advice = help && !/--\w|`verdict /.test(help) ? [" ", ...sentence(help)] : [];
  const other = Object.entries(SYNTAXES).find(([name]) => help?.includes(`--syntax ${name}`));
  const offer = other && button(say(WORDS.readIn, say(other[1])), () => useSyntax(other[0]));
  return notice(level, where && make("b", {}, where), ...sentence(message), ...advice, " ", offer);
}

export function failure(error: unknown): string {
  return error instanceof OutOfMemory ? say(WORDS.memory) : say(WORDS.failed, String(error));
}
