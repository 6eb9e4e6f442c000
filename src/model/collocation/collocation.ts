/** A steady problem for the method of collocations and least residuals. */
import type { Expr } from "../../algebra/expression.js";
import type { Rational } from "../../algebra/rational.js";
import type { Span } from "../../language/source.js";
import type { Heading } from "../heading.js";
import type { Axis, Jet } from "../jets.js";
import type { Interval } from "../problem.js";
import type { CollocationMethod } from "./method.js";

/** Σ coefficient·jet. */
export type Combination<Coefficient = number> = readonly { readonly jet: Jet; readonly coefficient: Coefficient }[];

/** An equation of the second order, which is collocated. */
export interface Collocated {
  /** Left minus right, with the parameters as symbols and without the source of a manufactured solution. */
  readonly typed: Expr;
  /** What must vanish, in the derivatives of the unknowns and the coordinates alone. */
  readonly residual: Expr;
  /** The unknown whose second derivatives it holds. */
  readonly unknown: string;
  /** The mean size of the coefficients of u_xx, u_yy and u_zz: 1/Re for a flow. */
  readonly diffusivity: number;
}

/** An equation such as u_x + v_y = 0, which every basis function satisfies. */
export interface Constraint {
  readonly terms: Combination<Rational>;
  readonly span: Span;
}

export interface SteadySystem {
  readonly axes: readonly Axis[];
  readonly unknowns: readonly string[];
  /** The unknowns without a second derivative, such as the pressure: one for each constraint. */
  readonly multipliers: readonly string[];
  readonly equations: readonly Collocated[];
  readonly constraints: readonly Constraint[];
}

/** Σ coefficient·jet = value, a function of the coordinates. */
export interface Condition {
  readonly terms: Combination;
  readonly value: Expr;
}

export interface Collocation extends SteadySystem, Heading {
  readonly method: CollocationMethod;
  readonly domain: readonly Interval[];
  /** For each axis the conditions at its low and its high end, or undefined if it is periodic. */
  readonly sides: readonly (readonly (readonly Condition[])[] | undefined)[];
  /** The multipliers that the problem fixes only up to a constant. */
  readonly floating: readonly string[];
  /** An estimate of the speed of convection, for the weights. */
  readonly speed: number;
  /** A factor on all rows of some unknowns. */
  readonly scales: ReadonlyMap<string, number>;
  /** One formula per unknown. */
  readonly exact?: readonly Expr[];
}

/** The unknowns that have a second derivative, and so the full degree. */
export function primaryUnknowns({ unknowns, multipliers }: Pick<SteadySystem, "unknowns" | "multipliers">): string[] {
  return unknowns.filter((name) => !multipliers.includes(name));
}

/** Whether an unknown is the component along an axis of a vector whose divergence is constrained. */
export function isAlong({ constraints }: SteadySystem, unknown: string, axis: string): boolean {
  return constraints.some(({ terms }) => terms.some(({ jet }) => jet.unknown === unknown && jet.variables[0] === axis));
}

/** Whether the default weights are those for a flow. A file that gives ξ gets the plain ones. */
export function hasFlowWeights({ constraints, method }: Pick<Collocation, "constraints" | "method">): boolean {
  return constraints.length > 0 && method.xi === undefined;
}
