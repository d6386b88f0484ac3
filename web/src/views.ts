// What a student may want to know, and the commands that answer it.

import type { Words } from "./words";

/** What `echo` says of an input. */
export type Kind = "formulas" | "sequent" | "grids" | "aims" | "clauses" | "linear";

export interface Section {
  title?: Words;
  command: string;
  options: string[];
  /** After so long, it shows what it has. */
  seconds?: number;
  /** Whether its table is the result, and so worth having as CSV. */
  hasCsv?: boolean;
  /** Whether it has an answer in the SAT Competition's form. */
  hasDimacs?: boolean;
  /** Whether a lone picture goes first, to stay in sight while the steps are walked. */
  leadsWithPicture?: boolean;
}

/** A menu, whose first value is the default, or else a switch that is off by default. */
export interface Choice {
  label: Words;
  values?: Record<string, Words>;
}

export type Choices = Record<string, string>;

export interface View {
  title: Words;
  hint: Words;
  choices?: (keyof typeof CHOICES)[];
  /** Whether its input is a student's work, and not formulas. */
  readsWork?: boolean;
  sections(kind: Kind, choices: Choices): Section[];
}

const same = (name: string): Words => [name, name];

// The keys of these two tables, and of the menus, are in links and drafts. Add to them, and never rename one.

export const CHOICES = {
  explain: { label: ["Explain", "Expliquer"] },
  columns: { label: ["A column for each subformula", "Une colonne par sous-formule"] },
  method: {
    label: ["Method", "Méthode"],
    values: {
      auto: ["The simplest", "La plus simple"],
      quine: ["Quine’s tree", "Arbre de Quine"],
      "two-sat": ["2-SAT graph", "Graphe de 2-SAT"],
      unit: ["Unit clauses", "Clauses unitaires"],
      horn: ["Horn clauses", "Clauses de Horn"],
      resolution: ["Resolution", "Résolution"],
      "brute-force": ["Brute force", "Force brute"],
      backtrack: ["Backtracking", "Retour sur trace"],
      dpll: same("DPLL"),
      cdcl: same("CDCL"),
    },
  },
  form: {
    label: ["Form", "Forme"],
    values: {
      usual: ["The usual ones", "Les formes usuelles"],
      minimal: ["Minimal", "Minimales"],
      canonical: ["Canonical", "Canoniques"],
      laws: ["Simplified by laws", "Simplifiée par les lois"],
      single: ["Nand or nor alone", "Non-et ou non-ou seul"],
    },
  },
  system: {
    label: ["System", "Système"],
    values: { natural: ["Natural deduction", "Déduction naturelle"], resolution: ["Resolution", "Résolution"] },
  },
  layout: {
    label: ["As", "En"],
    values: { tree: ["a tree", "arbre"], lines: ["numbered lines", "lignes numérotées"] },
  },
  patience: {
    label: ["Search for", "Chercher pendant"],
    values: {
      short: ["10 seconds", "10 secondes"],
      long: ["2 minutes", "2 minutes"],
      endless: ["as long as it takes", "le temps qu’il faut"],
    },
  },
} as const satisfies Record<string, Choice>;

/** A menu's value, or its default if the stored one is unknown. */
export function chosen(name: keyof typeof CHOICES, choices: Choices): string {
  const values = Object.keys((CHOICES[name] as Choice).values ?? { "": "", on: "" });
  return values.find((value) => value === choices[name]) ?? values[0] ?? "";
}

const explained = (choices: Choices): string[] => (chosen("explain", choices) ? ["--explain"] : []);

const CNF: Words = ["Conjunctive normal form", "Forme normale conjonctive"];
const DNF: Words = ["Disjunctive normal form", "Forme normale disjonctive"];
const convert = (title: Words, ...options: string[]): Section => ({ title, command: "convert", options });
const FORMS: Record<string, Section[]> = {
  usual: [
    convert(["Negation normal form", "Forme normale négative"], "--to=nnf"),
    convert(CNF, "--to=cnf"),
    convert(DNF, "--to=dnf"),
  ],
  minimal: [convert(DNF, "--to=dnf", "--minimal"), convert(CNF, "--to=cnf", "--minimal")],
  canonical: [convert(DNF, "--to=dnf", "--canonical"), convert(CNF, "--to=cnf", "--canonical")],
  laws: [{ command: "simplify", options: ["--laws"] }],
  single: [
    convert(["With nand alone", "Avec le seul non-et"], "--to=nand"),
    convert(["With nor alone", "Avec le seul non-ou"], "--to=nor"),
  ],
};

const BEST: Words = ["Best model", "Meilleur modèle"];

function best(kind: Kind, choices: Choices): Section {
  const isForSolvers = kind === "clauses" || kind === "linear";
  const seconds = { short: 10, long: 120 }[chosen("patience", choices)];
  const options = [...(isForSolvers ? ["--no-witness"] : []), ...explained(choices)];
  return { command: "optimize", options, seconds, hasCsv: !isForSolvers, hasDimacs: isForSolvers };
}

export const VIEWS = {
  answer: {
    title: ["Is it true?", "Est-ce vrai ?"],
    hint: ["Whether some valuation makes it true, and whether all do.", "Une valuation la rend-elle vraie ? Toutes ?"],
    sections(kind) {
      const solve: Section = { title: ["Can it be true?", "Peut-elle être vraie ?"], command: "solve", options: [] };
      const valid: Section = {
        title: ["Is it always true?", "Est-elle toujours vraie ?"],
        command: "valid",
        options: [],
      };
      return {
        formulas: [solve, valid],
        sequent: [{ ...valid, title: ["Does the conclusion follow?", "La conclusion s’ensuit-elle ?"] as const }],
        grids: [solve],
        aims: [{ ...best(kind, {}), title: BEST }],
        linear: [{ ...best(kind, {}), title: BEST }],
        clauses: [{ ...solve, options: ["--verify", "--no-witness"], hasDimacs: true }],
      }[kind];
    },
  },
  table: {
    title: ["Truth table", "Table de vérité"],
    hint: ["The value under each valuation.", "La valeur pour chaque valuation."],
    choices: ["columns", "explain"],
    sections(_, choices) {
      const columns = chosen("columns", choices) ? ["--steps"] : [];
      return [{ command: "table", options: [...columns, ...explained(choices)], hasCsv: true }];
    },
  },
  tree: {
    title: ["Syntax tree", "Arbre syntaxique"],
    hint: ["How the formula is built.", "La construction de la formule."],
    choices: ["explain"],
    sections: (_, choices) => [{ command: "tree", options: explained(choices) }],
  },
  forms: {
    title: ["Normal forms", "Formes normales"],
    hint: ["Equivalent ways to write it.", "Des écritures équivalentes."],
    choices: ["form", "explain"],
    sections: (_, choices) =>
      (FORMS[chosen("form", choices)] ?? []).map((it) => ({ ...it, options: [...it.options, ...explained(choices)] })),
  },
  karnaugh: {
    title: ["Karnaugh map", "Tableau de Karnaugh"],
    hint: [
      "The groups of a minimal form, for up to six variables.",
      "Les groupes d’une forme minimale, jusqu’à six variables.",
    ],
    choices: ["explain"],
    sections: (_, choices) => [{ command: "table", options: ["--karnaugh", ...explained(choices)], hasCsv: true }],
  },
  steps: {
    title: ["Solve by hand", "Résoudre à la main"],
    hint: ["A method of the course, with each of its steps.", "Une méthode du cours, avec chacune de ses étapes."],
    choices: ["method"],
    sections: (kind, choices) => [
      {
        command: kind === "sequent" ? "valid" : "solve",
        options: ["--explain", `--method=${chosen("method", choices)}`],
        leadsWithPicture: true,
      },
    ],
  },
  proof: {
    title: ["Proof", "Preuve"],
    hint: ["Of a formula, or of a sequent such as p, p → q ⊢ q.", "D’une formule, ou d’un séquent comme p, p → q ⊢ q."],
    choices: ["system", "layout", "explain"],
    sections(_, choices) {
      const options = [`--system=${chosen("system", choices)}`, `--layout=${chosen("layout", choices)}`];
      return [
        {
          command: "prove",
          options: [...options, ...explained(choices)],
          hasCsv: chosen("layout", choices) === "lines",
        },
      ];
    },
  },
  review: {
    title: ["Check my work", "Corriger mon travail"],
    hint: [
      "Write a calculation A ≡ B ≡ C, or a proof with one sequent a line: 3. Γ ⊢ q by →e 1, 2.",
      "Écrivez un calcul A ≡ B ≡ C, ou une preuve à raison d’un séquent par ligne : 3. Γ ⊢ q par →e 1, 2.",
    ],
    choices: ["explain"],
    readsWork: true,
    sections: (_, choices) => [{ command: "review", options: explained(choices), hasCsv: true }],
  },
  models: {
    title: ["Models", "Modèles"],
    hint: ["The valuations that make it true.", "Les valuations qui la rendent vraie."],
    sections: (kind) => [
      { title: ["How many?", "Combien ?"], command: "count", options: [] },
      kind === "grids"
        ? {
            title: ["The first ones, up to 6", "Les premiers, 6 au plus"],
            command: "models",
            options: ["--limit=6"],
            hasCsv: true,
          }
        : {
            title: ["The first ones, up to 64", "Les premiers, 64 au plus"],
            command: "models",
            options: ["--limit=64"],
            hasCsv: true,
          },
    ],
  },
  best: {
    title: BEST,
    hint: [
      "By lines such as: prefer p weight 3, or: minimize sum(2 * p, q).",
      "D’après des lignes comme : préférer p poids 3, ou : minimiser somme(2 * p, q).",
    ],
    choices: ["patience", "explain"],
    sections: (kind, choices) => [best(kind, choices)],
  },
  why: {
    title: ["Why not?", "Pourquoi pas ?"],
    hint: ["If there is no model, the formulas that are to blame.", "S’il n’y a pas de modèle, les formules en cause."],
    sections: () => [{ command: "core", options: [] }],
  },
} as const satisfies Record<string, View>;

export type ViewName = keyof typeof VIEWS;
