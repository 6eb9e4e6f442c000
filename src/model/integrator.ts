import type { Matrix } from "../algebra/matrix.js";
import type { RationalFunction } from "../algebra/rational-function.js";

/** kᵢ = f(t + cᵢ·dt, y + dt·Σ aᵢⱼ·kⱼ), then y + dt·Σ bᵢ·kᵢ. */
export interface Tableau {
  readonly a: Matrix<RationalFunction>;
  readonly b: readonly RationalFunction[];
  readonly c: readonly RationalFunction[];
}

export interface RungeKutta extends Tableau {
  readonly family: "runge-kutta";
}

/** Σ alpha[l]·y[n+l] = dt·Σ beta[l]·f[n+l], from the oldest level to the newest. */
export interface Multistep {
  readonly family: "multistep";
  readonly alpha: readonly RationalFunction[];
  readonly beta: readonly RationalFunction[];
}

/** What `time:` can name. */
export type TimeStepper = (RungeKutta | Multistep) & { readonly name: string };
