// Zooming a picture, and paging a long table.

import { button, make } from "../dom";
import { say, WORDS } from "../words";

/** The page's text is this much larger than that of a picture. */
const TEXT_SCALE = 1.2;
const ZOOM = 1.4;
const ROWS_PER_PAGE = 64;

export function addZoom(figure: HTMLElement): void {
  const picture = figure.querySelector("svg");
  if (!picture) return;
  const frame = make("div", {
    className: "frame",
    tabIndex: 0,
    role: "group",
    ariaLabel: picture.firstElementChild?.textContent,
  });
  picture.replaceWith(frame);
  frame.append(picture);
  figure.style.setProperty("--natural", `${String(picture.viewBox.baseVal.width * TEXT_SCALE)}px`);
  const zoom = (factor: number): void => {
    const [before, natural] = [picture.getBoundingClientRect().width, picture.viewBox.baseVal.width];
    const after = Math.min(Math.max(before * factor, Math.min(natural, frame.clientWidth) / 3), natural * 4);
    const middle = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    figure.classList.add("zoomed");
    figure.style.setProperty("--width", `${String(after)}px`);
    frame.scrollLeft = middle * frame.scrollWidth - frame.clientWidth / 2;
  };
  const buttons = [
    button("−", () => zoom(1 / ZOOM), say(WORDS.zoomOut)),
    button("+", () => zoom(ZOOM), say(WORDS.zoomIn)),
    button(say(WORDS.fit), () => figure.classList.remove("zoomed")),
  ];
  figure.prepend(make("div", { className: "controls zoom" }, ...buttons));
}

/** The rows of the other pages stay in the table, unseen, so that all of them print. */
export function addPages(frame: HTMLElement, number: number): void {
  Object.assign(frame, { tabIndex: 0, role: "group", ariaLabel: say(WORDS.table, number) });
  const rows = frame.querySelector("tbody")?.rows;
  if (!rows || rows.length <= ROWS_PER_PAGE) return;
  const [place, count] = [make("span", { ariaLive: "polite" }), rows.length];
  let start = 0;
  const mark = (isShown: boolean): void => {
    for (let row = start; row < start + ROWS_PER_PAGE; row++) rows[row]?.classList.toggle("shown", isShown);
  };
  const turn = (pages: number): void => {
    mark(false);
    const all = Math.ceil(count / ROWS_PER_PAGE);
    start = ((start / ROWS_PER_PAGE + pages + all) % all) * ROWS_PER_PAGE;
    mark(true);
    place.textContent = say(WORDS.rows, start + 1, Math.min(start + ROWS_PER_PAGE, count), count);
  };
  turn(0);
  frame.classList.add("paged");
  const [back, next] = [
    button("←", () => turn(-1), say(WORDS.previousRows)),
    button("→", () => turn(1), say(WORDS.nextRows)),
  ];
  frame.before(make("div", { className: "controls pages" }, back, place, next));
}
