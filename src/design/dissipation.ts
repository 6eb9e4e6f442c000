/**
 * Gives a first-derivative stencil just the dissipation that a target dispersion–dissipation ratio asks for. It adds
 * s·(−δ²)ᵖ/2, the highest even difference that the stencil has room for, which leaves the dispersion as it is.
 */
import { range } from "../algebra/combinatorics.js";
import { toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { factorial } from "../algebra/integer.js";
import { normalForm } from "../algebra/normal-form.js";
import { Rational } from "../algebra/rational.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { type DerivativeStencil, type Weight, wavenumberOf } from "../analysis/conservation/derivative.js";
import { EPSILON, peakOf, stencilCurve } from "../analysis/conservation/ratio.js";
import { linearWeights, wenoCandidates } from "./weno.js";

/** Below this kh the added difference is too small to divide by. */
const LONGEST_WAVE = 0.1;
const BAND_DIGITS = 6;

/** p: the reach of the stencil, or more where that would cost a compact one more than one order. */
export function reachOf(stencil: DerivativeStencil): number {
  return Math.max(Math.ceil(orderOf(stencil) / 2), ...stencil.right.map(({ offset }) => offset.abs().toNumber()));
}

/** Whether it has whole offsets and a symmetric left side, so that an even difference only damps. */
export function takesDissipation({ left, right }: DerivativeStencil): boolean {
  const isSymmetric = left.every(({ weight }, k) => weight.equals(left[left.length - 1 - k].weight));
  return isSymmetric && [...left, ...right].every(({ offset }) => offset.isInteger());
}

/** The weights of (−δ²)ᵖ/2, with the sign that damps waves that move in the given direction. */
function evenDifference(reach: number, direction: number): Weight[] {
  return range(2 * reach + 1).map((k) => {
    const sign = BigInt(direction * (-1) ** Math.abs(k - reach));
    const weight = RationalFunction.of(sign * factorial(2 * reach), 2n * factorial(k) * factorial(2 * reach - k));
    return { offset: Rational.of(k - reach), weight };
  });
}

export function withDissipation(stencil: DerivativeStencil, s: RationalFunction, direction: number): DerivativeStencil {
  const right = evenDifference(reachOf(stencil), direction).map(({ offset, weight }) => {
    const own = stencil.right.find((each) => each.offset.equals(offset))?.weight ?? RationalFunction.zero;
    return { offset, weight: own.add(weight.mul(s)) };
  });
  return { left: stencil.left, right };
}

/** The s for which |d Re K/d(kh) − 1| = target·(−Im K) at one kh. */
export function dissipationAt(
  stencil: DerivativeStencil,
  direction: number,
  target: RationalFunction,
  kh: Expr,
): RationalFunction {
  const sum = (side: readonly Weight[], name: "sin" | "cos", moment: number): RationalFunction =>
    RationalFunction.sum(
      side.map(({ offset, weight }) =>
        weight.scale(offset.pow(moment)).mul(normalForm(expr.call(name, [expr.product(expr.number(offset), kh)]))),
      ),
    );
  const { left, right } = stencil;
  const below = sum(left, "cos", 0);
  const speed = sum(right, "cos", 1)
    .add(
      sum(right, "sin", 0)
        .mul(sum(left, "sin", 1))
        .div(below),
    )
    .div(below);
  const error = speed.sub(RationalFunction.one);
  const wanted = error
    .div(target)
    .mul(below)
    .scale(Rational.of(Math.sign(toNumber(error)) * direction));
  return wanted.sub(sum(right, "cos", 0)).div(sum(evenDifference(reachOf(stencil), direction), "cos", 0));
}

/** The least s, rounded up, for which no wave grows and the ratio with its ε is at most the target at every kh. */
export function dissipationThroughout(stencil: DerivativeStencil, direction: number, target: number): RationalFunction {
  const added = wavenumberOf({ left: stencil.left, right: evenDifference(reachOf(stencil), 1) });
  const needed: Parameters<typeof peakOf>[1] = ({ kh, wavenumber, groupSpeed }) => {
    if (kh < LONGEST_WAVE) return Number.NEGATIVE_INFINITY;
    const least = Math.max(0, (Math.abs(groupSpeed - 1) + EPSILON) / target - EPSILON);
    return (least + wavenumber.im) / -added(kh).value.im;
  };
  const s = needed(peakOf(stencilCurve(stencil, direction), needed));
  const above = s + Math.abs(s) * 10 ** (1 - BAND_DIGITS) * 0.5;
  return RationalFunction.constant(Rational.fromNumber(Number(above.toPrecision(BAND_DIGITS))));
}

/** One less than the first power of x that the stencil differentiates wrongly. */
export function orderOf({ left, right }: DerivativeStencil): number {
  const moment = (side: readonly Weight[], power: number): RationalFunction =>
    RationalFunction.sum(side.map(({ offset, weight }) => weight.scale(offset.pow(power))));
  let power = 1;
  while (moment(right, power).equals(moment(left, power - 1).scale(Rational.of(power)))) power++;
  return power - 1;
}

/** The linear weights with which the p + 1 WENO candidates of width p give an explicit stencil, from upwind. */
export function wenoWeightsOf({ left, right }: DerivativeStencil, direction: number): Rational[] | undefined {
  const weights = right.flatMap(({ weight }) => weight.toRational() ?? []);
  if (left.length > 1 || weights.length < right.length) return undefined;
  const downwindLast = direction > 0 ? weights : weights.toReversed().map((weight) => weight.neg());
  const flux = range(weights.length - 1).map((k) => downwindLast.slice(k + 1).reduce((a, b) => a.add(b)));
  return linearWeights(wenoCandidates(flux.length / 2, true), flux);
}
