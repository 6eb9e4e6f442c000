import type { Expr } from "../../algebra/expression.js";
import type { Rational } from "../../algebra/rational.js";
import type { Context } from "../../language/context.js";
import type { Continuous } from "../continuous.js";
import type { Equation } from "../equation.js";
import type { Group } from "../groups.js";
import type { Heading } from "../heading.js";
import type { TimeStepper } from "../integrator.js";
import type { Axis } from "../jets.js";
import type { Parameters } from "../parameters.js";

/** One array of values: a typed name on one sub-lattice. Grid values refer to it by `id`. */
export interface Field {
  /** Unique in the scheme and fit to be an identifier: `u`, `u_mid`, `u_k1`. */
  readonly id: string;
  /** The name as typed. */
  readonly name: string;
  /**
   * A `state` is carried from step to step (or, in a steady scheme, solved for). A `stage` is computed from the
   * others within one step: a predictor, a flux, a compact derivative, the result of an operator. An `input` is given.
   */
  readonly role: "state" | "stage" | "input";
  /** The unknown of the continuous problem whose values it holds. */
  readonly unknown?: string;
  /** It is the one field that stands for its unknown in modified equations and error norms. */
  readonly primary: boolean;
  /** Where its points lie in the cell: the fractional part, per axis, that all its offsets share. */
  readonly position: readonly Rational[];
  /** Its time levels, oldest first and `stride` apart; a step computes the last. One for a stage; none without levels. */
  readonly levels: readonly Rational[];
}

export interface SchemeEquation extends Equation {
  /** The field that it is counted as the equation for. Coupled equations are matched to fields in some valid way. */
  readonly defines: string;
}

/** Equations on a grid, each holding for every point j. The symbols x, y, z and t are the coordinates of point j at level n. */
export interface Discretization {
  /** `semi-discrete` has grid values with a `rate`; `operator` and `steady` do not evolve. */
  readonly form: "discrete" | "semi-discrete" | "operator" | "steady";
  readonly fields: readonly Field[];
  /** One per field that is no input. */
  readonly equations: readonly SchemeEquation[];
  /** The number of time steps `dt` that one application advances. */
  readonly stride: number;
}

export interface Scheme extends Heading, Discretization {
  readonly axes: readonly Axis[];
  readonly indexLetters: readonly string[];
  readonly continuous: Continuous;
  readonly parameters: Parameters;
  /** The dimensionless groups: those of `let`, then those found in the continuous problem. */
  readonly groups: readonly Group[];
  /** With `time:`, the integrator and the equations that it was applied to. */
  readonly time?: { readonly stepper: TimeStepper; readonly semiDiscrete: Discretization };
  /**
   * For a scheme typed with node positions `x[j]`: its equations with each position as a call of `meshFunction`.
   * The main equations are those of the even grid.
   */
  readonly uneven?: Discretization;
  /** The equations as typed, what was inferred to read them, and the context in which to parse the other entries. */
  readonly reading: {
    readonly equations: readonly Equation[];
    readonly notes: readonly string[];
    readonly context: Context;
  };
}

/** The name of the arbitrary function that takes the even grid to the uneven one. */
export function meshFunction(axis: Axis): string {
  return `#${axis}`;
}

/** Equations that are solved together within a step. */
export interface Block {
  readonly fields: readonly Field[];
  readonly equations: readonly SchemeEquation[];
  /** For an explicit block: the one grid value that it computes, and the formula. */
  readonly explicit?: { readonly target: Extract<Expr, { kind: "grid" }>; readonly value: Expr };
}
