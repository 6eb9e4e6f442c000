/** `paper` is black on white. `page` takes its ink from the page around it and has no background, for light and dark. */
export type ThemeName = "paper" | "page";

export interface Theme {
  readonly ink?: string;
  readonly background?: string;
  readonly font: string;
  readonly grey: string;
  /** After Okabe and Ito's palette for colour-blind readers. */
  readonly colours: readonly string[];
}

export const THEMES: Readonly<Record<ThemeName, Theme>> = {
  paper: {
    ink: "#1a1a1a",
    background: "#ffffff",
    font: "'DejaVu Sans', Verdana, sans-serif",
    grey: "#757575",
    colours: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5b3f9e"],
  },
  page: {
    font: "system-ui, sans-serif",
    grey: "#888d94",
    colours: ["#2b88cf", "#e0661a", "#0fa37a", "#cc79a7", "#d49a06", "#56b4e9", "#8d78d6"],
  },
};

/** The k-th of a list that starts again at its end. */
export function cyclic<T>(choices: readonly T[], k: number): T {
  return choices[k % choices.length];
}
