/** A problem for `method: bicompact`. Its formulas are in x, y, z and t alone. */
import type { Expr } from "../../algebra/expression.js";
import type { Heading } from "../heading.js";
import type { Integrator } from "../integrators/read-integrator.js";
import type { Interval, StepRule } from "../problem.js";

/** u_t + Σ (velocity·u_d − diffusivity·u_dd) + absorption·u = source, without u_t if it is steady. */
export interface LinearEquation {
  readonly family: "transport" | "convection-diffusion";
  /** Formulas in x are allowed in one dimension, with diffusion. */
  readonly velocity: readonly Expr[];
  /** One per axis. A variable one stands inside the derivative: (ν·u_x)_x. */
  readonly diffusivity: readonly Expr[];
  readonly absorption: Expr;
  readonly source: Expr;
}

/** u_t + Σ f_d(u)_d = 0. */
export interface ScalarLaw {
  readonly family: "conservation-law";
  readonly fluxes: readonly Expr[];
}

/** v_t + (v·∇)v + ∇p = viscosity·Δv + force and ∇·v = 0. */
export interface IncompressibleFlow {
  readonly family: "navier-stokes";
  readonly viscosity: number;
  readonly force: readonly Expr[];
}

export type BicompactEquation = LinearEquation | ScalarLaw | IncompressibleFlow;

/** value·u + slope·u_d = data, on a face across the axis d. */
export interface FaceCondition {
  readonly value: number;
  readonly slope: number;
  readonly data: Expr;
}

export interface MeshAxis extends Interval {
  readonly periodic: boolean;
  /** Takes [0, 1] to the interval, and even steps to the nodes. Absent on a uniform mesh. */
  readonly stretch?: (share: number) => number;
  /** The number of cells, where the nodes are listed. */
  readonly cells?: number;
  /** At the low and the high end; none where it is periodic or the flow leaves. */
  readonly faces: readonly (FaceCondition | undefined)[];
}

export const SOLVERS = ["marching", "factorised", "fourier"] as const;
export type SolverName = (typeof SOLVERS)[number];

export interface BicompactMethod {
  readonly solver: SolverName;
  readonly tolerance?: number;
  /** The most iterations for one system. */
  readonly iterations: number;
  readonly threads: number;
  /** The constant C₁ of the limiter; 0 turns it off. */
  readonly limiter: number;
  /** δ: by how much the split fluxes keep their speeds from zero. */
  readonly margin: number;
  /** θ: the step in pseudo-time of the iteration for the pressure. */
  readonly relaxation?: number;
  readonly cells?: number;
}

export interface Evolution {
  readonly until?: number;
  readonly step?: StepRule & { readonly meaning: Expr };
  /** Absent where the splitting fixes the steps in time. */
  readonly integrator?: Integrator;
}

export interface Bicompact<Equation extends BicompactEquation = BicompactEquation> extends Heading {
  readonly equation: Equation;
  /** For a flow, the velocities along the axes and then the pressure. */
  readonly unknowns: readonly string[];
  readonly axes: readonly MeshAxis[];
  readonly method: BicompactMethod;
  readonly initial: ReadonlyMap<string, Expr>;
  readonly exact?: ReadonlyMap<string, Expr>;
  /** Absent in a steady problem. */
  readonly evolution?: Evolution;
}

export function isLinear(equation: BicompactEquation): equation is LinearEquation {
  return equation.family === "transport" || equation.family === "convection-diffusion";
}
