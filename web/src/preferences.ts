// The language and the colours, which follow the browser until the user picks others.

import { find } from "./dom";
import { store, stored } from "./state";
import { language, say, speak, type Words, WORDS } from "./words";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
let theme = stored("theme");

const isDark = (): boolean => (theme ? theme === "dark" : prefersDark.matches);

function apply(): void {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  find("#theme").textContent = say(isDark() ? WORDS.light : WORDS.dark);
  const [lang, textContent] = language() === "fr" ? ["en", "English"] : ["fr", "Français"];
  Object.assign(find("#language"), { lang, textContent });
  for (const element of document.querySelectorAll<HTMLElement>("[data-say], [data-label]")) {
    const words = (WORDS as Record<string, Words>)[element.dataset.say ?? element.dataset.label ?? ""];
    if (words) element[element.dataset.say ? "textContent" : "ariaLabel"] = say(words);
  }
}

export function startPreferences(onLanguage: () => void): void {
  const wanted = stored("language") ?? navigator.languages.find((name) => /^(en|fr)\b/.test(name));
  speak(wanted?.startsWith("fr") ? "fr" : "en");
  prefersDark.onchange = apply;
  find("#theme").onclick = () => {
    store("theme", (theme = isDark() ? "light" : "dark"));
    apply();
  };
  find("#language").onclick = () => {
    speak(language() === "fr" ? "en" : "fr");
    store("language", language());
    apply();
    onLanguage();
  };
  apply();
}
