/** What `analyze` says about the boundaries of a scheme. */

export interface Closure {
  /** `x = 0`. */
  readonly place: string;
  /** A word, or the conditions or the row as typed. */
  readonly text: string;
  /** How the points at and beyond the boundary get their values. */
  readonly method: "value" | "ghost values" | "one-sided differences" | "extrapolation" | "known solution" | "row";
  /** The highest order of convergence that it allows; null if it adds no error. Absent if it was not found. */
  readonly order?: number | null;
  /** For a row that is a boundary condition in disguise: the expression that it sets to zero. */
  readonly imposes?: string;
}

/** The eigenvalues of one step, or of a semi-discrete operator, with the closures, on one small grid. */
export interface Spectrum {
  readonly basis: "sampled";
  readonly cells: number;
  /** For a step: its length, and the largest modulus. */
  readonly dt?: number;
  readonly radius?: number;
  /** The largest growth rate per unit time: log(radius)/dt, or the largest real part. */
  readonly growthRate: number;
  /** `spurious` growth is on the scale of the grid, or speeds up as it is refined. `smooth` growth may be the equation's own. */
  readonly growth: "none" | "smooth" | "spurious";
  /** Where the mode that grows is largest, by coordinate. */
  readonly peak?: Readonly<Record<string, number>>;
  /** The step is nonlinear, and was linearised about the initial values. */
  readonly linearized: boolean;
}

export interface BoundaryAnalysis {
  readonly closures: readonly Closure[];
  readonly spectrum?: Spectrum;
  /** Why a scheme that evolves has no spectrum. */
  readonly noSpectrum?: string;
}
