/** What a method does to the modes of a linearised problem. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { attempt } from "../../algebra/limits.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { partsOf, symbolsIn } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { Complex } from "../../numerics/complex.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { findRoot } from "../../numerics/scalar.js";
import { dependsOnStep } from "./order.js";
import { uncertainMethod } from "./precision.js";
import { StabilityRegion } from "./region.js";
import type { ProblemSpectrum } from "./result.js";
import { LinearStability } from "./stability.js";
import { GROWTH, Z } from "./stability-polynomial.js";

/** Parts of an eigenvalue below this fraction of the largest modulus are rounding errors. */
const NEGLIGIBLE = 1e-9;
const GROWTH_TOLERANCE = 1e-12;
const [SMALLEST_Z, LARGEST_Z] = [1e-3, 1e6];
const SCAN_FACTOR = 1.02;
const SECONDS = 2;

/** `jacobian` is stored row by row. */
export function problemSpectrum(
  integrator: Integrator,
  jacobian: Float64Array,
  step: number | undefined,
): ProblemSpectrum {
  const size = Math.sqrt(jacobian.length);
  const found = eigenvalues(range(size).map((i) => range(size).map((j) => new Complex(jacobian[i * size + j], 0))));
  const largest = Math.max(...found.map((value) => value.abs()));
  const cleaned = (part: number): number => (Math.abs(part) <= NEGLIGIBLE * largest ? 0 : part);
  const modes = found
    .map(({ re, im }) => new Complex(cleaned(re), cleaned(im)))
    .sort((a, b) => b.abs() - a.abs() || b.im - a.im);
  const listed = { eigenvalues: modes.map(({ re, im }) => ({ re, im })), ...(step && { step }) };
  if (partsOf(integrator.method) > 1 || largest === 0) return listed;
  const typed = integrator.atFixedStep(step ? RationalFunction.constant(Rational.fromNumber(step)) : undefined);
  const stability = new LinearStability(uncertainMethod(typed));
  const { phi } = stability;
  const [parameter, ...others] = symbolsIn(typed.method);
  if (parameter) {
    const value =
      step && others.length === 0 && modes[0].im === 0 ? fittedValue(phi, parameter, modes[0].re * step) : undefined;
    return { ...listed, ...(value !== undefined && { fitted: { [parameter]: value } }) };
  }
  const region = new StabilityRegion(phi);
  const growthAt = (dt: number, among: readonly Complex[]): number =>
    Math.max(0, ...among.map((mode) => region.growth(mode.scale(dt))));
  const isSecondOrder = integrator.method.family === "nystrom";
  const bounded = modes.filter(
    (mode) => !mode.isZero() && mode.im >= 0 && (isSecondOrder ? mode.re === 0 : mode.re <= 0),
  );
  const isStable = (dt: number): boolean => growthAt(dt, bounded) <= 1 + GROWTH_TOLERANCE;
  const hasLimit = !dependsOnStep(integrator.method) && bounded.length > 0;
  const isNeverStable = (): boolean => bounded.some(({ re }) => re === 0) && amplifiesSlowOscillations(stability);
  return {
    ...listed,
    ...(step && { growth: growthAt(step, modes) }),
    ...(hasLimit && { largestStep: isNeverStable() ? 0 : largestStep(isStable, largest) }),
  };
}

/** Near the origin of the imaginary axis the growth is too weak to be sampled, so this is decided exactly. */
function amplifiesSlowOscillations(stability: LinearStability): boolean {
  const intervals = attempt(SECONDS, () => stability.intervals("imaginary"));
  return intervals !== undefined && intervals.at(0)?.low?.value.sign() !== 0;
}

/** The end of the first stable interval of steps; null if it has no end. */
function largestStep(isStable: (dt: number) => boolean, scale: number): number | null {
  let low = SMALLEST_Z / scale;
  if (!isStable(low)) return 0;
  for (; isStable(low * SCAN_FACTOR); low *= SCAN_FACTOR) if (low * scale > LARGEST_Z) return null;
  return findRoot((dt) => (isStable(dt) ? -1 : 1), low, low * SCAN_FACTOR);
}

/** Exponential fitting: the real value of the parameter, nearest to 0, for which e^z is a root of Φ. */
function fittedValue(phi: Polynomial, parameter: string, z: number): number | undefined {
  const values = new Map([
    [GROWTH, Math.exp(z)],
    [Z, z],
  ]);
  const coefficients = phi
    .coefficientsIn(parameter)
    .map((each) => new Complex(toNumber(RationalFunction.from(each), values), 0));
  const real = polynomialRoots(coefficients).filter((root) => Math.abs(root.im) <= NEGLIGIBLE * root.abs());
  return real.at(-1)?.re;
}
