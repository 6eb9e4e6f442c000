/** What the stability analysis returns: plain JSON data. */

export interface IntervalEnd {
  /** Whether the end itself is stable; null if that was not decided. */
  readonly included: boolean | null;
  /** The end in radicals. */
  readonly exact?: string;
  /** For an end without such a form, its minimal polynomial, unless that is too long to read. */
  readonly minimalPolynomial?: string;
  /** The kh, one per axis, that grows fastest just beyond the end. Zero stands for the limit of long waves. */
  readonly wavenumber?: readonly number[];
  /** Up to seven more that grow as fast, or fail at the same end in a band of their own. */
  readonly otherWavenumbers?: readonly (readonly number[])[];
}

export interface StableInterval {
  /** Null is unbounded. */
  readonly min: number | null;
  readonly max: number | null;
  readonly lower?: IntervalEnd;
  readonly upper?: IntervalEnd;
}

/** A mode that shows the instability. */
export interface Witness {
  /** The values of the free parameters for which it does. */
  readonly values: Readonly<Record<string, number>>;
  /** kh, one per axis. */
  readonly wavenumber: readonly number[];
  /** A root outside the circle, a multiple root on it that grows like a power of n, or a step that cannot be solved. */
  readonly cause: "growth" | "multiple root" | "singular";
  /** The factor per application of the scheme; for a semi-discrete one, over the time dt. Null if it is unbounded. */
  readonly growth: number | null;
}

/** All steps dt below `max` are stable. */
export interface LargestStep {
  readonly max: number;
  readonly included: boolean | null;
  /** `strict` if the terms of lower order were counted; `1 + O(dt)` if the step must be small for them as well. */
  readonly convention: Stability["convention"];
}

export interface Stability {
  /** `stable` and `unstable` hold for all values of the free parameters that the assumptions allow. */
  readonly verdict: "stable" | "unstable" | "conditional";
  readonly basis: "proved" | "enclosed" | "sampled";
  /** Where the scheme is stable, or `true` or `false`. Null if no formula was found. */
  readonly condition: string | null;
  /** The free parameters. */
  readonly parameters: readonly string[];
  /** What the assumptions and the positive steps say about them. */
  readonly assuming?: string;
  /** With one free parameter: the stable intervals, ascending. */
  readonly intervals?: readonly StableInterval[];
  /** Isolated points or curves on which the scheme is stable too. */
  readonly alsoStable?: string;
  /** Points or curves within the condition on which it is not. */
  readonly except?: string;
  /** With no free parameter: the largest root modulus. Null if it is unbounded. */
  readonly growth?: number | null;
  readonly witness?: Witness;
  /** The condition does not by itself bound the powers of the scheme. */
  readonly necessaryOnly: boolean;
  /** `strict`: no root outside the unit circle. `1 + O(dt)`: that holds in the limit of small steps. `semi-discrete`: no root in the right half-plane. */
  readonly convention: "strict" | "1 + O(dt)" | "semi-discrete";
  /** The scheme is nonlinear or has variable coefficients, and the result is that for a small wave on a constant state. */
  readonly frozenCoefficients: boolean;
  /** Where the physical data are given. */
  readonly largestStep?: LargestStep;
  readonly notes: readonly string[];
}
