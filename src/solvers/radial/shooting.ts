/** A bound state's energy from the radial equations as typed, by shooting from both ends. No series is used. */
import * as expr from "../../algebra/expression.js";
import { compile, compileFunction } from "../../codegen/compile.js";
import { kappaOf, potentialsOf } from "../../expansions/quantum/unperturbed.js";
import { RADIUS, type RadialProblem } from "../../model/radial.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { accurateIntegrator } from "../ode/accurate.js";

/** The ends in t = 2·k·r: the outer one lies this far beyond twice the classical turning point. */
const INNER_END = 1e-10;
const OUTER_MARGIN = 50;
/** A well that flattens has longer tails than its oscillator, so the ends move out by this factor if it still holds there. */
const FARTHER = 1.5;
const TOLERANCE = 1e-13;
const MAX_ITERATIONS = 120;
/** No state is sought this many times deeper than the unperturbed one. */
const DEEPEST = 1e4;

/**
 * The energy of the state, sought from `guess`, which decays like exp(−decay·r). With G′ = κG/r + (1 + α²(E − U₋)/2)·f and
 * f′ = −κf/r − 2(E − U₊)·G, the angle of (G, σf) is followed in log r, where σ = (r + α)/(1 + decay·r) keeps both of a size.
 */
export function radialEigenvalue(
  problem: RadialProblem,
  values: ReadonlyMap<string, number>,
  guess: number,
  decay: number,
): number {
  const { n, l } = problem.state;
  const kappa = kappaOf(problem.state);
  const potentials = compile([RADIUS], [...potentialsOf(problem), expr.call("abs", [problem.alpha])], values);
  const [input, output] = [new Float64Array(1), new Float64Array(3)];
  let energy = guess;

  /** (G, σf) changes with log r by the matrix [[κ, upper], [lower, last]]. */
  const matrixAt = (logarithm: number): { upper: number; lower: number; last: number } => {
    const r = Math.exp(logarithm);
    input[0] = r;
    potentials(input, output);
    const [above, below, alpha] = output;
    const sigma = (r + alpha) / (1 + decay * r);
    return {
      upper: (r * (1 + (alpha * alpha * (energy - below)) / 2)) / sigma,
      lower: -2 * r * sigma * (energy - above),
      last: r / (r + alpha) - (decay * r) / (1 + decay * r) - kappa,
    };
  };
  const follow = accurateIntegrator(
    {
      size: 1,
      rate: (logarithm, [angle], rate) => {
        const { upper, lower, last } = matrixAt(logarithm);
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        rate[0] = lower * cos * cos + (last - kappa) * sin * cos - upper * sin * sin;
      },
    },
    TOLERANCE,
  );
  const logRadius = (t: number): number => Math.log(t / (2 * decay));

  /** At an end, that of the eigenvector which grows towards the middle; NaN if the solutions oscillate there. */
  const angleAt = (end: number, direction: number): number => {
    const { upper, lower, last } = matrixAt(logRadius(end));
    const rate = (kappa + last + direction * Math.sqrt((kappa - last) ** 2 + 4 * upper * lower)) / 2;

    const isFirstRow = Math.hypot(upper, rate - kappa) > Math.hypot(rate - last, lower);
    const start = Math.atan(isFirstRow ? (rate - kappa) / upper : lower / (rate - last));
    // At the origin f leads for κ < 0, so there the angle lies about π/2.
    return direction > 0 && kappa < 0 && start < 0 ? start + Math.PI : start;
  };
  const angleFrom = (end: number, start: number): number => {
    const angle = Float64Array.of(start);
    follow(angle, logRadius(end), logRadius(2 * n));
    return angle[0];
  };
  const mismatch = (trial: number): number => {
    energy = trial;
    const outerEnd = 8 * n + OUTER_MARGIN;
    const [inner, outer] = [angleAt(INNER_END, 1), angleAt(outerEnd, -1)];
    if (Number.isNaN(inner + outer)) return Number.NaN;
    return angleFrom(outerEnd, outer) - angleFrom(INNER_END, inner) - (n - l - 1) * Math.PI;
  };

  return energyOf(mismatch, guess, decay * decay, n);
}

/**
 * The energy, sought from `guess`, of a state of an oscillator that lies within `extent`, where `wavenumber` is about its largest.
 * The angle of (ψ′, wavenumber·ψ) is followed from both ends to `meeting`; in space, ψ is r times the radial function.
 */
export function oscillatorEigenvalue(
  { coordinate, state, vector, scalar }: RadialProblem,
  values: ReadonlyMap<string, number>,
  guess: number,
  { wavenumber, meeting, extent }: { wavenumber: number; meeting: number; extent: number },
): number {
  const potential = compileFunction([coordinate], expr.sum(vector, scalar), values);
  const barrier = state.l * (state.l + 1);
  let energy = guess;
  const curvature = (x: number): number => 2 * (potential(x) - energy) + (barrier > 0 ? barrier / (x * x) : 0);
  const follow = accurateIntegrator(
    {
      size: 1,
      rate: (x, [angle], rate) => {
        rate[0] = wavenumber * Math.cos(angle) ** 2 - (curvature(x) / wavenumber) * Math.sin(angle) ** 2;
      },
    },
    TOLERANCE,
  );
  const angleFrom = (end: number, logarithmicSlope: number): number => {
    const angle = Float64Array.of(Math.atan(wavenumber / logarithmicSlope));
    follow(angle, end, meeting);
    return angle[0];
  };
  const decaying = (end: number): number => angleFrom(end, -Math.sign(end) * Math.sqrt(curvature(end)));
  const [left, right] = [-extent, extent].map((end) => (curvature(FARTHER * end) > 0 ? FARTHER * end : end));
  const nodes = coordinate === RADIUS ? state.n - state.l - 1 : state.n;
  const mismatch = (trial: number): number => {
    energy = trial;
    if (!(curvature(right) > 0 && (coordinate === RADIUS || curvature(left) > 0))) return Number.NaN;
    const origin = INNER_END * extent;
    const inner = coordinate === RADIUS ? angleFrom(origin, (state.l + 1) / origin) : decaying(left);
    return inner - decaying(right) - (nodes + 1) * Math.PI;
  };
  return energyOf(mismatch, guess, wavenumber ** 2, 2 * state.n + 1);
}

/**
 * The zero of a mismatch of Prüfer angles, which rises by π from each level to the next and so picks out the state by
 * its nodes. It is NaN above the energies that the potential holds. Secant steps are kept inside what brackets the zero.
 */
function energyOf(mismatch: (energy: number) => number, guess: number, scale: number, level: number): number {
  const tolerance = 10 * TOLERANCE * scale;
  let [low, high] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  let [before, current] = [guess + (1e-4 * scale) / level, guess];
  let defectBefore = mismatch(before);
  const deepest = Math.min(guess, 0) - DEEPEST * scale;
  let stride = scale / (4 * level);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const defect = mismatch(current);
    if (defect < 0) low = current;
    else high = current;
    const secant = current - (defect * (current - before)) / (defect - defectBefore);
    const isSettled = Math.abs(secant - current) <= Math.max(tolerance, TOLERANCE * Math.abs(current));
    if (isSettled && Math.abs(defect) < 1) return secant;
    if (high - low <= tolerance || current < deepest) break;
    const [from, to] = [Math.max(low, current - stride), Math.min(high, current + stride)];
    [before, defectBefore] = [current, defect];
    if (secant > from && secant < to) current = secant;
    else current = Number.isFinite(high - low) ? (low + high) / 2 : defect < 0 ? to : from;
    stride *= 2;
  }
  throw new ConvergenceError("with these values no such bound state was found");
}
