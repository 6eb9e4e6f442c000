/** The error of the κ-flux F[j] + (r/2)·((1 − κ)·(F[j] − F[j−1]) + (1 + κ)·(F[j+1] − F[j])), and how to cancel it. */
import { range } from "../../algebra/combinatorics.js";
import { evaluator, toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { factorial } from "../../algebra/integer.js";
import { freeSymbols, partialDerivative, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nthRoot } from "../../algebra/roots.js";
import { gaussLegendre, ruleOn } from "../../numerics/quadrature.js";
import type { PowerSeries } from "./series.js";

/** Entry [n][m] is the coefficient of dxⁿ·F⁽ᵐ⁾ in (F[j+1/2] − F[j−1/2])/dx − F′. */
export type ErrorTable = readonly (readonly RationalFunction[])[];

export type BestParameter = { readonly parameter: string } & (
  | {
      readonly value: number;
      readonly exact?: string;
      /** `exact`: the leading error of the steady state vanishes. `least squares`: its mean square is least. */
      readonly basis: "exact" | "least squares";
    }
  | { readonly value: null; readonly reason: string }
);

const QUADRATURE_POINTS = 64;

/** `weight` is r as a series in dx. */
export function errorTable(weight: PowerSeries, kappa: RationalFunction): ErrorTable {
  const [behind, ahead] = [kappa.neg(), kappa].map((each) => RationalFunction.one.add(each).scale(Rational.of(1, 2)));
  /** The coefficient of dxᵐ·F⁽ᵐ⁾ in F[j+offset] − F[j+offset−1]. */
  const difference = (offset: number, m: number): Rational =>
    Rational.of(BigInt(offset) ** BigInt(m) - BigInt(offset - 1) ** BigInt(m), factorial(m));
  const perWeight = (m: number): RationalFunction =>
    behind.scale(difference(0, m).sub(difference(-1, m))).add(ahead.scale(difference(1, m).sub(difference(0, m))));
  return range(weight.length).map((n) =>
    range(n + 2).map((m) => {
      if (m < 2) return RationalFunction.zero;
      const upwind = m === n + 1 ? difference(0, m) : Rational.zero;
      return perWeight(m)
        .mul(weight.coefficients[n + 1 - m])
        .add(RationalFunction.constant(upwind));
    }),
  );
}

/**
 * At a steady state F′ = s, so a leading error c·pᵏ·F″ + d·F⁽ᵐ⁾ vanishes where c·pᵏ = −d·s⁽ᵐ⁻¹⁾/s′. If that varies, its
 * mean is taken. Undefined unless the error has this form in one parameter p.
 */
export function bestParameter(
  leading: readonly RationalFunction[],
  source: RationalFunction,
  interval?: { readonly low: number; readonly high: number },
): BestParameter | undefined {
  const [parameter, other] = freeSymbols(...leading);
  const top = leading.length - 1;
  const rest = [...leading.slice(3, top), ...leading[2].coefficientsIn(parameter ?? "").slice(0, -1)];
  if (!parameter || other || top < 3 || leading[top].has(parameter) || rest.some((each) => !each.isZero()))
    return undefined;
  const none = (reason: string): BestParameter => ({ parameter, value: null, reason });
  const derivatives = [source];
  for (const k of range(top - 1)) derivatives.push(partialDerivative(derivatives[k], expr.symbol("x")));
  if (derivatives[1].isZero()) return none("the source is constant");
  const powers = leading[2].coefficientsIn(parameter);
  const degree = powers.length - 1;
  const wanted = derivatives[top - 1].div(derivatives[1]).mul(leading[top]).div(powers[degree]).neg();
  const free = freeSymbols(wanted);
  if (free.some((name) => name !== "x")) return none(`it depends on ${free.filter((name) => name !== "x").join(", ")}`);
  if (free.length > 0 && !interval) return none("it varies with x, and no domain is given");
  const mean = interval && free.length > 0 ? meanOf(wanted, derivatives[1], interval) : toNumber(wanted);
  if (!Number.isFinite(mean)) return none("the derivative of the source has a zero in the domain");
  if (degree % 2 === 0 && mean < 0)
    return none(`it would need ${parameter}^${degree} = ${Number(mean.toPrecision(6))}`);
  const value = Math.sign(mean) * Math.abs(mean) ** (1 / degree);
  if (free.length > 0) return { parameter, value, basis: "least squares" };
  const pi = RationalFunction.variable("pi").pow(Math.floor((wanted.numerator.commonPowers().get("pi") ?? 0) / degree));
  return { parameter, value, exact: format(nthRoot(wanted.div(pi.pow(degree)), degree).mul(pi)), basis: "exact" };
}

/** NaN if the divisor changes its sign or vanishes at an end. */
function meanOf(
  value: RationalFunction,
  divisor: RationalFunction,
  { low, high }: { low: number; high: number },
): number {
  const at = evaluator([toExpr(value), toExpr(divisor)], ["x"]);
  const { nodes, weights } = ruleOn(gaussLegendre(QUADRATURE_POINTS), low, high);
  const divisors = [low, ...nodes, high].map((x) => at([x])[1]);
  const least = 1e-12 * Math.max(...divisors.map(Math.abs));
  if (!divisors.every((each) => each * Math.sign(divisors[0]) > least)) return Number.NaN;
  return Array.from(nodes, (x, k) => weights[k] * at([x])[0]).reduce((a, b) => a + b) / (high - low);
}
