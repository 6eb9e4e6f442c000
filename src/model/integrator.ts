import type { Matrix } from "../algebra/matrix.js";
import type { RationalFunction } from "../algebra/rational-function.js";

/** kᵢ = f(t + cᵢ·dt, y + dt·Σ aᵢⱼ·kⱼ), then y + dt·Σ bᵢ·kᵢ. */
export interface Tableau {
  readonly a: Matrix<RationalFunction>;
  readonly b: readonly RationalFunction[];
  readonly c: readonly RationalFunction[];
  /** The second weights of an embedded pair. */
  readonly embedded?: readonly RationalFunction[];
}

export interface RungeKutta extends Tableau {
  readonly family: "runge-kutta";
}

/** Σ alpha[l]·y[n+l] = dt·Σ beta[l]·f[n+l], from the oldest level to the newest, whose alpha is 1. */
export interface Multistep {
  readonly family: "multistep";
  readonly alpha: readonly RationalFunction[];
  readonly beta: readonly RationalFunction[];
}

/** For y′ = f + g: a tableau for each term, on shared stages. In an IMEX pair the explicit one comes first. */
export interface Additive {
  readonly family: "additive";
  readonly parts: readonly Tableau[];
}

/**
 * For x″ = f(t, x): kᵢ = f(t + cᵢ·dt, x + cᵢ·dt·v + dt²·Σ aᵢⱼ·kⱼ), then v + dt·Σ bᵢ·kᵢ and
 * x + drift·dt·v + dt²·Σ positionWeightsᵢ·kᵢ.
 */
export interface Nystrom extends Tableau {
  readonly family: "nystrom";
  readonly positionWeights: readonly RationalFunction[];
  /** 1 in a consistent method. */
  readonly drift: RationalFunction;
}

/** Σ past[l]·y[n−l] + dt·Σ slopes[j]·kⱼ. */
export interface Combination {
  readonly past: readonly RationalFunction[];
  readonly slopes: readonly RationalFunction[];
}

/** The slope of one term of the right side, at t + time·dt and at this combination. */
export interface Stage extends Combination {
  readonly part: number;
  readonly time: RationalFunction;
}

/** Several stages and several steps: a predictor with its corrector, an IMEX multistep method. */
export interface GeneralLinear {
  readonly family: "general-linear";
  readonly stages: readonly Stage[];
  readonly update: Combination;
  readonly embedded?: Combination;
}

/** Coefficients may hold free parameters, and the step `dt`. */
export type Method = RungeKutta | Multistep | Additive | Nystrom | GeneralLinear;

/** A method that a `time` entry names. */
export type Named<M extends Method> = M & {
  readonly name: string;
  /** The names in it that `--set` may give a value. */
  readonly parameters?: readonly string[];
};

/** What can advance a semi-discrete scheme. */
export type TimeStepper = Named<RungeKutta | Multistep> & {
  /** If it was typed with rounded numbers: the method as typed, and with each of them moved within its last digit. */
  readonly rounded?: { readonly method: Method; readonly variations: () => readonly Method[] };
};
