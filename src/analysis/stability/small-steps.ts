/** The limit of a symbol for small steps with the dimensionless groups held fixed. */

import { DivisionByZeroError } from "../../algebra/field.js";
import { determinant, type Matrix } from "../../algebra/matrix.js";
import { meaningOf, substituteInto } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Substitution } from "../../algebra/substitution.js";
import type { Group } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { hasSteps } from "../../model/parameters.js";
import { parametersOf } from "../fourier/modes.js";
import { type FourierSymbol, ROOT, withoutContent } from "../fourier/symbol.js";

export function holdsSteps(polynomial: Polynomial): boolean {
  return hasSteps(RationalFunction.from(polynomial));
}

/** The symbol after a change of its parameters, cleared of denominators. */
export function changedSymbol(symbol: FourierSymbol, change: Substitution): FourierSymbol {
  const cleared = (row: readonly Polynomial[]): Polynomial[] =>
    RationalFunction.overCommonDenominator(row.map((each) => change.apply(RationalFunction.from(each)))).numerators;
  return { ...symbol, polynomial: withoutContent(cleared([symbol.polynomial])[0]), matrix: symbol.matrix.map(cleared) };
}

/** The terms of lowest degree in the steps, over all the polynomials together. */
function leadingParts(polynomials: readonly Polynomial[]): Polynomial[] {
  const zero = new Map(STEPS.map((step) => [step, RationalFunction.zero]));
  const degreeOf = (powers: ReadonlyMap<string, number>): number =>
    STEPS.reduce((total, step) => total + (powers.get(step) ?? 0), 0);
  const lowest = Math.min(...polynomials.flatMap((each) => each.terms().map(({ powers }) => degreeOf(powers))));
  return polynomials.map((each) => {
    const part = Polynomial.fromTerms(each.terms().filter(({ powers }) => degreeOf(powers) === lowest));
    const atoms = part.variables.filter((name) => meaningOf(name).kind !== "symbol");
    const limits = atoms.flatMap((name) => {
      const limit = limitOfAtom(RationalFunction.variable(name), zero);
      return limit ? [[name, limit] as const] : [];
    });
    return reduceRadicals(part.substitute(new Map(limits)));
  });
}

/** The value of a function such as exp(b·dt) at zero steps, if it has one. */
function limitOfAtom(atom: RationalFunction, zero: ReadonlyMap<string, RationalFunction>): Polynomial | undefined {
  try {
    const limit = substituteInto(atom, zero);
    return limit.isPolynomial() ? limit.numerator : undefined;
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}

export interface Limit {
  readonly polynomial: Polynomial;
  /** Undefined if the limit of the matrix has other roots. */
  readonly matrix: Matrix<Polynomial> | undefined;
}

/** Undefined if the limit loses roots or depends on the ratios of the steps. */
export function smallStepLimit(symbol: FourierSymbol): Limit | undefined {
  const polynomial = withoutContent(leadingParts([symbol.polynomial])[0]);
  if (polynomial.degree(ROOT) < symbol.polynomial.degree(ROOT) || holdsSteps(polynomial)) return undefined;
  const matrix = symbol.matrix.map(leadingParts);
  const agrees = withoutContent(reduceRadicals(determinant(Polynomial, matrix))).equals(polynomial);
  return { polynomial, matrix: agrees ? matrix : undefined };
}

/** Whether the terms that vanish in the limit are O(dt), given dx ~ dt^weight. */
export function vanishesLikeTimeStep({ polynomial }: FourierSymbol, weight: number): boolean {
  const orders = polynomial.collect(STEPS).map(({ exponents }) => ({
    degree: exponents.reduce((a, b) => a + b, 0),
    order: exponents.reduce((total, exponent, k) => total + exponent * (STEPS[k] === "dt" ? 1 : weight), 0),
  }));
  const [base] = orders.toSorted((a, b) => a.degree - b.degree);
  return orders.every(({ degree, order }) => degree === base.degree || order >= base.order + 1 - 1e-9);
}

/**
 * For a parameter of the scheme's own that comes with a negative power of a step, as in ε·dt/dx², that product.
 * The polynomial is in the groups that the continuous problem gives.
 */
export function hiddenGroups(
  symbol: FourierSymbol,
  groups: readonly Group[],
  excluded: readonly string[],
): Map<string, RationalFunction> {
  const others = parametersOf(symbol, symbol.polynomial).filter(
    (name) => ![...STEPS, ...excluded].includes(name) && groups.every((group) => group.name !== name),
  );
  const parts = symbol.polynomial.collect(others);
  const stepsOf = (wanted: number): RationalFunction | undefined => {
    const part = parts.find(({ exponents }) => exponents.every((exponent, k) => exponent === Number(k === wanted)));
    const powers = part && [...part.coefficient.commonPowers()].filter(([name]) => STEPS.includes(name));
    return powers && RationalFunction.from(Polynomial.monomial(new Map(powers)));
  };
  const base = stepsOf(-1);
  return new Map(
    others.flatMap((name, k) => {
      const ratio = base && stepsOf(k)?.div(base);
      return ratio && !ratio.isPolynomial() ? [[name, ratio.mul(RationalFunction.variable(name))] as const] : [];
    }),
  );
}
