import type { Choice } from "../analysis/fourier/values.js";
import { formulaText } from "../report/inline.js";
import { make, part } from "./dom.js";

const POSITIONS = 100;

let shown = "";

/** One slider for each free parameter, with a box for an exact value. Unchanged sliders stay, so that a drag goes on. */
export function showSliders(
  choices: readonly Choice[],
  values: Readonly<Record<string, string>>,
  onMove: (name: string, value: string) => void,
): void {
  const holder = part("#sliders");
  if (shown !== JSON.stringify(choices))
    holder.replaceChildren(...choices.flatMap((choice, k) => rowFor(choice, `slider-${k}`, onMove)));
  shown = JSON.stringify(choices);
  for (const [k, { name, value }] of choices.entries()) {
    const text = Object.hasOwn(values, name) ? values[name] : `${value}`;
    for (const input of [part<HTMLInputElement>(`#slider-${k}`), part<HTMLInputElement>(`#slider-${k}-value`)]) {
      if (input !== document.activeElement && (input.type === "text" || Number.isFinite(Number(text))))
        input.value = text;
    }
  }
}

function rowFor({ name, min, max }: Choice, id: string, onMove: (name: string, value: string) => void): HTMLElement[] {
  const step = 10 ** Math.floor(Math.log10((max - min) / POSITIONS));
  const slider = make("input", { type: "range", id, min: `${min}`, max: `${max}`, step: `${step}` });
  const box = make("input", { type: "text", id: `${id}-value`, ariaLabel: `Value of ${name}` });
  slider.oninput = () => {
    box.value = slider.value;
    onMove(name, slider.value);
  };
  box.onchange = () => onMove(name, box.value);
  return [make("label", { htmlFor: id }, formulaText(name)), slider, box];
}
