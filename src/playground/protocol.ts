/** What the page and its workers say to each other. */
import type { Choice } from "../analysis/fourier/values.js";
import type { Frame } from "../solvers/solution.js";
import type { Session } from "./session.js";

/** Each task, with what it is asked and what it may answer, any number of times. */
export interface Tasks {
  report: { request: Session; reply: { readonly html: string } };
  verify: { request: Session; reply: { readonly html: string } };
  latex: { request: Session; reply: { readonly text: string } };
  code: { request: Session & { readonly lang: string }; reply: { readonly text: string } };
  /** First the sliders and the list of plots, then each plot. */
  plots: {
    request: Session;
    reply:
      | { readonly choices: readonly Choice[]; readonly kinds: readonly string[] }
      | { readonly kind: string; readonly svg?: string };
  };
  /** One plot for download, in the colours of paper. */
  file: { request: Session & { readonly kind: string }; reply: { readonly svg: string; readonly csv: string } };
  /** Starts a run, if the source has one to show. */
  start: { request: Session; reply: Frame };
  advance: { request: Record<string, never>; reply: Frame };
}

export type Task = keyof Tasks;

export interface Problem {
  readonly message: string;
  /** In the editor's text. */
  readonly place?: { readonly line: number; readonly start: number; readonly end: number };
}

export type Request = { [T in Task]: { readonly task: T; readonly request: Tasks[T]["request"] } }[Task];

export type Message = { readonly reply: unknown } | { readonly finished: true; readonly problem?: Problem };
