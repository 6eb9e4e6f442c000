/** The second solution of the unperturbed radial equation y″ + 2y′/t + (n/t − 1/4 − l(l + 1)/t²)·y = 0. */
import { range } from "../../algebra/combinatorics.js";
import { factorial } from "../../algebra/integer.js";
import { RationalFunction } from "../../algebra/rational-function.js";

const { of } = RationalFunction;
const t = RationalFunction.variable("t");

/** y₁ = regular·exp(−t/2) and y₂ = growing·exp(t/2) + logarithmic·exp(−t/2)·Ei(t), with Wronskian 1/t². */
export interface SolutionPair {
  readonly regular: RationalFunction;
  readonly growing: RationalFunction;
  readonly logarithmic: RationalFunction;
}

/**
 * For n = l + 1, reduction of order gives y₂ = y₁·(Ei(t) − exp(t)·Σₖ₌₁^(2l+1) (k − 1)!/t^k)/(2l + 1)! with
 * y₁ = t^l·exp(−t/2). The ladder y → (t/2 − n)·y − (t·y)′ raises n for both, and the Wronskian by (n − l)(n + l + 1).
 */
export function ghostOf(n: number, l: number): SolutionPair {
  if (n === l + 1) {
    const logarithmic = t.pow(l).div(of(factorial(2 * l + 1)));
    const poles = RationalFunction.sum(range(2 * l + 1).map((k) => of(factorial(k)).div(t.pow(k + 1))));
    return { regular: t.pow(l), growing: logarithmic.mul(poles).neg(), logarithmic };
  }
  const { regular, growing, logarithmic } = ghostOf(n - 1, l);
  const raise = (factor: RationalFunction, decays: boolean): RationalFunction =>
    factor.mul(decays ? t.sub(of(n)) : of(-n)).sub(t.mul(factor.derivative("t")));
  const scale = of(1, (n - 1 - l) * (n + l));
  return {
    regular: raise(regular, true),
    growing: raise(growing, false).sub(logarithmic).mul(scale),
    logarithmic: raise(logarithmic, true).mul(scale),
  };
}
