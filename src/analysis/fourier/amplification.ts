/** The characteristic polynomial and its root as formulas. */
import { factor } from "../../algebra/factor.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { claimName } from "../../model/names.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { DispersionRelation } from "./relation.js";
import { ROOT, shiftVariable } from "./symbol.js";
import {
  bracketed,
  centreOf,
  formatQuotient,
  inSinesAndCosines,
  reflected,
  type Shifts,
  scalesOf,
  shortest,
  trigonometricTerms,
} from "./trigonometric.js";

const MOST_EQUIVALENT_TERMS = 60;

export interface Amplification {
  /** Its roots in `g` are the factors by which one application of the scheme multiplies a mode. */
  readonly polynomial: string;
  /** The name of the root, if a parameter is already called `g`. */
  readonly variable?: string;
  /** The root, if there is only one. */
  readonly factor?: string;
  /** |g|², if there is only one root. */
  readonly squaredModulus?: string;
  /** The time steps in one application, if more than one. */
  readonly steps?: number;
}

export function amplificationOf(relation: DispersionRelation): Amplification {
  const { characteristic, stride, parameters } = relation;
  const variable = claimName(parameters.includes("g") ? "G" : "g", new Set(parameters));
  const single = singleRoot(relation.polynomial);
  return {
    polynomial: formatInFactors(characteristic, variable, relation),
    ...(variable === "g" ? {} : { variable }),
    ...(single && {
      factor: formatQuotient(single.top, single.bottom, relation),
      squaredModulus: formatNearOne(squaredModulus(single, relation)),
    }),
    ...(stride > 1 ? { steps: stride } : {}),
  };
}

/** A quotient of polynomials in the shifts, which may hold `i` below the line too. */
export interface Quotient {
  readonly top: Polynomial;
  readonly bottom: Polynomial;
}

export function singleRoot(polynomial: Polynomial): Quotient | undefined {
  const [constant, slope, ...higher] = polynomial.coefficientsIn(ROOT);
  return higher.length === 0 ? { top: constant.neg(), bottom: slope } : undefined;
}

/** A polynomial in `ROOT`, highest power first. */
export function formatInRoot(polynomial: Polynomial, variable: string, shifts: Shifts): string {
  const coefficients = polynomial.coefficientsIn(ROOT);
  const leading = coefficients[coefficients.length - 1];
  const explicit = leading.collect(shifts.axes.map(shiftVariable)).length === 1;
  const candidates = (explicit ? [leading] : [leading, polynomial]).flatMap((centred) =>
    scalesOf(leading, shifts).map((scale) => {
      const termsOf = (coefficient: Polynomial): string[] =>
        trigonometricTerms(coefficient, centreOf(centred, shifts), shifts, scale);
      const powers = coefficients.map((coefficient, k) => {
        const terms = termsOf(coefficient);
        if (k === 0 || terms.length === 0) return terms;
        const power = k === 1 ? variable : `${variable}^${k}`;
        if (terms.length > 1 && terms[0].startsWith("-")) return [`-${bracketed(termsOf(coefficient.neg()))}*${power}`];
        return [/^-?1$/.test(bracketed(terms)) ? terms[0].replace("1", power) : `${bracketed(terms)}*${power}`];
      });
      return formatSum(powers.reverse().flat());
    }),
  );
  return shortest(candidates);
}

/** Roots that repeat, as those of a system often do, are shown as powers. */
function formatInFactors(polynomial: Polynomial, variable: string, shifts: Shifts): string {
  const { factors } = polynomial.degree(ROOT) > 2 ? factor(polynomial) : { factors: [] };
  const parts = factors.filter((each) => each.factor.has(ROOT));
  if (parts.length === 0 || (parts.length === 1 && parts[0].multiplicity === 1))
    return formatInRoot(polynomial, variable, shifts);
  const texts = parts
    .sort((a, b) => a.factor.degree(ROOT) - b.factor.degree(ROOT))
    .map(({ factor: part, multiplicity }) => {
      const text = formatInRoot(part, variable, shifts);
      return (text === variable ? text : `(${text})`) + (multiplicity > 1 ? `^${multiplicity}` : "");
    });
  return texts.join("*");
}

/** a·conj(b) in sines and cosines. */
export function timesConjugate(a: Polynomial, b: Polynomial, shifts: Shifts): RationalFunction {
  const degrees = shifts.axes.map((axis) => Math.max(0, b.degree(shiftVariable(axis))));
  return inSinesAndCosines(reduceRadicals(a.mul(reflected(b, degrees, shifts))), degrees, shifts);
}

export function squaredModulus({ top, bottom }: Quotient, shifts: Shifts): RationalFunction {
  return timesConjugate(top, top, shifts).div(timesConjugate(bottom, bottom, shifts));
}

/** The value in factors, or 1 plus the rest in factors, with sin² for 1 − cos². */
function formatNearOne(value: RationalFunction): string {
  const rest = value.sub(RationalFunction.one);
  const text = rest.isZero() ? "1" : shortest([formatSum(["1", formatTerm(rest)]), format(value)]);
  return text.replace(/\(1 - cos(\([^()]*\))\^2\)(?:\^(\d+))?/g, (_, angle, power = 1) => `sin${angle}^${2 * power}`);
}

/** The scheme that each grid function obeys on its own: the characteristic polynomial, read as shifts in space and time. */
export function equivalentScheme(
  scheme: Scheme,
  { characteristic, axes, stride }: DispersionRelation,
): string | undefined {
  const states = scheme.fields.filter(({ role }) => role === "state");
  const terms = characteristic.collect([ROOT, ...axes.map(shiftVariable)]);
  if (states.length < 2 || terms.length > MOST_EQUIVALENT_TERMS) return undefined;
  const { name, position, levels } =
    states.find((field) => field.primary && field.position.every((offset) => offset.isZero())) ?? states[0];
  const centre = centreOf(characteristic, { axes, subdivision: 1 }).map(Math.floor);
  const newest = levels[levels.length - 1];
  const order = (a: readonly number[], b: readonly number[]): number =>
    b.map((exponent, k) => exponent - a[k]).find((gap) => gap !== 0) ?? 0;
  terms.sort((a, b) => order(a.exponents, b.exponents));
  const first = terms[0].coefficient;
  const scale = first.termCount === 1 && !first.isConstant() ? first : Polynomial.of(first.content().sign());
  const texts = terms.map(({ exponents: [power, ...inSpace], coefficient }) => {
    const value = {
      field: name,
      offsets: inSpace.map((exponent, k) => position[k].add(Rational.of(exponent - centre[k]))),
      level: newest.sub(Rational.of(stride * (characteristic.degree(ROOT) - power))),
      rate: 0,
    };
    return formatTerm(RationalFunction.from(coefficient, scale), formatGridValue(value, scheme.indexLetters));
  });
  return `${formatSum(texts)} = 0`;
}
