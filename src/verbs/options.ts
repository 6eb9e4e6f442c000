import type { Progress } from "../solvers/solution.js";

/** The text of a `.scheme` file, a catalogue name, or a text with the name that errors should give it. */
export type SchemeSource = string | { readonly text: string; readonly name?: string };

/** An exact value: a string is read as an expression, and a number as the decimal that it prints as. */
export type Value = string | number;

export interface CommonOptions {
  /** Values of parameters, steps and dimensionless groups. */
  readonly set?: Readonly<Record<string, Value>>;
  /** Replaces the source's `pde` entry. */
  readonly pde?: string;
  /** Replaces the source's `scheme` entry. */
  readonly scheme?: string;
  /** In seconds. By default 100, and none for `verify`, `run` and a plot that needs a run. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  /** Gives the content of a file that the source names, or undefined if there is none. Without it, only catalogue names resolve. */
  readonly readFile?: (path: string, from: string) => Uint8Array | undefined;
}

export interface DeriveOptions extends CommonOptions {
  /** Keep terms with up to this many space derivatives. By default, the first two that the scheme adds. */
  readonly derivatives?: number;
}

export interface AnalyzeOptions extends DeriveOptions {
  /** The wavenumber times the step, one per axis, at which to give amplitude and speeds. */
  readonly wavenumber?: Value | readonly Value[];
}

export interface VerifyOptions extends CommonOptions {
  /** The grids of the refinement study, in cells per direction. */
  readonly cells?: readonly number[];
  readonly onProgress?: Progress;
}

export interface PlotOptions extends Omit<VerifyOptions, "set"> {
  /** Which plot; by default the first that the source has. */
  readonly kind?: string;
  /** A list of values draws one curve for each. */
  readonly set?: Readonly<Record<string, Value | readonly Value[]>>;
}

export interface GenerateOptions extends CommonOptions {
  readonly lang: string;
  /** A whole program that solves the source's problem, instead of the operator alone. */
  readonly main?: boolean;
  readonly cells?: number;
}

export interface RunOptions extends CommonOptions {
  /** Per direction. */
  readonly cells?: number;
  /** The point at which to report the unknowns, by coordinate. */
  readonly at?: Readonly<Record<string, Value>>;
  readonly onProgress?: Progress;
}

export interface DesignOptions extends CommonOptions {
  /** Search numerically from this many starting points, with no exact attempt. */
  readonly search?: number;
}

export interface WenoOptions extends Pick<CommonOptions, "timeLimit" | "signal"> {
  /** The order of the WENO reconstruction whose candidates, linear weights and indicators are wanted. */
  readonly weno: number;
}

export interface WeightsOptions extends Pick<CommonOptions, "timeLimit" | "signal"> {
  /** Which derivative, taken at 0; 0 interpolates. */
  readonly derivative: number;
  /** The points that carry values: a list, or text such as `"-1, 0, 1/2"` or `"-3..3"`. */
  readonly at: Value | readonly Value[];
  /** The points that carry the derivative, for a compact formula. */
  readonly compact?: Value | readonly Value[];
}
