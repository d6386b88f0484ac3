// The worked examples. The first is what a first visit opens on.

import queens from "../../examples/queens.txt?raw";
import roster from "../../examples/roster.txt?raw";
import sudoku from "../../examples/sudoku.txt?raw";
import type { Work } from "./state";
import type { Choices, ViewName } from "./views";
import { say, type Words } from "./words";

export interface Example {
  title: Words;
  text: Words;
  view: ViewName;
  choices?: Choices;
  /** The other views that it serves as an example of. */
  also?: ViewName[];
}

const commented = ([english, french]: Words, text: string): Words => [`# ${english}\n${text}`, `# ${french}\n${text}`];
/** A shipped model without its comments, and narrow enough for a phone. */
const bare = (model: string): string =>
  model
    .replace(/^#.*\n/gm, "")
    .replace(/(\d), +(?=\d)/g, "$1,")
    .replace("[[", "[\n [")
    .replace(/ +/g, " ")
    .trim();

export const EXAMPLES: readonly [Example, ...Example[]] = [
  {
    title: ["A rainy day", "Un jour de pluie"],
    text: [
      "# If it rains (r), I take my umbrella (u).\n# I have not taken it. So it is not raining.\n(r → u) ∧ ¬u → ¬r",
      "# S'il pleut (p), je reste chez moi (r).\n# Je suis sorti : il ne pleut donc pas.\n(p → r) ∧ ¬r → ¬p",
    ],
    view: "table",
    choices: { columns: "on" },
    also: ["tree"],
  },
  {
    title: ["Knights and liars", "Sincères et menteurs"],
    text: [
      "# Knights tell the truth, and liars never do.\n# A variable is true for a knight.\n\n# A says: all three of us are liars.\na ↔ ¬a ∧ ¬b ∧ ¬c\n# B says: exactly one of us is a knight.\nb ↔ exactly(1, a, b, c)\n# C says: B is a liar and A is a knight.\nc ↔ ¬b ∧ a",
      "# Un sincère dit vrai, un menteur jamais.\n# Une variable est vraie pour un sincère.\n\n# A dit : nous mentons tous les trois.\na ↔ ¬a ∧ ¬b ∧ ¬c\n# B dit : un seul de nous est sincère.\nb ↔ exactement(1, a, b, c)\n# C dit : B ment et A est sincère.\nc ↔ ¬b ∧ a",
    ],
    view: "answer",
  },
  {
    title: ["A Karnaugh map", "Un tableau de Karnaugh"],
    text: commented(
      ["Four terms, of which two are needed.", "Quatre termes, dont deux suffisent."],
      "(¬b ∧ ¬d) ∨ (a ∧ b ∧ d)\n∨ (¬a ∧ b ∧ d) ∨ (a ∧ ¬b ∧ c ∧ ¬d)",
    ),
    view: "karnaugh",
    also: ["forms"],
  },
  {
    title: ["Quine’s tree", "L’arbre de Quine"],
    text: commented(
      ["Give p a value, simplify, and go on.", "On affecte p, on simplifie, et ainsi de suite."],
      "(p → q) ∧ (q → r) ∧ ¬r",
    ),
    view: "steps",
    choices: { method: "quine" },
  },
  {
    title: ["A 2-SAT graph", "Un graphe de 2-SAT"],
    text: commented(
      ["Each clause is two implications.", "Chaque clause donne deux implications."],
      "¬a ∨ b\n¬b ∨ ¬a\na ∨ c\n¬c ∨ a\n¬c ∨ d",
    ),
    view: "steps",
    choices: { method: "two-sat" },
    also: ["why"],
  },
  {
    title: ["A natural deduction", "Une déduction naturelle"],
    text: commented(["Contraposition.", "La contraposition."], "p → q ⊢ ¬q → ¬p"),
    view: "proof",
  },
  {
    title: ["Find the slip", "Trouver l’erreur"],
    text: commented(
      ["One of these steps is wrong.", "L'une de ces étapes est fausse."],
      "  ¬(p → (q ∧ r))\n≡ ¬(¬p ∨ (q ∧ r))\n≡ p ∧ ¬(q ∧ r)\n≡ p ∧ ¬q ∧ ¬r",
    ),
    view: "review",
  },
  {
    title: ["Sudoku", "Sudoku"],
    text: commented(
      ["s[r,c,d]: row r and column c hold the digit d.", "s[r,c,d] : la case (r, c) contient le chiffre d."],
      bare(sudoku),
    ),
    view: "answer",
  },
  {
    title: ["Eight queens", "Les huit reines"],
    text: commented(
      ["q[r,c]: a queen is in row r and column c.", "q[r,c] : une reine occupe la case (r, c)."],
      bare(queens),
    ),
    view: "models",
  },
  {
    title: ["A shift roster", "Un planning"],
    text: commented(
      ["works[p,d,s]: p takes the shift s on the day d.", "works[p,d,s] : p prend le poste s le jour d."],
      bare(roster),
    ),
    view: "best",
    choices: { explain: "on" },
  },
];

export function workOf({ text, view, choices = {} }: Example): Work {
  return { text: say(text), syntax: "course", view, choices };
}
