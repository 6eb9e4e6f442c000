/** The inverse transform: on each interval, a polynomial times an exponential for each root. */
import { toNumber } from "../../algebra/evaluate.js";
import { factor, squareFreeFactors } from "../../algebra/factor.js";
import type { FieldElement, Ring } from "../../algebra/field.js";
import { gcd } from "../../algebra/gcd.js";
import { checkDeadline } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nthRoot } from "../../algebra/roots.js";
import { Series } from "../../algebra/series.js";
import type { Signs } from "../../algebra/signs.js";
import { Ball, encloser, PrecisionError } from "../../numerics/ball.js";
import { polePart, taylorShift } from "./partial-fractions.js";
import { distinctTimes } from "./pieces.js";
import { type FactoredFraction, revive, type TaskRunner } from "./tasks.js";
import { exponential, type ImageTerm } from "./transform.js";

const { zero } = RationalFunction;
const MAX_DEGREE_FACTORED = 24;
/** An interval is written in t itself while exp(root·start) stays below the exponential of this. */
const MAX_GROWTH_FROM_ZERO = 30;

/** A root on or above the real axis. One above it stands for its conjugate too. */
export interface Pole<T> {
  readonly root: T;
  readonly real: boolean;
}

/** From `start` on, an unknown is Σ weight·Re[polynomial(s)·exp(root·s)], with s = t − origin and weight 2 for a pair. */
export interface Interval<T> {
  readonly start: RationalFunction;
  readonly origin: RationalFunction;
  /** Ascending coefficients, by unknown and pole. */
  readonly polynomials: readonly (readonly (readonly T[])[])[];
}

export interface Modes<T> {
  readonly poles: readonly Pole<T>[];
  readonly intervals: readonly Interval<T>[];
}

export type ImageTerms = readonly (readonly ImageTerm[])[];

/** Square-free, pairwise coprime polynomials, such that each denominator is a product of their powers. */
export function coprimeFactors(terms: ImageTerms, variable: string): Polynomial[] {
  const denominators = new Map(terms.flat().map(({ fraction }) => [`${fraction.denominator}`, fraction.denominator]));
  let basis: Polynomial[] = [];
  for (const denominator of denominators.values()) {
    const split = denominator.degree(variable) <= MAX_DEGREE_FACTORED ? factor : squareFreeFactors;
    for (let { factor: rest } of split(denominator).factors) {
      basis = basis.flatMap((known) => {
        const common = gcd(known, rest);
        rest = rest.div(common);
        return [common, known.div(common)];
      });
      basis = [...basis, rest].filter((each) => each.has(variable));
    }
  }
  return basis;
}

export function multiplicityIn(polynomial: Polynomial, divisor: Polynomial): number {
  let count = 0;
  for (let rest = polynomial.tryDiv(divisor); rest; rest = rest.tryDiv(divisor)) count++;
  return count;
}

function coefficientsOf(polynomial: Polynomial, variable: string): RationalFunction[] {
  return polynomial.coefficientsIn(variable).map((each) => RationalFunction.from(each));
}

/** Modes whose discs hold the true roots and coefficients, with the roots of each factor and the factored fractions. */
export async function encloseModes(
  terms: ImageTerms,
  factors: readonly Polynomial[],
  { variable, bits, run }: { variable: string; bits: number; run: TaskRunner },
): Promise<Modes<Ball> & { roots: Ball[][]; fractions: FactoredFraction<Ball>[][] }> {
  const encloseFormula = encloser(bits);
  const enclose = (value: RationalFunction): Ball => encloseFormula(toExpr(value));
  const found = await run(
    "roots",
    factors.map((each) => coefficientsOf(each, variable).map(enclose)),
  );
  const roots = found.map((list) => list.map(revive));
  const all = roots.flat();
  if (all.some((root, k) => all.slice(0, k).some((other) => root.sub(other).mayBeZero()))) {
    throw new PrecisionError("two roots cannot be told apart");
  }
  const factored = ({ fraction: { numerator, denominator } }: ImageTerm): FactoredFraction<Ball> => {
    checkDeadline();
    const leading = enclose(coefficientsOf(denominator, variable)[denominator.degree(variable)]);
    return {
      numerator: coefficientsOf(numerator, variable).map((each) => enclose(each).div(leading)),
      roots: all,
      multiplicities: factors.flatMap((each, k) => Array(roots[k].length).fill(multiplicityIn(denominator, each))),
    };
  };
  const fractions = terms.map((list) => list.map(factored));
  const parts = await run("fraction", fractions.flat());
  const partsOf = new Map(terms.flat().map((term, k) => [term, parts[k].filter((_, j) => all[j].im >= 0n)]));
  const poles = all.filter((root) => root.im >= 0n).map((root) => ({ root, real: root.im === 0n }));
  const fastest = Math.max(0, ...all.map((root) => Math.abs(root.toComplex().re)));
  const intervals = accumulate(terms, poles, {
    ring: Ball.ring(bits),
    of: enclose,
    exp: (value) => value.exp(),
    partsOf: (term) => (partsOf.get(term) ?? []).map((polynomial) => polynomial.map(revive)),
    originOf: (start) => (fastest * toNumber(start) <= MAX_GROWTH_FROM_ZERO ? zero : start),
  });
  return { poles, intervals, roots, fractions };
}

/** Exact modes, if every factor is linear or quadratic and it is known which roots are real. */
export function exactModes(
  terms: ImageTerms,
  factors: readonly Polynomial[],
  { variable, signs }: { variable: string; signs: Signs },
): Modes<RationalFunction> | undefined {
  const found = factors.map((each) => exactPoles(coefficientsOf(each, variable), signs));
  if (!found.every((list) => list !== undefined)) return undefined;
  const poles = found.flatMap((list, k) => list.map((pole) => ({ ...pole, factor: factors[k] })));
  const partsOf = ({ fraction: { numerator, denominator } }: ImageTerm): RationalFunction[][] =>
    poles.map(({ root, factor: own }) => {
      const multiplicity = multiplicityIn(denominator, own);
      if (multiplicity === 0) return [];
      const shifted = taylorShift(coefficientsOf(denominator, variable), root, 2 * multiplicity);
      const cofactor = Series.of(RationalFunction, shifted.slice(multiplicity), multiplicity);
      return polePart(coefficientsOf(numerator, variable), root, cofactor);
    });
  const arithmetic = { ring: RationalFunction, exp: exponential, partsOf, originOf: () => zero };
  return { poles, intervals: accumulate(terms, poles, { ...arithmetic, of: (value) => value }) };
}

function exactPoles(
  [c, b, a, ...higher]: readonly RationalFunction[],
  signs: Signs,
): Pole<RationalFunction>[] | undefined {
  if (higher.length > 0) return undefined;
  if (!a) return [{ root: c.neg().div(b), real: true }];
  const { constant, factors } = squareFreeFactors(b.mul(b).sub(a.mul(c).mul(RationalFunction.of(4))).numerator);
  const part = (exponentOf: (multiplicity: number) => number): RationalFunction =>
    RationalFunction.from(
      factors.reduce((product, each) => product.mul(each.factor.pow(exponentOf(each.multiplicity))), Polynomial.one),
    );
  const radicand = part((multiplicity) => multiplicity % 2).scale(constant);
  const sign = Math.sign(toNumber(radicand)) || signs.of(radicand);
  if (!sign) return undefined;
  const twice = a.add(a);
  const size = nthRoot(sign < 0 ? radicand.neg() : radicand, 2)
    .mul(part((multiplicity) => multiplicity >> 1))
    .div(twice);
  const middle = b.neg().div(twice);
  if (sign > 0) return [middle.sub(size), middle.add(size)].map((root) => ({ root, real: true }));
  return [{ root: middle.add(size.mul(RationalFunction.variable(IMAGINARY_UNIT))), real: false }];
}

interface Arithmetic<T> {
  readonly ring: Ring<T>;
  readonly of: (value: RationalFunction) => T;
  readonly exp: (value: T) => T;
  /** For each pole, its polynomial in t − delay. */
  readonly partsOf: (term: ImageTerm) => readonly (readonly T[])[];
  readonly originOf: (start: RationalFunction) => RationalFunction;
}

/** Switches the terms on in the order of their delays. */
function accumulate<T extends FieldElement<T>>(
  terms: ImageTerms,
  poles: readonly Pole<T>[],
  { ring, of, exp, partsOf, originOf }: Arithmetic<T>,
): Interval<T>[] {
  const moved = (parts: readonly (readonly T[])[], shift: RationalFunction, phase = zero): (readonly T[])[] =>
    parts.map((polynomial, k) => {
      if (polynomial.length === 0 || (shift.isZero() && phase.isZero())) return polynomial;
      const factor = exp(poles[k].root.mul(of(shift)).add(of(phase)));
      return taylorShift(polynomial, of(shift)).map((coefficient) => coefficient.mul(factor));
    });
  const plus = (a: readonly T[], b: readonly T[]): T[] =>
    (a.length > b.length ? a : b).map((_, m) => (a[m] ?? ring.zero).add(b[m] ?? ring.zero));
  let last: Interval<T> = { start: zero, origin: zero, polynomials: terms.map(() => poles.map(() => [])) };
  return distinctTimes([zero, ...terms.flat().map(({ delay }) => delay)]).map((start) => {
    checkDeadline();
    const origin = originOf(start);
    const polynomials = last.polynomials.map((before, j) =>
      terms[j]
        .filter(({ delay }) => delay.equals(start))
        .map((term) => moved(partsOf(term), origin.sub(start), term.phase))
        .reduce((total, parts) => total.map((each, k) => plus(each, parts[k])), moved(before, origin.sub(last.origin))),
    );
    last = { start, origin, polynomials };
    return last;
  });
}
