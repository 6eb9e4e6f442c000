/** A design as plain data. */
import { formatConjunction } from "../algebra/cad/format-set.js";
import type { Constraint } from "../algebra/cad/solution-set.js";
import { format } from "../algebra/format.js";
import { attempt } from "../algebra/limits.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { Polynomial } from "../algebra/polynomial.js";
import type { Heading } from "../model/heading.js";
import { type Candidate, isFamily, numberAt, valueIn } from "./candidate.js";

export interface SolutionDetails {
  /** The coefficients that have an exact formula. After a search, it may hold the coefficients that were sought. */
  readonly exact: Readonly<Record<string, string>>;
  /** For an algebraic coefficient with no such formula, the irreducible polynomial in it of which it is a root. */
  readonly minimalPolynomials: Readonly<Record<string, string>>;
  /** The coefficients that a family leaves free. */
  readonly free: readonly string[];
  /** What a member of a family must meet. */
  readonly conditions: readonly string[];
  /** The value of `measure`, if it is a number. */
  readonly objective?: number;
  /** The text of a `.scheme` file with this solution put in. */
  readonly source: string;
}

export interface Design extends Heading {
  /** `proved`: the list is complete. `search`: it is what a seeded search found. */
  readonly basis: "proved" | "search";
  readonly require: readonly string[];
  /** What the solutions are ranked by: the quantity to minimize, or else the leading error. */
  readonly measure?: string;
  /** Best first. A value is a number, or a formula in free coefficients and parameters. */
  readonly solutions: readonly Readonly<Record<string, number | string>>[];
  /** One for each solution. */
  readonly details: readonly SolutionDetails[];
  /** The solutions of the equations alone, where they are finitely many. Complex ones are counted with multiplicity. */
  readonly counts?: { readonly complex?: number; readonly real: number };
  readonly notes: readonly string[];
}

/** Minimal polynomials are a courtesy, and are left out where they take longer than this. */
const SECONDS_PER_COEFFICIENT = 0.5;

export function valuesOf(candidate: Candidate, unknowns: readonly string[]): Record<string, number | string> {
  const entries = unknowns.map((name) => {
    const value = valueIn(candidate, name);
    const number = numberAt(candidate, value);
    return [name, Number.isNaN(number) ? format(value) : number];
  });
  return Object.fromEntries(entries);
}

export function describe(
  candidate: Candidate,
  unknowns: readonly string[],
): Omit<SolutionDetails, "source" | "objective"> {
  const { point, found, free, equations, nonzero, inequalities = [] } = candidate;
  const exact: Record<string, string> = {};
  const minimalPolynomials: Record<string, string> = {};
  for (const name of unknowns.filter((each) => !free.includes(each))) {
    const value = valueIn(candidate, name);
    if (!point || freeSymbols(value).every((each) => !unknowns.includes(each))) exact[name] = format(value);
    else if (value.isPolynomial() && value.variables.every((each) => point.variables.includes(each))) {
      const number = attempt(SECONDS_PER_COEFFICIENT, () => point.valueAt(value.numerator));
      const radicals = number && attempt(SECONDS_PER_COEFFICIENT, () => number.toRadicals());
      if (radicals) exact[name] = format(radicals);
      else if (number) minimalPolynomials[name] = format(Polynomial.fromIntegers(name, number.minimalPolynomial));
    }
  }
  const constraints: Constraint[] = [
    ...equations.map((polynomial) => ({ polynomial, relation: "=" as const })),
    ...inequalities.flatMap(({ value, relation }) =>
      relation === "!=" ? [] : [{ polynomial: value.numerator.mul(value.denominator), relation }],
    ),
    ...nonzero.map((polynomial) => ({ polynomial, relation: "!=" as const })),
  ];
  const conditions = constraints.map((constraint) => formatConjunction([constraint]));
  return {
    exact,
    minimalPolynomials,
    free: isFamily(candidate) ? free : [],
    conditions: found ? [] : [...new Set(conditions)],
  };
}
