// The tabs of the views, and the choices of the one that is open.

import { button, find, make } from "./dom";
import { EXAMPLES, type Example } from "./gallery";
import type { Work } from "./state";
import { type Choice, CHOICES, chosen, type View, type ViewName, VIEWS } from "./views";
import { say, type Words, WORDS } from "./words";

export function optionsOf(values: Record<string, Words>, current: string): HTMLOptionElement[] {
  return Object.entries(values).map(([value, words]) =>
    make("option", { value, selected: value === current }, say(words)),
  );
}

export function showTabs(current: ViewName, select: (view: ViewName) => void): void {
  const names = Object.keys(VIEWS) as ViewName[];
  const choose = (name: ViewName): void => {
    select(name);
    find(`#tab-${name}`).focus();
  };
  const tabs = names.map((name, position) => {
    const onkeydown = (event: KeyboardEvent): void => {
      const target = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      choose(names.at(target % names.length) ?? name);
    };
    const [id, ariaSelected, tabIndex] = [`tab-${name}`, String(name === current), name === current ? 0 : -1];
    return make(
      "button",
      { id, role: "tab", ariaSelected, tabIndex, onkeydown, onclick: () => choose(name) },
      say(VIEWS[name].title),
    );
  });
  find("#tabs").replaceChildren(...tabs);
  find("#panel").setAttribute("aria-labelledby", `tab-${current}`);
}

export function showChoices(
  { view: name, choices }: Work,
  choose: (name: string, value: string) => void,
  open: (example: Example) => void,
): void {
  const view: View = VIEWS[name];
  const controls = (view.choices ?? []).map((key) => {
    const { label, values }: Choice = CHOICES[key];
    if (values) {
      const menu = make(
        "select",
        { onchange: () => choose(key, menu.value) },
        ...optionsOf(values, chosen(key, choices)),
      );
      return make("label", {}, `${say(label)} `, menu);
    }
    const box = make("input", { type: "checkbox", checked: chosen(key, choices) === "on" });
    box.onchange = () => choose(key, box.checked ? "on" : "");
    return make("label", {}, box, ` ${say(label)}`);
  });
  const example = EXAMPLES.find((it) => it.view === name || it.also?.includes(name));
  const offer = example && button(say(WORDS.example), () => open({ ...example, view: name }));
  find("#choices").replaceChildren(make("p", {}, say(view.hint), " ", offer), ...controls);
}
