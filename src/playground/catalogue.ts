import { catalogEntries } from "../catalog/catalog.js";
import { make, part } from "./dom.js";

/** The searchable list of built-in files. The arrow keys move through it, so it is one stop for Tab. */
export function showCatalogue(onChoose: (text: string) => void): void {
  const [search, list] = [part<HTMLInputElement>("#search"), part("#entries")];
  const buttons = (): HTMLButtonElement[] => [...list.querySelectorAll("button")];

  const fill = (): void => {
    const entries = catalogEntries(search.value);
    const rows = entries.flatMap(({ name, title, family, text }, k) => [
      ...(family === entries[k - 1]?.family ? [] : [make("h2", {}, family)]),
      make(
        "button",
        { type: "button", tabIndex: k === 0 ? 0 : -1, onclick: () => onChoose(text) },
        title,
        make("small", {}, name),
      ),
    ]);
    list.replaceChildren(...(rows.length > 0 ? rows : ["No entry matches."]));
  };

  search.oninput = fill;
  part(".catalogue").onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && event.target === search) buttons()[0]?.click();
    if (!step) return;
    event.preventDefault();
    const stops = [search, ...buttons()];
    stops[stops.indexOf(event.target as HTMLButtonElement) + step]?.focus();
  };
  fill();
}
