/** A balance law with a shock-capturing method and a problem to run. All constants are written out. */
import type { Expr } from "../../algebra/expression.js";
import type { Span } from "../../language/source.js";
import type { Heading } from "../heading.js";
import type { TimeStepper } from "../integrator.js";
import type { Problem } from "../problem.js";
import type { FluxName } from "./method-names.js";
import type { Quantity, System } from "./system.js";

export const LIMITERS = ["minmod", "van-leer", "mc", "superbee"] as const;
/** A name, or a formula in r, the backward difference over the forward one. */
export type Limiter = (typeof LIMITERS)[number] | Expr;

interface WenoOptions {
  /** The linear weights; by default those of the highest order. */
  readonly weights?: readonly number[];
  readonly epsilon: number;
  readonly power: number;
}

export type Reconstruction =
  | { readonly kind: "constant" }
  | { readonly kind: "muscl"; readonly limiter: Limiter }
  /** With φ(x), the Lagrange–Bürmann flux: 1/2 gives way to φ(h/2)/φ(h), or with `tangent` to φ(h/2)/(h·φ′(0)). */
  | { readonly kind: "kappa"; readonly kappa: number; readonly phi?: Expr; readonly tangent: boolean }
  | ({ readonly kind: "weno-js"; readonly width: number } & WenoOptions)
  | ({ readonly kind: "weno-cu6-m2"; readonly chi: number; readonly bias: number } & WenoOptions);

export interface Reconstructed {
  readonly kind: "reconstructed";
  readonly reconstruction: Reconstruction;
  readonly flux: FluxName;
  /** The file names the flux. */
  readonly isFluxGiven: boolean;
}

export interface ChakravarthyOsher {
  readonly kind: "chakravarthy-osher";
  readonly phi: number;
  readonly beta: number;
  /** The width of the entropy fix. By default, how much the wave spreads across the face. */
  readonly delta?: number;
}

export interface HartenYee {
  readonly kind: "harten-yee";
  readonly limiter: Limiter;
  /** The width of the entropy fix. By default, how much the wave spreads across the face. */
  readonly delta?: number;
  /** The artificial compression of each field, from the slowest. */
  readonly omega: readonly number[];
  /** The form in the paper of Schacht, Vorozhtsov, Voevodin and Ostapenko. */
  readonly printed: boolean;
  /** The term −(dt/dx)·λ², which makes a forward Euler step second order. */
  readonly correction: boolean;
}

export interface Ostapenko {
  readonly kind: "ostapenko";
  readonly kappa1: number;
  readonly kappa2: number;
  /** The least pressure, that of a cavity. */
  readonly floor?: number;
}

export type FluxMethod = Reconstructed | ChakravarthyOsher | HartenYee;

export interface ConservationMethod {
  readonly name: string;
  readonly space: FluxMethod | Ostapenko;
  readonly integrator: TimeStepper;
  /** The usual grid, by axis. `--cells` keeps its proportions. */
  readonly cells?: readonly number[];
  /** The run ends after this many steps. */
  readonly steps?: number;
  /** The run ends when max |U_t| is below the tolerance. `direct` gets there by Newton's method. */
  readonly steady?: { readonly tolerance: number; readonly direct: boolean };
  /** A step that loses positivity is repeated with first-order fluxes round the cells at fault. */
  readonly fallback: boolean;
  readonly span: Span;
}

/** A quantity that is followed in time: at a point, or else its mean over the domain. */
export interface Recording extends Quantity {
  readonly point?: readonly number[];
  /** It holds no unknown, as a time in other units. Only its last value is of interest. */
  readonly isGiven: boolean;
}

export interface Conservation extends Heading {
  readonly system: System;
  readonly method: ConservationMethod;
  readonly problem: Problem;
  /** Each unknown at t = 0; undefined if the file does not say. */
  readonly start?: readonly Expr[];
  readonly recordings: readonly Recording[];
  /** The value of each name in `let` that is a number. */
  readonly constants: ReadonlyMap<string, number>;
}
