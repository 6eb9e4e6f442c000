/** Fluxes that limit the waves of neighbouring faces against each other. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { ChakravarthyOsher, HartenYee } from "../../model/conservation/conservation.js";
import {
  absolute,
  combination,
  differences,
  entropyFixed,
  minmod,
  ratioOrZero,
  times,
  type Vector,
} from "./formulas.js";
import type { Line } from "./line.js";
import { limitedSlope } from "./reconstruction.js";
import { centralFlux } from "./riemann-fluxes.js";

/** At the face j + 1/2: the speeds λ, the columns of R, and the strengths α = R⁻¹·ΔU. */
interface Decomposition {
  readonly speeds: Vector;
  readonly rights: readonly Vector[];
  readonly strengths: Vector;
  /** The δ of each entropy fix. */
  readonly widths: Vector;
}

function decompose(line: Line, delta: number | undefined, user: string): Decomposition {
  const [own, next] = [line.state, line.at(line.state, 1)];
  const waves = line.wavesBetween(own, next, line.pipeline.keep(line.averageState(own, next)), user);
  const jump = line.jump(line.conserved);
  return {
    speeds: line.pipeline.keep(waves.map(({ speed }) => speed)),
    widths: delta === undefined ? line.spreads(own, next) : waves.map(() => expr.number(delta)),
    rights: waves.map(({ right }) => right),
    strengths: line.pipeline.keep(waves.map(({ left }) => expr.dot(left, jump))),
  };
}

/**
 * Roe's flux plus, with σ± = λ±·α and faces counted from this one,
 * (1 − φ)/4·[R₋₁·minmod(σ⁺₋₁, βσ⁺₀) − R₁·minmod(σ⁻₁, βσ⁻₀)] + (1 + φ)/4·R₀·[minmod(σ⁺₀, βσ⁺₋₁) − minmod(σ⁻₀, βσ⁻₁)].
 */
export function chakravarthyOsherFlux(line: Line, { phi, beta, delta }: ChakravarthyOsher): Expr[] {
  const { speeds, rights, strengths, widths } = decompose(line, delta, "the Chakravarthy–Osher flux");
  const sizes = speeds.map((speed, k) => expr.product(entropyFixed(speed, widths[k]), strengths[k]));
  const corrections = [1, -1].flatMap((sign) => {
    const own = speeds.map((speed, k) => times(0.5, expr.sum(speed, times(sign, absolute(speed))), strengths[k]));
    const upwind = line.at(own, -sign);
    const limited = (first: Vector, second: Vector, weight: number): Expr[] =>
      first.map((value, k) => times((sign * weight) / 4, minmod(value, times(beta, second[k]))));
    return [
      combination(
        limited(upwind, own, 1 - phi),
        rights.map((right) => line.at(right, -sign)),
      ),
      combination(limited(own, upwind, 1 + phi), rights),
    ];
  });
  const firstOrder = centralFlux(line.flux, line.at(line.flux, 1), combination(sizes, rights));
  return firstOrder.map((flux, k) => expr.sum(flux, ...corrections.map((correction) => correction[k])));
}

/**
 * (Fⱼ + Fⱼ₊₁ + R·Φ)/2, with Φ = ψ(λ)·(gⱼ + gⱼ₊₁)/2 − Q(λ + γ)·α and γ = ψ(λ)·(gⱼ₊₁ − gⱼ)/(2α). Here Q is |·| with the
 * entropy fix, ψ(z) = Q(z) − (dt/dx)·z², and g is the limited α times 1 + ωθ. The printed form has 2Φ, with ψ for Q and
 * with γ from the g before compression.
 */
export function hartenYeeFlux(line: Line, { limiter, delta, omega, printed, correction }: HartenYee): Expr[] {
  const { speeds, rights, strengths, widths } = decompose(line, delta, "the Harten–Yee flux");
  const psi = (speed: Expr, k: number): Expr =>
    expr.difference(
      entropyFixed(speed, widths[k]),
      times(correction ? 1 / line.step : 0, expr.symbol("dt"), expr.power(speed, 2)),
    );
  const slopes = line.at(strengths, -1).map((backward, k) => limitedSlope(limiter, backward, strengths[k]));
  const compressed = steepness(line).map((theta, k) =>
    expr.product(expr.sum(expr.one, times(omega[k], theta)), slopes[k]),
  );
  const kept = line.pipeline.keep([...compressed, ...slopes]);
  const own = kept.slice(0, speeds.length);
  const [next, jumps] = [line.at(own, 1), line.jump(printed ? kept.slice(speeds.length) : own)];
  const dissipation = speeds.map((speed, k) => {
    const shifted = expr.sum(speed, times(0.5, psi(speed, k), ratioOrZero(jumps[k], strengths[k])));
    const upwinding = expr.product(printed ? psi(shifted, k) : entropyFixed(shifted, widths[k]), strengths[k]);
    return times(printed ? 2 : 1, expr.difference(upwinding, times(0.5, psi(speed, k), expr.sum(own[k], next[k]))));
  });
  return centralFlux(line.flux, line.at(line.flux, 1), combination(dissipation, rights));
}

/** θ = |Δ₊U − Δ₋U|/(|Δ₊U| + |Δ₋U|) of each conserved quantity. */
function steepness(line: Line): Expr[] {
  const forward = line.jump(line.conserved);
  const backward = line.at(forward, -1);
  return differences(forward, backward).map((bend, k) =>
    ratioOrZero(absolute(bend), expr.sum(absolute(forward[k]), absolute(backward[k]))),
  );
}
