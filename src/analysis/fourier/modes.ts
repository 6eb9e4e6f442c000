/** A Fourier symbol in floating point: its roots and its matrix at given parameter values and wavenumbers. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { freeSymbols, meaningOf } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Complex } from "../../numerics/complex.js";
import { polynomialRoots, rootClusters } from "../../numerics/polynomial-roots.js";
import { type FourierSymbol, ROOT, shiftVariable } from "./symbol.js";

const CLOSE_ROOTS = 1e-2;
const COEFFICIENT_ERROR = 1e-14;

/** Real values of parameters, by name. */
export type Values = ReadonlyMap<string, number>;

/** The coefficients of g⁰, g¹, … at the wavenumbers kh, one per axis. */
export type Coefficients = (kh: readonly number[]) => Complex[];

/** The parameters that need a value before the roots can be computed. */
export function parametersOf({ axes }: Pick<FourierSymbol, "axes">, ...polynomials: Polynomial[]): string[] {
  const own = [ROOT, ...axes.map(shiftVariable)];
  return freeSymbols(...polynomials.map((each) => RationalFunction.from(each)))
    .filter((name) => !own.includes(name))
    .sort();
}

/** Any polynomial in `ROOT` and the shifts: Σ c·g^m·exp(i·p·kh), with each c computed once per set of values. */
export function coefficientsOf(
  polynomial: Polynomial,
  { axes }: Pick<FourierSymbol, "axes">,
): (values: Values) => Coefficients {
  const terms = polynomial.collect([ROOT, ...axes.map(shiftVariable)]);
  const length = polynomial.degree(ROOT) + 1;
  return (values) => {
    const valueOfVariable = variablesAt(values);
    const weights = terms.map(({ coefficient }) => coefficient.evaluate(Complex, valueOfVariable));
    return (kh) => {
      const [re, im] = [new Float64Array(length), new Float64Array(length)];
      for (const [k, { exponents }] of terms.entries()) {
        let angle = 0;
        for (let axis = 0; axis < axes.length; axis++) angle += exponents[axis + 1] * kh[axis];
        const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
        re[exponents[0]] += weights[k].re * cosine - weights[k].im * sine;
        im[exponents[0]] += weights[k].re * sine + weights[k].im * cosine;
      }
      return Array.from(re, (real, power) => new Complex(real, im[power]));
    };
  };
}

/** The distinct roots. Rounding splits a triple root on the unit circle by 1e-5, which would look like growth. */
export function mergedRoots(coefficients: readonly Complex[]): Complex[] {
  const roots = polynomialRoots(coefficients);
  const areClose = roots.some((root, k) => roots.slice(0, k).some((other) => other.sub(root).abs() < CLOSE_ROOTS));
  return areClose ? rootClusters(coefficients, COEFFICIENT_ERROR).map(({ value }) => value) : roots;
}

/** The value of an exact quantity that may hold `i`, radicals and functions of the parameters. */
export function complexValue({ numerator, denominator }: RationalFunction, values: Values = new Map()): Complex {
  const valueOfVariable = variablesAt(values);
  return numerator.evaluate(Complex, valueOfVariable).div(denominator.evaluate(Complex, valueOfVariable));
}

function variablesAt(values: Values): (name: string) => Complex {
  const known = new Map<string, Complex>();
  return (name) => {
    const given = values.get(name);
    const value =
      known.get(name) ?? (given === undefined ? evaluateComplex(meaningOf(name), values) : new Complex(given));
    known.set(name, value);
    return value;
  };
}

/** The real value where there is one, and otherwise the principal complex one. */
function evaluateComplex(root: Expr, values: Values): Complex {
  return expr.memoized<Complex>((node, self) => {
    const real = evaluate(node, values);
    if (!Number.isNaN(real)) return new Complex(real);
    if (node.kind === "symbol" && node.name === IMAGINARY_UNIT) return Complex.i;
    if (node.kind === "sum") return node.args.map(self).reduce((a, b) => a.add(b));
    if (node.kind === "product") return node.args.map(self).reduce((a, b) => a.mul(b));
    if (node.kind === "power") return self(node.args[0]).pow(self(node.args[1]));
    const method = node.kind === "call" ? COMPLEX_FUNCTIONS.find((name) => name === node.name) : undefined;
    return method ? self(expr.argumentsOf(node)[0])[method]() : new Complex(Number.NaN, Number.NaN);
  })(root);
}

const COMPLEX_FUNCTIONS = ["exp", "log", "sqrt", "sin", "cos"] as const;
