/** What a kind of input tells the design engine. The engine knows nothing else about the thing that it designs. */
import type { RationalFunction } from "../algebra/rational-function.js";
import type { Substitution } from "../algebra/substitution.js";
import type { Context } from "../language/context.js";
import type { Scope } from "../model/lower.js";
import type { Parameters } from "../model/parameters.js";

/**
 * Exact functions of the free coefficients, with the constants of `let` and `--set` written out. Any other symbol in
 * them is a parameter on which the solution may depend, so they must not hold `kh`, a step or a derivative.
 */
export type Conditions = readonly RationalFunction[];

/** An error as a function of the wavenumber times the step, for given values of the symbols. */
export interface WaveError {
  readonly symbols: readonly string[];
  readonly at: (values: ReadonlyMap<string, number>) => (kh: number) => number;
}

export interface Designable {
  /** The symbols of the thing designed. `find` chooses among them. */
  readonly symbols: readonly string[];
  readonly parameters: Parameters;
  /** How to read the user's own equations and objectives. */
  readonly scope?: Scope;
  readonly context?: Context;
  /** The change of variables that the conditions have been through, such as that to dimensionless groups. */
  readonly change?: Substitution;
  /** By the words that `require` takes with a whole number, `order` among them: what vanishes from that order on. */
  readonly orders: Readonly<Record<string, (order: number) => Conditions>>;
  /** By the words of a claim, as `readClaims` spells them (`l stable`): what must vanish for it to hold. */
  readonly properties?: Readonly<Record<string, () => Conditions>>;
  /** The coefficients of the leading error at a given order. By default, the conditions for the next order. */
  readonly leadingError?: (order: number) => Conditions;
  /** What must not vanish, or else the thing degenerates. The denominators of the conditions need not be listed. */
  readonly nonzero?: Conditions;
  /** By the words that `minimize` takes with a band, such as `dispersion error`. */
  readonly waveErrors?: Readonly<Record<string, () => WaveError>>;
  /** Why the conditions for an order may miss solutions, if they may. The list is then not proved to be complete. */
  readonly caveat?: (order: number) => string | undefined;
  /** For each dimensionless group that is proportional to dt, dt over the group. A value of the group is saved as one of dt. */
  readonly stepsPerGroup?: Readonly<Record<string, string>>;
  /** `let` items for names that the conditions use and the file does not define, as `nu = a*dt/dx`. */
  readonly definitions?: Readonly<Record<string, string>>;
}
