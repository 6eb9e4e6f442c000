import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Syntax } from "../../language/syntax.js";
import type { Method } from "../integrator.js";
import type { Scope } from "../lower.js";

/** A coefficient as it was typed, and what a message calls it: `a[6,3]`. */
export interface TypedEntry {
  readonly label: string;
  readonly syntax: Syntax;
}

/** The exact value of something typed, with every name from `let` written out. The scope gives other names a meaning. */
export type ValueOf = (syntax: Syntax, scope?: (outer: Scope) => Scope) => RationalFunction;

/** The right side that equations are stated for: f(y), f(t, y), f + g, or f(x) in x″ = f. */
export interface GenericEquation {
  readonly unknown: string;
  readonly functions: readonly string[];
  readonly hasTime: boolean;
}

/** One way to write a method down, parsed but not yet evaluated. */
export interface Form {
  readonly entries: readonly TypedEntry[];
  readonly build: (value: ValueOf) => Method;
  /** The equations, if it was given as equations. */
  readonly equations?: readonly Syntax[];
  readonly equation?: GenericEquation;
  /** Each inference, in a few words. */
  readonly notes: readonly string[];
}
