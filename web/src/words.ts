// The page's own words. Those of the results come from the commands.

export type Language = "en" | "fr";
export type Words = readonly [english: string, french: string];

let current: Language = "en";

export const language = (): Language => current;

export function speak(language: Language): void {
  document.documentElement.lang = current = language;
}

/** The words in the page's language, with a value in place of each `{}`. */
export function say(words: Words, ...values: (string | number)[]): string {
  return words[current === "fr" ? 1 : 0].replaceAll("{}", () => values.shift()?.toLocaleString(current) ?? "");
}

export const WORDS = {
  tagline: ["Propositional logic, with the working shown", "La logique propositionnelle, pas à pas"],
  share: ["Copy a link", "Copier un lien"],
  print: ["Print", "Imprimer"],
  dark: ["Dark", "Sombre"],
  light: ["Light", "Clair"],
  input: ["Your formulas", "Vos formules"],
  placeholder: ["Type a formula, such as p -> q", "Tapez une formule, comme p -> q"],
  syntax: ["Notation", "Notation"],
  signs: ["Signs to insert", "Symboles à insérer"],
  readAs: ["Read as", "Lecture"],
  readIn: ["Use the notation “{}”", "Passer à la notation « {} »"],
  line: ["Line {}: ", "Ligne {} : "],
  gallery: ["Examples", "Exemples"],
  example: ["See an example", "Voir un exemple"],
  earlier: ["Your earlier texts", "Vos textes précédents"],
  open: ["Open a file", "Ouvrir un fichier"],
  drop: [
    "or drop it here: formulas, DIMACS, WCNF, OPB, or a model’s JSON data.",
    "ou déposez-le ici : formules, DIMACS, WCNF, OPB ou données JSON.",
  ],
  remove: ["Remove", "Retirer"],
  unreadable: ["The file could not be read.", "Le fichier n’a pas pu être lu."],
  unsaved: [
    "This browser cannot keep your work: a reload would lose it.",
    "Ce navigateur ne peut pas conserver votre travail : un rechargement le perdrait.",
  ],
  results: ["Results", "Résultats"],
  empty: ["Type a formula, or pick an example.", "Tapez une formule, ou choisissez un exemple."],
  mistaken: [
    "The results come back once the text can be read.",
    "Les résultats reviendront dès que le texte sera lisible.",
  ],
  working: ["Working", "Calcul en cours"],
  verifying: ["Checking the answer", "Vérification de la réponse"],
  conflicts: ["{} conflicts", "{} conflits"],
  cost: ["best so far {}", "meilleur trouvé {}"],
  bound: ["bound {}", "borne {}"],
  stop: ["Stop", "Arrêter"],
  stopped: ["Stopped.", "Calcul arrêté."],
  again: ["Start again", "Relancer"],
  exceeded: ["This result is too large for the page.", "Ce résultat est trop grand pour la page."],
  memory: [
    "The browser has run out of memory. Try a smaller input.",
    "Le navigateur manque de mémoire. Essayez une entrée plus petite.",
  ],
  failed: ["Something has gone wrong: {}", "Une erreur est survenue : {}"],
  export: ["Copy or download", "Copier ou télécharger"],
  copy: ["Copy", "Copier"],
  download: ["Download", "Télécharger"],
  text: ["Text", "Texte"],
  copied: ["Copied.", "Copié."],
  byHand: ["Copy this text:", "Copiez ce texte :"],
  noPicture: [
    "This browser cannot copy a picture. Download it instead.",
    "Ce navigateur ne peut pas copier d’image. Téléchargez-la.",
  ],
  linked: [
    "The link is copied. It holds your text and this view.",
    "Le lien est copié. Il contient votre texte et cette vue.",
  ],
  noLink: ["A link cannot hold a DIMACS file.", "Un lien ne peut pas contenir un fichier DIMACS."],
  newerLink: [
    "This link was made by a newer version of Verdict.",
    "Ce lien vient d’une version plus récente de Verdict.",
  ],
  asText: ["The same as text", "La même chose en texte"],
  zoomIn: ["Zoom in", "Agrandir"],
  zoomOut: ["Zoom out", "Réduire"],
  fit: ["Fit", "Ajuster"],
  walk: ["Step by step", "Pas à pas"],
  back: ["Previous step", "Étape précédente"],
  next: ["Next step", "Étape suivante"],
  all: ["Show all", "Tout afficher"],
  step: ["Step {} of {}", "Étape {} sur {}"],
  rows: ["Rows {} to {} of {}", "Lignes {} à {} sur {}"],
  previousRows: ["Previous rows", "Lignes précédentes"],
  nextRows: ["Next rows", "Lignes suivantes"],
  table: ["Table {}", "Tableau {}"],
  private: [
    "Everything is computed in your browser, and nothing is sent anywhere.",
    "Tout est calculé dans votre navigateur, et rien n’en sort.",
  ],
  offline: [
    "Get this page as one file, to use offline.",
    "Télécharger cette page en un seul fichier, utilisable hors ligne.",
  ],
} as const satisfies Record<string, Words>;

export const SYNTAXES: Record<string, Words> = {
  course: ["Course", "Cours"],
  standard: ["Standard", "Standard"],
  code: ["Code", "Code"],
  algebra: ["Boolean algebra", "Algèbre de Boole"],
  limboole: ["Limboole", "Limboole"],
};
