/** The Laplace transform of piecewise sums of polynomials times exponentials, sines and cosines. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factorial } from "../../algebra/integer.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { IMAGINARY_UNIT, radicalNamed, realAndImaginary } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { dependsOnTime, linearInTime, piecesOf, TIME } from "./pieces.js";

const { zero, one } = RationalFunction;
const I = RationalFunction.variable(IMAGINARY_UNIT);
const MAX_DEGREE = 60;

/** polynomial(t)·exp(rate·t + phase), with complex rate and phase. */
interface Wave {
  readonly polynomial: RationalFunction;
  readonly rate: RationalFunction;
  readonly phase: RationalFunction;
}

/** exp(phase − delay·p)·fraction(p). The exponential is only a label until the transform is inverted. */
export interface ImageTerm {
  readonly delay: RationalFunction;
  readonly phase: RationalFunction;
  readonly fraction: RationalFunction;
}

/**
 * The image of a formula up to the time `until`, or undefined if it is outside the class. Where the formula switches,
 * at τ, the jump Σ γₘ (t − τ)^m·exp(b·t) adds exp(b·τ − τ·p)·Σ γₘ m!/(p − b)^(m+1).
 */
export function transform(formula: Expr, until: RationalFunction, variable: string): ImageTerm[] | undefined {
  const pieces = piecesOf(formula, zero, until);
  if (!pieces) return undefined;
  const terms: ImageTerm[] = [];
  let before: Wave[] = [];
  for (const { start, formula: piece } of pieces) {
    const waves = wavesOf(piece);
    if (!waves) return undefined;
    for (const { polynomial, rate, phase } of collect([...waves, ...times(before, [constant(one.neg())])])) {
      const pole = RationalFunction.variable(variable).sub(rate).inverse();
      const shifted = polynomial.at(TIME, RationalFunction.variable(TIME).add(start)).coefficientsIn(TIME);
      const parts = shifted.map((gamma, m) => gamma.mul(RationalFunction.of(factorial(m))).mul(pole.pow(m + 1)));
      terms.push({ delay: start, phase: phase.add(rate.mul(start)), fraction: RationalFunction.sum(parts) });
    }
    before = waves;
  }
  return collectImage(terms);
}

/** Adds the terms with equal labels. A factor exp(phase) that is algebraic goes into its fraction. */
export function collectImage(terms: readonly ImageTerm[]): ImageTerm[] {
  const sums = new Map<string, ImageTerm>();
  for (const term of terms) {
    checkDeadline();
    const factor = exponential(term.phase);
    const isAlgebraic = factor.variables.every((name) => radicalNamed(name));
    const { phase, fraction } = isAlgebraic ? { phase: zero, fraction: term.fraction.mul(factor) } : term;
    const key = `${term.delay};${phase}`;
    sums.set(key, { delay: term.delay, phase, fraction: fraction.add(sums.get(key)?.fraction ?? zero) });
  }
  return [...sums.values()].filter(({ fraction }) => !fraction.isZero());
}

export function splitComplex(value: RationalFunction): RationalFunction[] {
  return realAndImaginary(value.numerator).map((part) => RationalFunction.from(part, value.denominator));
}

/** exp(a + i·b) = exp(a)·(cos b + i·sin b), written so that conjugate values share their sines and cosines. */
export function exponential(value: RationalFunction): RationalFunction {
  const [real, imaginary] = splitComplex(value);
  const sign = RationalFunction.of(imaginary.numerator.leadingCoefficient().sign());
  const call = (name: string, argument: RationalFunction): RationalFunction =>
    normalForm(expr.call(name, [toExpr(argument)]));
  const angle = imaginary.mul(sign);
  return call("exp", real).mul(call("cos", angle).add(I.mul(sign).mul(call("sin", angle))));
}

function constant(value: RationalFunction): Wave {
  return { polynomial: value, rate: zero, phase: zero };
}

function collect(waves: readonly Wave[]): Wave[] {
  const sums = new Map<string, Wave>();
  for (const wave of waves) {
    const key = `${wave.rate};${wave.phase}`;
    sums.set(key, { ...wave, polynomial: wave.polynomial.add(sums.get(key)?.polynomial ?? zero) });
  }
  const kept = [...sums.values()].filter(({ polynomial }) => !polynomial.isZero());
  const degree = kept.reduce((total, { polynomial }) => total + polynomial.numerator.degree(TIME) + 1, 0);
  if (degree > MAX_DEGREE) throw new LimitError(`the image of the forcing has more than ${MAX_DEGREE} poles`);
  return kept;
}

function times(left: readonly Wave[], right: readonly Wave[]): Wave[] {
  const product = (a: Wave, b: Wave): Wave => ({
    polynomial: a.polynomial.mul(b.polynomial),
    rate: a.rate.add(b.rate),
    phase: a.phase.add(b.phase),
  });
  return collect(left.flatMap((a) => right.map((b) => product(a, b))));
}

/** f(x) = Σ weight·exp(factor·x). */
const EXPONENTIAL_FORMS = new Map<string, [weight: RationalFunction, factor: RationalFunction][]>([
  ["exp", [[one, one]]],
  ["cosh", [1, -1].map((sign) => [RationalFunction.of(1, 2), RationalFunction.of(sign)])],
  ["sinh", [1, -1].map((sign) => [RationalFunction.of(sign, 2), RationalFunction.of(sign)])],
  ["cos", [1, -1].map((sign) => [RationalFunction.of(1, 2), I.mul(RationalFunction.of(sign))])],
  ["sin", [1, -1].map((sign) => [RationalFunction.of(sign, 2).div(I), I.mul(RationalFunction.of(sign))])],
]);

/** A formula without switches as a sum of waves, if it is one. */
function wavesOf(formula: Expr): Wave[] | undefined {
  if (formula.kind === "symbol" || !dependsOnTime(formula)) return collect([constant(normalForm(formula))]);
  if (formula.kind === "sum" || formula.kind === "product") {
    const parts = formula.args.map(wavesOf);
    if (!parts.every((part) => part !== undefined)) return undefined;
    return formula.kind === "sum" ? collect(parts.flat()) : parts.reduce(times);
  }
  if (formula.kind === "power") return wavesOfPower(formula.args[0], formula.args[1]);
  const form = formula.kind === "call" ? EXPONENTIAL_FORMS.get(formula.name) : undefined;
  const line = form && linearInTime(expr.argumentsOf(formula)[0]);
  if (!form || !line) return undefined;
  return form.map(([polynomial, factor]) => ({
    polynomial,
    rate: line.slope.mul(factor),
    phase: line.intercept.mul(factor),
  }));
}

function wavesOfPower(base: Expr, exponent: Expr): Wave[] | undefined {
  if (!dependsOnTime(base)) return wavesOf(expr.call("exp", [expr.product(exponent, expr.call("log", [base]))]));
  if (base.kind === "call" && base.name === "exp")
    return wavesOf(expr.call("exp", [expr.product(exponent, base.args[0])]));
  const isWhole = exponent.kind === "number" && exponent.value.isInteger() && exponent.value.sign() > 0;
  const waves = isWhole ? wavesOf(base) : undefined;
  if (!isWhole || !waves) return undefined;
  let result = waves;
  for (let k = exponent.value.toNumber(); k > 1; k--) result = times(result, waves);
  return result;
}
