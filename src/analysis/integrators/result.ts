/** What `analyze` and `derive` return for a time integrator. */
import type { ClaimCheck } from "../../model/claims.js";
import type { Heading } from "../../model/heading.js";
import type { Method } from "../../model/integrator.js";

/** `conditional`: for some values of the free parameters. */
export type Verdict = boolean | "conditional";

export type Implicitness = "explicit" | "diagonally implicit" | "implicit";

/** `null` is an unbounded end. */
export interface NumericInterval {
  readonly min: number | null;
  readonly max: number | null;
  readonly minExact?: string;
  readonly maxExact?: string;
}

export interface ParameterCondition {
  readonly condition: string;
  /** Where it fails although the condition holds; a set without interior. */
  readonly except?: string;
  /** With one parameter. */
  readonly intervals?: readonly NumericInterval[];
}

/** The properties that have a verdict, with their names in claims and reports. */
export const PROPERTY_NAMES = {
  zeroStable: "Zero-stable",
  aStable: "A-stable",
  lStable: "L-stable",
  algebraicallyStable: "Algebraically stable",
  stifflyAccurate: "Stiffly accurate",
  symplectic: "Symplectic",
} as const;

export type PropertyName = keyof typeof PROPERTY_NAMES;

/** A number if it has no free parameter, and else an expression. */
export type Quantity = number | string;

/** A failed order condition: a term of the local error, exact minus numerical. */
export interface ErrorTermResult {
  readonly condition: string;
  /** 1 − γ·Φ for a tree; for a multistep method, the left side of the condition minus the right. */
  readonly residual: Quantity;
  readonly differential: string;
  readonly coefficient: Quantity;
  readonly coefficientExact?: string;
}

/** An entry that may be mistyped: with `value` in its place the method has at least this order. */
export interface Suspect {
  readonly entry: string;
  readonly line: number;
  readonly column: number;
  readonly typed: string;
  readonly value: string;
  readonly order: number;
}

export interface OrderResult {
  readonly overall: number;
  /** A limit stopped the search, and the order may be higher. */
  readonly atLeast?: true;
  readonly stage?: number;
  readonly embedded?: number;
  /** Where the right side does not depend on t, if that is higher. */
  readonly autonomous?: number;
  /** Where the coefficients depend on dt: with them held at their values. */
  readonly frozen?: number;
}

export interface LinearStabilityResult extends Partial<Record<PropertyName, Verdict>> {
  /** Of a one-step method, in z. */
  readonly stabilityFunction?: string;
  /** Of any other, in g and z. */
  readonly amplification?: { readonly polynomial: string };
  /** Lengths from the origin. */
  readonly realInterval?: number | null;
  readonly realIntervalExact?: string;
  readonly imaginaryInterval?: number | null;
  readonly imaginaryIntervalExact?: string;
  /** All stable intervals of z ≤ 0 and of z/i ≥ 0. */
  readonly stableSets?: { readonly real: readonly NumericInterval[]; readonly imaginary: readonly NumericInterval[] };
  /** The α of A(α)-stability, in degrees. */
  readonly stabilityAngle?: number;
  /** Of a Nyström method on x″ = −ω²·x, in kappa = ω·dt ≥ 0. `efficiency` is the end of the first interval per evaluation of f. */
  readonly stability?: {
    readonly trace: string;
    readonly intervals?: readonly NumericInterval[];
    readonly efficiency?: number | null;
  };
  /** For each conditional verdict, and for stability at a real z ≤ 0. */
  readonly conditions?: Partial<Record<PropertyName | "realAxis", ParameterCondition>>;
}

/** The coefficients as they were read, as expressions. */
export interface MethodReading {
  readonly equations?: readonly string[];
  readonly tableaux?: readonly {
    a: readonly (readonly string[])[];
    weights: readonly (readonly string[])[];
    c: readonly string[];
  }[];
  readonly notes: readonly string[];
}

/** The user's equation, linearised at its initial values, under the method. */
export interface ProblemSpectrum {
  /** Largest modulus first. */
  readonly eigenvalues: readonly { readonly re: number; readonly im: number }[];
  /** All smaller steps keep the modes that do not grow in the stability region. */
  readonly largestStep?: number | null;
  readonly step?: number;
  /** The largest factor by which the step multiplies a mode. */
  readonly growth?: number;
  /** The value of the method's one free parameter for which R(z) = e^z at the first eigenvalue. */
  readonly fitted?: Readonly<Record<string, number>>;
}

export interface IntegratorAnalysis extends Heading, LinearStabilityResult {
  readonly kind: "integrator";
  readonly family: Method["family"];
  readonly implicitness: Implicitness;
  readonly stages: number;
  readonly steps: number;
  readonly parameters: readonly string[];
  readonly reading: MethodReading;
  /** `rounded`: conditions hold to the digits that the coefficients were given with. */
  readonly basis: "proved" | "rounded";
  readonly consistent: boolean;
  readonly order: OrderResult;
  /** The failed conditions of the next order; the first 200 of them. */
  readonly errorTerms: readonly ErrorTermResult[];
  /** The Euclidean norm of all their coefficients. */
  readonly errorNorm?: number;
  /** C in e^z − g(z) = C·z^(order+1) + …, for the principal root g. */
  readonly errorConstant?: Quantity;
  readonly errorConstantExact?: string;
  readonly sspCoefficient?: number | null;
  readonly sspCoefficientExact?: string;
  /** Of an additive method: each term's method by itself. */
  readonly parts?: readonly (LinearStabilityResult & { readonly order: number; readonly implicitness: Implicitness })[];
  readonly modifiedEquation?: Readonly<Record<string, string>>;
  readonly problem?: ProblemSpectrum;
  readonly claims: readonly ClaimCheck[];
  /** If a claimed order fails. */
  readonly diagnosis?: { readonly failed: readonly ErrorTermResult[]; readonly suspects: readonly Suspect[] };
}

export interface IntegratorDerivation extends Heading {
  readonly kind: "integrator";
  /** The equation whose exact solution passes through the numerical one, by the name of each derivative. */
  readonly modifiedEquation: Readonly<Record<string, string>>;
}
