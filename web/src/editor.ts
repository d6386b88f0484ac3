// The editor. Its colours are a guess from the signs alone: what a text means is the commands' business.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Diagnostic } from "./commands/protocol";
import { button } from "./dom";
import { say, type Words, WORDS } from "./words";

const whole = (words: string): RegExp => new RegExp(`^(?:${words.replaceAll(" ", "|")})(?![\\p{L}\\p{N}_])`, "iu");
const TOKENS: [RegExp, string | null][] = [
  [/^#.*/, "comment"],
  [/^"[^"]*"?/, "string"],
  [whole("not non and et or ou xor nand nor implies implique iff ssi"), "operator"],
  [
    whole("let soit forall pourtout exists existe for pour in dans if si show afficher as grid grille by par"),
    "keyword",
  ],
  [whole("exactly atmost atleast exactement auplus aumoins sum somme"), "keyword"],
  [whole("true false vrai faux \\d+"), "atom"],
  [/^[⊤⊥]/, "atom"],
  [/^[\p{L}\p{N}_]+/u, null],
  [/^(?:\\[a-z]+|[-!~¬&∧|∨⊕↑↓<=>→←↔⇒⇔≡⊢⊨^*+/\\']+)/i, "operator"],
];

const formulas = StreamLanguage.define({
  token(stream) {
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
});

const SIGNS: [string, Words][] = [
  ["¬", ["not", "non"]],
  [" ∧ ", ["and", "et"]],
  [" ∨ ", ["or", "ou"]],
  [" → ", ["implies", "implique"]],
  [" ↔ ", ["if and only if", "si et seulement si"]],
  [" ⊢ ", ["entails", "a pour conséquence"]],
  [" ≡ ", ["is equivalent to", "équivaut à"]],
  ["⊥", ["false", "faux"]],
  ["(", ["opening bracket", "parenthèse ouvrante"]],
  [")", ["closing bracket", "parenthèse fermante"]],
];

/** The editor counts UTF-16 units where the commands count code points. */
function range(text: Text, { line, column, length }: NonNullable<Diagnostic["place"]>): { from: number; to: number } {
  const { from, text: characters } = text.line(Math.min(line, text.lines));
  const after = (count: number): number => from + Array.from(characters).slice(0, count).join("").length;
  return { from: after(column - 1), to: after(column - 1 + length) };
}

export class Editor {
  #view: EditorView;
  #labels = new Compartment();

  constructor(parent: HTMLElement, onEdit: (text: string) => void) {
    const extensions = [
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      lineNumbers(),
      EditorView.lineWrapping,
      formulas,
      syntaxHighlighting(classHighlighter),
      bracketMatching(),
      this.#labels.of([]),
      EditorView.updateListener.of((update) => {
        if (update.transactions.some((it) => it.docChanged && !it.isUserEvent("open")))
          onEdit(update.state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** Replaces the text, in a way that can be undone. */
  show(text: string): void {
    const { doc } = this.#view.state;
    if (text === doc.toString()) return;
    this.#view.dispatch({ changes: { from: 0, to: doc.length, insert: text }, userEvent: "open" });
  }

  translate(): void {
    const attributes = EditorView.contentAttributes.of({ "aria-label": say(WORDS.input), tabindex: "0" });
    this.#view.dispatch({ effects: this.#labels.reconfigure([attributes, placeholder(say(WORDS.placeholder))]) });
  }

  /** A button for each sign that a keyboard lacks. */
  signs(): HTMLButtonElement[] {
    return SIGNS.map(([sign, name]) => {
      const insert = (): void => {
        const { state } = this.#view;
        const follows = state.sliceDoc(Math.max(0, state.selection.main.from - 1), state.selection.main.from);
        this.#view.dispatch(state.replaceSelection(follows.trim() ? sign : sign.trimStart()), { userEvent: "input" });
        this.#view.focus();
      };
      const key = button(sign.trim(), insert, say(name));
      // A phone would put its keyboard away if the editor lost the focus.
      key.onmousedown = (event) => event.preventDefault();
      return key;
    });
  }

  underline(diagnostics: Diagnostic[]): void {
    const { state } = this.#view;
    const marks = diagnostics.flatMap(({ level, message, place, origin }) =>
      place && !origin
        ? { ...range(state.doc, place), severity: level === "note" ? ("info" as const) : level, message }
        : [],
    );
    this.#view.dispatch(setDiagnostics(state, marks));
  }
}
