import type { Figure } from "./figure.js";

/**
 * A report as plain data, built from a result alone. Text, LaTeX, HTML and the playground all render it,
 * so a new kind of result needs one function that returns a `Report` and nothing in the front ends.
 */
export interface Report {
  readonly title: string;
  readonly subtitle?: string;
  readonly blocks: readonly Block[];
}

/** Mathematics in the notation of the JSON results: `-a*u_x + dx^2*(1 - nu^2)/6*u_xxx`, `0 <= nu <= 1`, `u[j+1,n]`. */
export interface Formula {
  readonly math: string;
}

/** Running text with formulas in it. Strings are always text, never markup. */
export type Inline = string | Formula | readonly (string | Formula)[];

export type Tone = "good" | "bad" | "caution";

export interface Fact {
  readonly label: string;
  readonly value: Inline;
  readonly tone?: Tone;
  /** How it is known: proved, enclosed, sampled, measured. */
  readonly basis?: string;
}

export type Block = { readonly heading?: string } & (
  | { readonly type: "facts"; readonly facts: readonly Fact[] }
  /** Displayed equations. `continues` ends each with "+ …". */
  | { readonly type: "equations"; readonly equations: readonly string[]; readonly continues?: boolean }
  | { readonly type: "table"; readonly columns: readonly Inline[]; readonly rows: readonly (readonly Inline[])[] }
  | { readonly type: "notes"; readonly notes: readonly Inline[]; readonly tone?: Tone }
  /** Text output draws a stencil and leaves charts out. */
  | { readonly type: "figure"; readonly figure: Figure }
);

export function math(formula: string): Formula {
  return { math: formula };
}
